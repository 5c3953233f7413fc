#include "stepper/cvode.h"

#include "linalg/arrays.h"
#include "linalg/vector.h"
#include "stepper/corrector.h"

#include <math.h>

// A step may have to shrink a long way to get past a corner, before it counts as failed.
enum { MAX_FAILURES_IN_A_STEP = 30 };
// Higher orders are stable only for steps so short that they gain nothing.
enum { MOST_ADAMS_ORDER = 9 };

static int compute_rates(double time, N_Vector state, N_Vector rates, void *user) {
    Solver *solver = user;
    Dynamics *dynamics = solver->tolerance->dynamics;
    const double *stocks = vector_read(state);
    if (dynamics_only_rates(dynamics, time, stocks, vector_data(rates)))
        return 0;
    solver->faulty_time = time;
    array_copy(solver->faulty_state, stocks, dynamics->size);
    return 1; // a shorter step may do
}

static int compute_weights(N_Vector state, N_Vector weights, void *user) {
    const Solver *solver = user;
    vector_weigh(weights, solver->tolerance->dynamics->settings->rtol, state,
                 solver->tolerance->floors);
    return 0;
}

// NOLINTNEXTLINE(readability-function-size): CVODE chooses the parameters
static int form_matrix(double time, N_Vector state, N_Vector rates, SUNMatrix placeholder,
                       int may_reuse, int *is_fresh, double gamma, void *user, N_Vector work1,
                       N_Vector work2, N_Vector work3) {
    (void)rates, (void)placeholder, (void)work1, (void)work2, (void)work3;
    Solver *solver = user;
    *is_fresh = !may_reuse;
    return implicit_prepare(&solver->implicit, time, vector_read(state), gamma, may_reuse);
}

bool solver_init(Solver *solver, Tolerance *tolerance, Arena *arena) {
    int size = tolerance->dynamics->size;
    *solver = (Solver){.tolerance = tolerance,
                       .arena = arena,
                       .context = sundials_context_new(),
                       .faulty_time = NAN,
                       .faulty_state = NEW_ARRAY(arena, double, size)};
    if (!solver->context)
        return false;
    solver->queue = NEW(arena, VectorQueue);
    if (!solver->queue)
        return false;
    solver->queue->length = size;
    solver->queue->team = tolerance->dynamics->evaluator.team;
    solver->state = vector_new_in(solver->queue, solver->context);
    solver->sample = vector_new_in(solver->queue, solver->context);
    return solver->state && solver->sample && solver->faulty_state;
}

static void close_cvode(Solver *solver) {
    CVodeFree(&solver->cvode);
    SUNNonlinSolFree(solver->fixed_point);
    solver->fixed_point = NULL;
}

void solver_free(Solver *solver) {
    close_cvode(solver);
    implicit_free(&solver->implicit);
    N_VDestroy(solver->state);
    N_VDestroy(solver->sample);
    if (solver->context)
        SUNContext_Free(&solver->context);
}

static bool attach_iteration(Solver *solver) {
    if (solver->method == METHOD_ADAMS) {
        solver->fixed_point = corrector_new(solver->state);
        return solver->fixed_point &&
               CVodeSetMaxOrd(solver->cvode, MOST_ADAMS_ORDER) == CV_SUCCESS &&
               CVodeSetNonlinearSolver(solver->cvode, solver->fixed_point) == CV_SUCCESS;
    }
    if (!solver->has_implicit)
        solver->has_implicit =
            implicit_init(&solver->implicit, solver->tolerance, solver->context, solver->arena);
    return solver->has_implicit && implicit_attach(&solver->implicit, solver->cvode, form_matrix);
}

static bool open_cvode(Solver *solver) {
    void *cvode = solver->cvode =
        sundials_cvode_new(solver->method == METHOD_ADAMS ? CV_ADAMS : CV_BDF, solver->context);
    return cvode && CVodeInit(cvode, compute_rates, solver->time, solver->state) == CV_SUCCESS &&
           CVodeSetUserData(cvode, solver) == CV_SUCCESS &&
           CVodeWFtolerances(cvode, compute_weights) == CV_SUCCESS &&
           CVodeSetMaxErrTestFails(cvode, MAX_FAILURES_IN_A_STEP) == CV_SUCCESS &&
           CVodeSetMaxConvFails(cvode, MAX_FAILURES_IN_A_STEP) == CV_SUCCESS &&
           CVodeSetMaxHnilWarns(cvode, -1) == CV_SUCCESS && attach_iteration(solver);
}

bool solver_restart(Solver *solver, Method method, double time, const double *state) {
    solver->earlier_rejections = solver_rejections(solver);
    solver->time = time;
    array_copy(vector_data(solver->state), state, solver->tolerance->dynamics->size);
    if (solver->cvode && method == solver->method)
        return CVodeReInit(solver->cvode, time, solver->state) == CV_SUCCESS;
    close_cvode(solver);
    solver->method = method;
    return open_cvode(solver);
}

// The stop time is set for every step, since releases differ on how long one lasts.
StepResult solver_step(Solver *solver, double limit, double longest) {
    solver->faulty_time = NAN;
    double reached = solver->time;
    int outcome = CVodeSetStopTime(solver->cvode, fmin(limit, solver->time + longest));
    if (outcome == CV_SUCCESS)
        outcome = CVode(solver->cvode, limit, solver->state, &reached, CV_ONE_STEP);
    if (outcome == CV_MEM_FAIL || solver->implicit.is_out_of_memory)
        return STEP_NO_MEMORY;
    if (outcome < 0)
        return STEP_FAILED;
    solver->time = reached;
    solver->steps[solver->method == METHOD_BDF]++;
    return STEP_TAKEN;
}

const double *solver_state_at(Solver *solver, double time) {
    bool is_inside =
        time < solver->time && CVodeGetDky(solver->cvode, time, 0, solver->sample) == CV_SUCCESS;
    return vector_read(is_inside ? solver->sample : solver->state);
}

double solver_term(Solver *solver, int degree) {
    double step = 0;
    N_Vector sample = solver->sample;
    if (CVodeGetLastStep(solver->cvode, &step) != CV_SUCCESS ||
        CVodeGetDky(solver->cvode, solver->time, degree, sample) != CV_SUCCESS)
        return NAN;
    double *weights = solver->tolerance->probe;
    tolerance_weights(solver->tolerance, vector_read(solver->state), weights);
    return pow(step, degree) *
           array_weighted_max(vector_read(sample), weights, solver->tolerance->dynamics->size);
}

const double *solver_errors(Solver *solver) {
    if (CVodeGetEstLocalErrors(solver->cvode, solver->sample) != CV_SUCCESS)
        N_VConst(0, solver->sample);
    return vector_read(solver->sample);
}

long solver_rejections(const Solver *solver) {
    long inexact = 0, unsolved = 0;
    if (solver->cvode && CVodeGetNumErrTestFails(solver->cvode, &inexact) == CV_SUCCESS)
        (void)CVodeGetNumNonlinSolvConvFails(solver->cvode, &unsolved);
    return solver->earlier_rejections + inexact + unsolved;
}

void solver_add_stats(const Solver *solver, RunStats *stats) {
    stats->adams_steps += solver->steps[0];
    stats->bdf_steps += solver->steps[1];
    stats->rejected_steps += solver_rejections(solver);
    stats->jacobians += solver->implicit.jacobians;
    stats->factorings += solver->implicit.factorings;
    stats->iterations += solver->implicit.gmres.iterations;
    if (solver->has_implicit)
        stats->linear_solver = implicit_solver_name(&solver->implicit);
}
