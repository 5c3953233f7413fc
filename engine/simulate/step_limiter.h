// Keeps steps short enough to notice a smooth pulse or season. A solver at rest takes long steps,
// and would never see one that came and went between two of them.
#ifndef SIMULATE_STEP_LIMITER_H
#define SIMULATE_STEP_LIMITER_H

#include "ode/dynamics.h"

typedef struct {
    Dynamics *dynamics;
    double *arguments; // of the kernel's forcing arguments, at `time`
    double time;
} StepLimiter;

// False when memory ran out.
bool step_limiter_init(StepLimiter *limiter, Dynamics *dynamics, Arena *arena);
// The longest step from here. Call it before each; `is_restart` says that something has just
// jumped.
double step_limiter_max_step(StepLimiter *limiter, double time, const double *state,
                             bool is_restart);

#endif
