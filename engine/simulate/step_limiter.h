// Keeps steps short enough to notice a smooth pulse or season. A solver at rest takes long steps,
// and would never see one that came and went between two of them.
#ifndef SIMULATE_STEP_LIMITER_H
#define SIMULATE_STEP_LIMITER_H

#include "ode/dynamics.h"

typedef struct {
    Dynamics *dynamics;
    double *arguments; // of the kernel's cues, at `time`
    double time;
} Lookout;

// False when memory ran out.
bool lookout_init(Lookout *lookout, Dynamics *dynamics, Arena *arena);
// The longest step from here. Call it before each; `is_afresh` says that something has just jumped.
double lookout_longest_step(Lookout *lookout, double time, const double *state, bool is_afresh);

#endif
