// The continuous QR method (Dieci, Russell and Van Vleck 1997): with B = Q' J Q, the frame Q turns
// by J Q - Q R, where R is the upper triangle that keeps it orthonormal, and each disturbance grows
// at its entry on B's diagonal. So nothing overflows, the solver never restarts, and a stiff model
// takes long steps.
#include "analyse/lyapunov/variational.h"

#include "linalg/arrays.h"
#include "ode/failure.h"
#include "ode/times.h"
#include "stepper/local_time.h"

#include <math.h>

enum {
    MAX_DENSE = 350,   // unknowns, for a Jacobian by differences; beyond, BDF goes without one
    DEPTH_WINDOW = 16, // steps between two searches for a lost population
};

static const double FRAME_SLACK = 15; // the frame's absolute tolerance, over `rtol`
static const double PULL = 0.1;       // towards an orthonormal frame, over the speed of turning
// Of its typical size, to which a stock is followed: one that can die out, one that may be
// negative, and one that others feed.
static const double DEPTH = 1e-200, SIGNED_DEPTH = 1e-2, FED_DEPTH = 1e-8;

// Gives the length of what the Jacobian does to the first disturbance.
static double turn_frame(Variational *solver, double *turning, double *growth) {
    const Basis *frame = &solver->orthonormal;
    int count = frame->count, length = frame->length;
    for (int j = 0; j < count; j++) {
        frame_multiply(solver->frame, basis_at(frame, j), turning + j * length);
        for (int i = 0; i < count; i++)
            solver->overlaps[i * count + j] =
                basis_dot(basis_at(frame, i), turning + j * length, length);
    }
    double speed = sqrt(basis_dot(turning, turning, length));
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
    return speed;
}

// Rounding is kept from bending the frame by a gentle pull towards its orthonormal self.
static bool find_rates(void *context, double time, const double *values, double *rates) {
    Variational *solver = context;
    VectorField *field = solver->frame->field;
    const double *bent = values + field->count;
    double *turning = rates + field->count;
    int cells = solver->orthonormal.count * field->count;
    if (!dynamics_rates(&field->dynamics, time, values, rates))
        return false;
    jacobian_update(&field->problem.jacobian, &field->dynamics.evaluator);
    array_copy(solver->orthonormal.cells, bent, cells);
    basis_orthonormalise(&solver->orthonormal, NULL);
    double pull = PULL * turn_frame(solver, turning, turning + cells);
    for (int i = 0; i < cells; i++)
        turning[i] += pull * (solver->orthonormal.cells[i] - bent[i]);
    return array_is_finite(rates, solver->frame->size);
}

static bool open_jacobian(void *context, OdeJacobian *jacobian, Arena *arena) {
    Variational *solver = context;
    return difference_jacobian_open(&solver->jacobian, &solver->problem, jacobian, arena);
}

static bool update_jacobian(void *context, double time, const double *values) {
    return difference_jacobian_update(&((Variational *)context)->jacobian, time, values);
}

// A population is followed in relative terms however low it falls, unless others feed it.
static void set_tolerances(Variational *solver) {
    const VectorField *field = solver->frame->field;
    const RunSettings *run = &field->system->run;
    array_fill(solver->atol, FRAME_SLACK * run->rtol, solver->frame->size);
    for (int i = 0; i < field->count; i++) {
        double depth = vector_field_vanishes(field, i)    ? DEPTH
                       : vector_field_is_signed(field, i) ? SIGNED_DEPTH
                                                          : FED_DEPTH;
        solver->atol[i] =
            isnan(run->atol) ? run->rtol * depth * field->problem.typical[i] : run->atol;
    }
}

static bool restart(Variational *solver) {
    return stepper_restart(&solver->stepper, solver->frame->time, solver->frame->values);
}

bool variational_init(Variational *solver, Frame *frame, Arena *arena) {
    int count = frame->disturbances.count;
    *solver = (Variational){.frame = frame,
                            .orthonormal = frame->disturbances,
                            .overlaps = NEW_ARRAY(arena, double, count *count),
                            .atol = NEW_ARRAY(arena, double, frame->size),
                            .probe_rates = NEW_ARRAY(arena, double, frame->size),
                            .settings = frame->field->system->run};
    solver->orthonormal.cells = NEW_ARRAY(arena, double, (size_t)count * frame->field->count);
    solver->settings.stop = INFINITY; // it may run on for better estimates
    solver->problem = (OdeProblem){.size = frame->size,
                                   .coupled = frame->size - count,
                                   .settings = &solver->settings,
                                   .atol = solver->atol,
                                   .reads_time = frame->field->dynamics.kernel->reads_time,
                                   .context = solver,
                                   .rates = find_rates,
                                   .open_jacobian = frame->size <= MAX_DENSE ? open_jacobian : NULL,
                                   .update_jacobian = update_jacobian};
    if (!saltation_init(&solver->saltation, frame, arena))
        return false;
    set_tolerances(solver);
    return local_time_init(&solver->stepper, solver->settings.method, &solver->problem, arena) &&
           restart(solver);
}

void variational_free(Variational *solver) {
    stepper_free(&solver->stepper);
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
static int find_lost(Variational *solver) {
    Frame *frame = solver->frame;
    VectorField *field = frame->field;
    double *probe = frame->scratch, *rates = solver->probe_rates;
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
             frame->values[i] < -fmax(1e-9 * typical, 1e3 * solver->atol[i]))) {
            dynamics_rates(&field->dynamics, frame->time, frame->values, frame->scratch);
            return frame_fail(frame, i);
        }
    }
    int lost = frame->steps % DEPTH_WINDOW ? NONE : find_lost(solver);
    return lost == NONE ? PF_OK : frame_lose(frame, lost);
}

static pf_status take_step(Variational *solver, double end) {
    Frame *frame = solver->frame;
    double limit = times_step_limit(&solver->settings, RUN_STEP_LIMIT);
    if ((double)frame->steps >= limit)
        return failure_step_limit(frame->time, limit, frame->field->analysis.log);
    DenseOutput step;
    StepResult result = stepper_step(&solver->stepper, end, INFINITY, &step);
    if (result == STEP_NO_MEMORY)
        return PF_ERROR_MEMORY;
    if (result == STEP_FAILED) {
        if (solver->failures++ > 0 || !stepper_turn_implicit(&solver->stepper))
            return give_up(solver);
        return restart(solver) ? PF_OK : PF_ERROR_MEMORY;
    }
    solver->failures = 0;
    frame->time = step.to;
    array_copy(frame->values, dense_output_at(&step, step.to), frame->size);
    bool has_jumped = saltation_is_due(&solver->saltation);
    pf_status status =
        has_jumped ? saltation_cross(&solver->saltation, &step) : check_stocks(solver);
    if (status == PF_OK && has_jumped && !restart(solver))
        return PF_ERROR_MEMORY;
    return status == PF_OK && !frame_report(frame) ? PF_STOPPED : status;
}

pf_status variational_advance(Variational *solver, double time) {
    pf_status status = PF_OK;
    while (status == PF_OK && time - solver->frame->time > 1e-13 * fabs(time))
        status = take_step(solver, time);
    return status;
}
