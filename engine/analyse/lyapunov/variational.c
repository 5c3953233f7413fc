// The continuous QR method: with B = Q' J Q, the frame Q turns by J Q - Q R, where R is the upper
// triangle that keeps it orthonormal, and each disturbance grows at its entry on B's diagonal. So
// nothing overflows, the solver never restarts, and a stiff model takes long steps.
#include "analyse/lyapunov/variational.h"

#include "linalg/arrays.h"
#include "linalg/vector.h"
#include "ode/failure.h"

#include <math.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

enum { MAX_DENSE = 350, KRYLOV_SIZE = 30, STIFFNESS_WINDOW = 400, DEPTH_WINDOW = 16 };

static const double FRAME_SLACK = 10; // the frame's tolerance, over that of the stocks
static const double DEPTH = 1e-200;   // of its typical size, to which a population is followed

// Gives the length of what the Jacobian does to the first disturbance.
static double turn_frame(Variational *solver, double *turning, double *growth) {
    const Basis *frame = &solver->straight;
    int count = frame->count, length = frame->length;
    for (int j = 0; j < count; j++) {
        frame_multiply(solver->frame, basis_at(frame, j), turning + j * length);
        for (int i = 0; i < count; i++)
            solver->overlaps[i * count + j] =
                basis_dot(basis_at(frame, i), turning + j * length, length);
    }
    double pace = sqrt(basis_dot(turning, turning, length));
    for (int j = 0; j < count; j++) {
        growth[j] = solver->overlaps[j * count + j];
        for (int i = 0; i <= j; i++) {
            double part = i == j
                              ? growth[j]
                              : solver->overlaps[i * count + j] + solver->overlaps[j * count + i];
            array_combine(turning + j * length, 1, turning + j * length, -part, basis_at(frame, i),
                          length);
        }
    }
    return pace;
}

// Rounding is kept from bending the frame by a gentle pull towards its straightened self.
static int find_rates(double time, N_Vector state, N_Vector change, void *context) {
    Variational *solver = context;
    VectorField *field = solver->frame->field;
    const double *values = N_VGetArrayPointer(state), *bent = values + field->count;
    double *rates = N_VGetArrayPointer(change), *turning = rates + field->count;
    int cells = solver->straight.count * field->count;
    if (!dynamics_rates(&field->dynamics, time, values, rates))
        return 1;
    jacobian_update(&field->problem.jacobian, &field->dynamics.evaluator);
    array_copy(solver->straight.cells, bent, cells);
    basis_orthonormalise(&solver->straight, NULL);
    double pull = 0.1 * turn_frame(solver, turning, turning + cells);
    for (int i = 0; i < cells; i++)
        turning[i] += pull * (solver->straight.cells[i] - bent[i]);
    return array_is_finite(rates, solver->frame->size) ? 0 : 1;
}

static int find_weights(N_Vector state, N_Vector weights, void *context) {
    const Variational *solver = context;
    const VectorField *field = solver->frame->field;
    const double *values = N_VGetArrayPointer(state);
    double *result = N_VGetArrayPointer(weights);
    array_weights(result, field->system->run.rtol, values, solver->floors, field->count);
    array_weights(result + field->count, FRAME_SLACK * field->system->run.rtol,
                  values + field->count, solver->floors + field->count,
                  solver->frame->size - field->count);
    return 0;
}

// A population is followed in relative terms however low it falls, unless others feed it.
static void set_floors(Variational *solver) {
    const VectorField *field = solver->frame->field;
    const RunSettings *run = &field->system->run;
    array_fill(solver->floors, FRAME_SLACK * run->rtol, solver->frame->size);
    for (int i = 0; i < field->count; i++) {
        double depth = vector_field_vanishes(field, i)    ? DEPTH
                       : vector_field_is_signed(field, i) ? 1e-2
                                                          : 1e-8;
        solver->floors[i] =
            isnan(run->atol) ? run->rtol * depth * field->problem.typical[i] : run->atol;
    }
}

static void close_solver(Variational *solver) {
    CVodeFree(&solver->cvode);
    if (solver->fixed_point)
        SUNNonlinSolFree(solver->fixed_point);
    if (solver->linear)
        SUNLinSolFree(solver->linear);
    if (solver->matrix)
        SUNMatDestroy(solver->matrix);
    if (solver->state)
        N_VDestroy(solver->state);
    solver->fixed_point = NULL;
    solver->linear = NULL;
    solver->matrix = NULL;
    solver->state = NULL;
}

static bool attach_iteration(Variational *solver) {
    int size = solver->frame->size;
    if (solver->method != METHOD_BDF) {
        solver->fixed_point = SUNNonlinSol_FixedPoint(solver->state, 0, solver->context);
        return solver->fixed_point &&
               CVodeSetNonlinearSolver(solver->cvode, solver->fixed_point) == CV_SUCCESS;
    }
    if (size > MAX_DENSE)
        solver->linear =
            SUNLinSol_SPGMR(solver->state, SUN_PREC_NONE, KRYLOV_SIZE, solver->context);
    else if ((solver->matrix = SUNDenseMatrix(size, size, solver->context)))
        solver->linear = SUNLinSol_Dense(solver->state, solver->matrix, solver->context);
    return solver->linear &&
           CVodeSetLinearSolver(solver->cvode, solver->linear, solver->matrix) == CVLS_SUCCESS;
}

// From the frame as it stands. SUNDIALS' linear solvers need its own kind of vector.
static bool open_solver(Variational *solver, Method method) {
    Frame *frame = solver->frame;
    close_solver(solver);
    solver->method = method;
    solver->seen_steps = solver->seen_failures = 0;
    solver->state = method == METHOD_BDF ? N_VNew_Serial(frame->size, solver->context)
                                         : vector_new(frame->size, solver->context);
    solver->cvode = sundials_cvode_new(method == METHOD_BDF ? CV_BDF : CV_ADAMS, solver->context);
    if (!solver->state || !solver->cvode)
        return false;
    array_copy(N_VGetArrayPointer(solver->state), frame->values, frame->size);
    return CVodeInit(solver->cvode, find_rates, frame->time, solver->state) == CV_SUCCESS &&
           CVodeSetUserData(solver->cvode, solver) == CV_SUCCESS &&
           CVodeWFtolerances(solver->cvode, find_weights) == CV_SUCCESS && attach_iteration(solver);
}

bool variational_init(Variational *solver, Frame *frame, Arena *arena) {
    Basis straight = frame->disturbances;
    straight.cells = NEW_ARRAY(arena, double, (size_t)straight.count *straight.length);
    *solver =
        (Variational){.frame = frame,
                      .straight = straight,
                      .overlaps = NEW_ARRAY(arena, double, (size_t)straight.count *straight.count),
                      .floors = NEW_ARRAY(arena, double, frame->size),
                      .context = sundials_context_new()};
    if (!solver->context || !saltation_init(&solver->saltation, frame, arena))
        return false;
    set_floors(solver);
    return open_solver(solver, frame->field->system->run.method);
}

void variational_free(Variational *solver) {
    close_solver(solver);
    if (solver->context)
        SUNContext_Free(&solver->context);
}

// The fixed-point iteration fails again and again when it is stiffness that limits the steps.
static bool has_turned_stiff(Variational *solver) {
    long failures = 0, before = solver->seen_failures;
    if (solver->method != METHOD_AUTO || ++solver->seen_steps % STIFFNESS_WINDOW)
        return false;
    CVodeGetNumNonlinSolvConvFails(solver->cvode, &failures);
    solver->seen_failures = failures;
    return failures - before > STIFFNESS_WINDOW / 20;
}

static void interpolate(void *context, double time, double *values) {
    Variational *solver = context;
    CVodeGetDky(solver->cvode, time, 0, solver->state);
    array_copy(values, N_VGetArrayPointer(solver->state), solver->frame->size);
}

static pf_status give_up(Variational *solver) {
    Frame *frame = solver->frame;
    VectorField *field = frame->field;
    double *rates = frame->scratch;
    int worst = 0;
    if (!dynamics_rates(&field->dynamics, frame->time, frame->values, rates))
        return failure_not_finite(&field->dynamics.evaluator, field->analysis.log);
    for (int i = 0; i < field->count; i++) {
        rates[i] = fabs(rates[i]) / (fabs(frame->values[i]) + field->problem.typical[i]);
        worst = rates[i] > rates[worst] ? i : worst;
    }
    return fabs(frame->values[worst]) > 1e6 * field->problem.typical[worst]
               ? failure_blow_up(&field->dynamics.evaluator, worst, field->analysis.log)
               : failure_stuck(&field->dynamics.evaluator, worst, field->analysis.log);
}

static bool has_sunk(const Frame *frame, int stock) {
    const Problem *problem = &frame->field->problem;
    return vector_field_vanishes(frame->field, stock) && problem->guess[stock] != 0 &&
           fabs(frame->values[stock]) < DEPTH * problem->typical[stock];
}

// A population that fell too low to be followed and would be growing again, or NONE.
static int find_lost(Frame *frame) {
    VectorField *field = frame->field;
    double *probe = frame->scratch, *rates = field->dynamics.spare_rates;
    bool has_any = false;
    for (int i = 0; i < field->count; i++) {
        has_any |= has_sunk(frame, i);
        probe[i] = has_sunk(frame, i) ? DEPTH * field->problem.typical[i] : frame->values[i];
    }
    if (!has_any || !dynamics_rates(&field->dynamics, frame->time, probe, rates))
        return NONE;
    for (int i = 0; i < field->count; i++)
        if (has_sunk(frame, i) && !vector_field_is_signed(field, i) && rates[i] > 0)
            return i;
    return NONE;
}

static pf_status check_stocks(Variational *solver) {
    Frame *frame = solver->frame;
    VectorField *field = frame->field;
    for (int i = 0; i < field->count; i++) {
        double typical = field->problem.typical[i];
        if (fabs(frame->values[i]) > 1e250 ||
            (!vector_field_is_signed(field, i) &&
             frame->values[i] < -fmax(1e-9 * typical, 1e3 * solver->floors[i]))) {
            dynamics_rates(&field->dynamics, frame->time, frame->values, frame->scratch);
            return frame_fail(frame, i);
        }
    }
    int lost = frame->steps % DEPTH_WINDOW ? NONE : find_lost(frame);
    return lost == NONE ? PF_OK : frame_lose(frame, lost);
}

static pf_status take_step(Variational *solver, double end) {
    Frame *frame = solver->frame;
    double before = frame->time;
    CVodeSetStopTime(solver->cvode, end);
    int code = CVode(solver->cvode, end, solver->state, &frame->time, CV_ONE_STEP);
    if (code == CV_MEM_FAIL)
        return PF_ERROR_MEMORY;
    if (code < 0 || frame->time == before)
        return solver->method == METHOD_AUTO && open_solver(solver, METHOD_BDF) ? PF_OK
                                                                                : give_up(solver);
    array_copy(frame->values, N_VGetArrayPointer(solver->state), frame->size);
    bool has_jumped = saltation_is_due(&solver->saltation);
    pf_status status = has_jumped ? saltation_cross(&solver->saltation, before, interpolate, solver)
                                  : check_stocks(solver);
    bool is_stiff = has_turned_stiff(solver);
    if (status == PF_OK && (has_jumped || is_stiff) &&
        !open_solver(solver, is_stiff ? METHOD_BDF : solver->method))
        return PF_ERROR_MEMORY;
    return status == PF_OK && !frame_report(frame) ? PF_STOPPED : status;
}

pf_status variational_advance(Variational *solver, double time) {
    pf_status status = PF_OK;
    while (status == PF_OK && time - solver->frame->time > 1e-13 * fabs(time))
        status = take_step(solver, time);
    return status;
}
