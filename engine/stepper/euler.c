// Euler's method with a fixed step, for discrete-time models. Between steps the state moves in a
// straight line.
#include "linalg/arrays.h"
#include "ode/times.h"
#include "stepper/stepper.h"

typedef struct {
    const OdeProblem *problem;
    double from, to, length; // of the latest step
    double *state, *rates;   // at its start
    double *sample;
    long steps;
} Euler;

static void *create(const OdeProblem *problem, Arena *arena) {
    size_t size = (size_t)problem->size;
    Euler euler = {problem, .state = array_new(arena, size), .rates = array_new(arena, size),
                   .sample = array_new(arena, size)};
    return arena->failed ? NULL : arena_copy(arena, &euler, 1, sizeof euler);
}

static bool restart(void *self, double time, const double *state) {
    Euler *euler = self;
    euler->from = euler->to = time;
    array_copy(euler->state, state, euler->problem->size);
    return true;
}

static const double *state_at(void *self, double time) {
    Euler *euler = self;
    array_combine(euler->sample, 1, euler->state,
                  time < euler->to ? time - euler->from : euler->length, euler->rates,
                  euler->problem->size);
    return euler->sample;
}

// Steps end on the grid of `dt` from the start, but for one that `limit` cuts short.
static StepResult step(void *self, double limit, double max_step, DenseOutput *taken) {
    (void)max_step;
    Euler *euler = self;
    const OdeProblem *problem = euler->problem;
    const RunSettings *settings = problem->settings;
    if (euler->to > euler->from)
        restart(euler, euler->to, state_at(euler, euler->to));
    euler->to = times_nth(settings->start, settings->dt, (double)euler->steps + 1);
    euler->length = settings->dt;
    if (euler->to > limit + times_slack(settings, limit)) {
        euler->to = limit;
        euler->length = limit - euler->from;
    }
    if (!problem->rates(problem->context, euler->from, euler->state, euler->rates) ||
        !array_is_finite(state_at(euler, euler->to), problem->size))
        return STEP_FAILED;
    euler->steps++;
    *taken = (DenseOutput){euler->from, euler->to, METHOD_EULER, state_at, euler};
    return STEP_TAKEN;
}

static void add_stats(const void *self, RunStats *stats) {
    stats->steps[METHOD_EULER] += ((const Euler *)self)->steps;
}

const StepperType euler_stepper = {create, restart, step, .add_stats = add_stats};
