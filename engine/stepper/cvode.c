#include "stepper/cvode.h"

#include "linalg/arrays.h"
#include "linalg/vector.h"
#include "stepper/corrector.h"
#include "stepper/newton_matrix.h"

#include <math.h>
#include <sunlinsol/sunlinsol_spgmr.h>

enum {
    MAX_FAILURES_IN_A_STEP = 30, // a step may have to shrink a long way to get past a corner
    MAX_ADAMS_ORDER = 9, // higher orders are stable only for steps so short that they gain nothing
    MATRIX_FREE_SIZE = 30, // of the Krylov space, for a problem without a Jacobian
};

struct CvodeStepper {
    const OdeProblem *problem;
    Arena *arena;
    Method method;
    double time;          // where the latest step ended
    NewtonMatrix *newton; // of BDF; it outlasts a release
    bool is_stale;        // its Jacobian must be taken afresh in the next step
    long steps, earlier_rejections;

    // These exist from a restart until the release.
    VectorSpace *space;
    void *cvode;
    N_Vector state, sample;
    SUNNonlinearSolver corrector;
    SUNLinearSolver matrix_free;
};

static int compute_rates(double time, N_Vector state, N_Vector rates, void *user) {
    const OdeProblem *problem = ((CvodeStepper *)user)->problem;
    const double *values = vector_read(state);
    return problem->rates(problem->context, time, values, vector_data(rates)) ? SUNDIALS_SUCCESS
                                                                              : SUNDIALS_TRY_AGAIN;
}

static int compute_weights(N_Vector state, N_Vector weights, void *user) {
    const OdeProblem *problem = ((CvodeStepper *)user)->problem;
    vector_weigh(weights, problem->settings->rtol, state, problem->atol);
    return SUNDIALS_SUCCESS;
}

// NOLINTNEXTLINE(readability-function-size): CVODE chooses the parameters
static int form_matrix(double time, N_Vector state, N_Vector rates, SUNMatrix placeholder,
                       int may_reuse, int *is_fresh, double gamma, void *user, N_Vector work1,
                       N_Vector work2, N_Vector work3) {
    (void)rates, (void)placeholder, (void)work1, (void)work2, (void)work3;
    CvodeStepper *stepper = user;
    may_reuse = may_reuse && !stepper->is_stale;
    stepper->is_stale = false;
    *is_fresh = !may_reuse;
    return newton_matrix_form(stepper->newton, time, vector_read(state), gamma, may_reuse);
}

static void *create(const OdeProblem *problem, Arena *arena, Method method) {
    return arena_copy(arena, &(CvodeStepper){problem, arena, method, .time = NAN}, 1,
                      sizeof(CvodeStepper));
}

static void *create_adams(const OdeProblem *problem, Arena *arena) {
    return create(problem, arena, METHOD_ADAMS);
}

static void *create_bdf(const OdeProblem *problem, Arena *arena) {
    return create(problem, arena, METHOD_BDF);
}

static long count_rejections(const CvodeStepper *stepper) {
    long inexact = 0, unsolved = 0;
    bool is_known = stepper->cvode &&
                    CVodeGetNumErrTestFails(stepper->cvode, &inexact) == CV_SUCCESS &&
                    CVodeGetNumNonlinSolvConvFails(stepper->cvode, &unsolved) == CV_SUCCESS;
    return stepper->earlier_rejections + (is_known ? inexact + unsolved : 0);
}

// Nothing could be done about a failure to free.
static void release(void *self) {
    CvodeStepper *stepper = self;
    long rejections = count_rejections(stepper);
    CVodeFree(&stepper->cvode);
    (void)SUNNonlinSolFree(stepper->corrector);
    (void)SUNLinSolFree(stepper->matrix_free);
    newton_matrix_release(stepper->newton);
    vector_space_free(stepper->space);
    *stepper = (CvodeStepper){stepper->problem, stepper->arena, stepper->method, .time = NAN,
                              stepper->newton,  false,          stepper->steps,  rejections};
}

static bool attach_iteration(CvodeStepper *stepper) {
    SUNContext context = stepper->state->sunctx;
    if (stepper->method == METHOD_ADAMS)
        return (stepper->corrector = corrector_new(stepper->state)) &&
               CVodeSetMaxOrd(stepper->cvode, MAX_ADAMS_ORDER) == CV_SUCCESS &&
               CVodeSetNonlinearSolver(stepper->cvode, stepper->corrector) == CV_SUCCESS;
    if (!stepper->problem->open_jacobian)
        return (stepper->matrix_free =
                    SUNLinSol_SPGMR(stepper->state, SUN_PREC_NONE, MATRIX_FREE_SIZE, context)) &&
               CVodeSetLinearSolver(stepper->cvode, stepper->matrix_free, NULL) == CVLS_SUCCESS;
    if (!stepper->newton)
        stepper->newton = newton_matrix_new(stepper->problem, stepper->arena);
    return stepper->newton &&
           newton_matrix_attach(stepper->newton, stepper->cvode, context, form_matrix);
}

static bool open_cvode(CvodeStepper *stepper) {
    void *cvode = stepper->cvode = sundials_cvode_new(
        stepper->method == METHOD_ADAMS ? CV_ADAMS : CV_BDF, stepper->state->sunctx);
    return cvode && CVodeInit(cvode, compute_rates, stepper->time, stepper->state) == CV_SUCCESS &&
           CVodeSetUserData(cvode, stepper) == CV_SUCCESS &&
           CVodeWFtolerances(cvode, compute_weights) == CV_SUCCESS &&
           CVodeSetMaxErrTestFails(cvode, MAX_FAILURES_IN_A_STEP) == CV_SUCCESS &&
           CVodeSetMaxConvFails(cvode, MAX_FAILURES_IN_A_STEP) == CV_SUCCESS &&
           CVodeSetMaxHnilWarns(cvode, -1) == CV_SUCCESS && attach_iteration(stepper) &&
           !vector_space_has_failed(stepper->space);
}

static bool open_vectors(CvodeStepper *stepper) {
    VectorSpace *space = stepper->space =
        vector_space_new(stepper->problem->size, stepper->problem->team);
    return space && (stepper->state = vector_new(space)) && (stepper->sample = vector_new(space));
}

static bool restart(void *self, double time, const double *state) {
    CvodeStepper *stepper = self;
    if (!stepper->space && !open_vectors(stepper))
        return false;
    stepper->earlier_rejections = count_rejections(stepper);
    stepper->time = time;
    array_copy(vector_data(stepper->state), state, stepper->problem->size);
    return stepper->cvode ? CVodeReInit(stepper->cvode, time, stepper->state) == CV_SUCCESS
                          : open_cvode(stepper);
}

// What CVODE could not give must not pass for a number.
static const double *sample_if(CvodeStepper *stepper, int outcome) {
    if (outcome != CV_SUCCESS)
        N_VConst(NAN, stepper->sample);
    return vector_read(stepper->sample);
}

static const double *state_at(void *self, double time) {
    CvodeStepper *stepper = self;
    return time < stepper->time
               ? sample_if(stepper, CVodeGetDky(stepper->cvode, time, 0, stepper->sample))
               : vector_read(stepper->state);
}

// The stop time is set for every step, since releases differ on how long one lasts.
static StepResult step(void *self, double limit, double max_step, DenseOutput *taken) {
    CvodeStepper *stepper = self;
    double reached = stepper->time;
    int outcome = CVodeSetStopTime(stepper->cvode, fmin(limit, stepper->time + max_step));
    if (outcome == CV_SUCCESS && stepper->newton) {
        stepper->is_stale = newton_matrix_is_stale(stepper->newton, vector_read(stepper->state));
        outcome = CVodeSetLSetupFrequency(stepper->cvode, stepper->is_stale); // 0 is the default
    }
    if (outcome == CV_SUCCESS)
        outcome = CVode(stepper->cvode, limit, stepper->state, &reached, CV_ONE_STEP);
    if (outcome == CV_MEM_FAIL || vector_space_has_failed(stepper->space) ||
        newton_matrix_is_out_of_memory(stepper->newton))
        return STEP_NO_MEMORY;
    if (outcome < 0)
        return STEP_FAILED;
    *taken = (DenseOutput){stepper->time, reached, stepper->method, state_at, stepper};
    stepper->time = reached;
    stepper->steps++;
    return STEP_TAKEN;
}

static const double *local_error(void *self) {
    CvodeStepper *stepper = self;
    return sample_if(stepper, CVodeGetEstLocalErrors(stepper->cvode, stepper->sample));
}

static void add_stats(const void *self, RunStats *stats) {
    const CvodeStepper *stepper = self;
    stats->steps[stepper->method] += stepper->steps;
    stats->rejected_steps += count_rejections(stepper);
    if (stepper->newton)
        newton_matrix_add_stats(stepper->newton, stats);
}

const StepperType adams_stepper = {create_adams, restart,           step, local_error, NULL,
                                   add_stats,    .release = release};
const StepperType bdf_stepper = {create_bdf, restart,           step, local_error, NULL,
                                 add_stats,  .release = release};

double cvode_linear_cost(const CvodeStepper *stepper) {
    return stepper->newton ? newton_matrix_cost(stepper->newton) : NAN;
}
