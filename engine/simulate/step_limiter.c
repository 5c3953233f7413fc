#include "simulate/step_limiter.h"

#include <math.h>

enum { LEAST_STEPS_IF_TIMED = 500 }; // for the pulses that have no forcing argument

static const double MOST_ANGLE = 0.3; // in a step; no simple share of a turn
// The shortest limit, as a share of the run and of the time.
static const double SHARE_OF_RUN = 1e-9, SHARE_OF_TIME = 1e-12;

bool step_limiter_init(StepLimiter *limiter, Dynamics *dynamics, Arena *arena) {
    int count = 0;
    for (int i = 0; i < dynamics->kernel->forcings.count; i++)
        count += dynamics->kernel->forcings.items[i].count;
    *limiter = (StepLimiter){dynamics, NEW_ARRAY(arena, double, count), NAN};
    return limiter->arguments != NULL;
}

// How many times the latest change the next may be. An argument that is heading for 0 may go half
// the way there.
static double stride_for(const ForcingArgument *forcing, double before, double now) {
    if (forcing->is_angle)
        return MOST_ANGLE / fabs(now - before);
    return fabs(now) < fabs(before) ? fmax(1, fabs(now) / 2) / fabs(now - before) : INFINITY;
}

static double read_forcings(StepLimiter *limiter, double time, const double *state) {
    Dynamics *dynamics = limiter->dynamics;
    dynamics_observe(dynamics, time, state, NEEDED_BY_FORCINGS);
    double stride = INFINITY, *kept = limiter->arguments;
    for (int i = 0; i < dynamics->kernel->forcings.count; i++) {
        const ForcingArgument *forcing = &dynamics->kernel->forcings.items[i];
        for (int row = 0; row < forcing->count; row++, kept++) {
            double now = dynamics->evaluator.values[column_at(forcing->argument, row)];
            if (isfinite(now - *kept) && now != *kept)
                stride = fmin(stride, stride_for(forcing, *kept, now));
            *kept = now;
        }
    }
    return stride;
}

// After a jump, a very short step shows how fast the forcing arguments move.
double step_limiter_max_step(StepLimiter *limiter, double time, const double *state,
                             bool is_restart) {
    const Kernel *kernel = limiter->dynamics->kernel;
    if (limiter->dynamics->is_discrete)
        return INFINITY;
    double span = limiter->dynamics->settings->stop - limiter->dynamics->settings->start;
    double longest = kernel->reads_time ? span / LEAST_STEPS_IF_TIMED : INFINITY;
    if (kernel->forcings.count == 0)
        return longest;
    double stride = read_forcings(limiter, time, state);
    double forced = is_restart ? 0 : stride * (time - limiter->time);
    limiter->time = time;
    return fmin(longest, fmax(forced, fmax(SHARE_OF_RUN * span, SHARE_OF_TIME * fabs(time))));
}
