#include "simulate/step_limiter.h"

#include <math.h>

enum { LEAST_STEPS_IF_TIMED = 500 }; // for the pulses that have no cue

static const double MOST_ANGLE = 0.3; // in a step; no simple share of a turn
// The shortest limit, as a share of the run and of the time.
static const double SHARE_OF_RUN = 1e-9, SHARE_OF_TIME = 1e-12;

bool lookout_init(Lookout *lookout, Dynamics *dynamics, Arena *arena) {
    int count = 0;
    for (int i = 0; i < dynamics->kernel->cues.count; i++)
        count += dynamics->kernel->cues.items[i].count;
    *lookout = (Lookout){dynamics, NEW_ARRAY(arena, double, count), NAN};
    return lookout->arguments != NULL;
}

// How many times the latest change the next may be. An argument that is heading for 0 may go half
// the way there.
static double stride_for(const Cue *cue, double before, double now) {
    if (cue->is_angle)
        return MOST_ANGLE / fabs(now - before);
    return fabs(now) < fabs(before) ? fmax(1, fabs(now) / 2) / fabs(now - before) : INFINITY;
}

static double read_cues(Lookout *lookout, double time, const double *state) {
    Dynamics *dynamics = lookout->dynamics;
    dynamics_observe(dynamics, time, state, NEEDED_BY_CUES);
    double stride = INFINITY, *kept = lookout->arguments;
    for (int i = 0; i < dynamics->kernel->cues.count; i++) {
        const Cue *cue = &dynamics->kernel->cues.items[i];
        for (int row = 0; row < cue->count; row++, kept++) {
            double now = dynamics->machine.values[column_at(cue->argument, row)];
            if (isfinite(now - *kept) && now != *kept)
                stride = fmin(stride, stride_for(cue, *kept, now));
            *kept = now;
        }
    }
    return stride;
}

// After a jump, a very short step shows how fast the cues move.
double lookout_longest_step(Lookout *lookout, double time, const double *state, bool is_afresh) {
    const Kernel *kernel = lookout->dynamics->kernel;
    double span = lookout->dynamics->settings->stop - lookout->dynamics->settings->start;
    double longest = kernel->reads_time ? span / LEAST_STEPS_IF_TIMED : INFINITY;
    if (kernel->cues.count == 0)
        return longest;
    double stride = read_cues(lookout, time, state);
    double cued = is_afresh ? 0 : stride * (time - lookout->time);
    lookout->time = time;
    return fmin(longest, fmax(cued, fmax(SHARE_OF_RUN * span, SHARE_OF_TIME * fabs(time))));
}
