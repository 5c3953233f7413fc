// Keeps steps short enough to notice a pulse. A solver at rest takes long steps, and would never
// see one that came and went between two of its readings. So no step may hold an excursion
// (kernel/pulses/enclosure.h): it ends before one or on it, and the control of the error does the
// rest.
#ifndef SIMULATE_STEP_LIMITER_H
#define SIMULATE_STEP_LIMITER_H

#include "kernel/pulses/enclosure.h"
#include "ode/dynamics.h"
#include "stepper/stepper.h"

typedef struct {
    Dynamics *dynamics;
    Enclosure enclosure;
    double stride;                 // the latest limit that time set
    double held_until, short_step; // after a step that held an excursion
    int shortenings;               // since the latest jump
} StepLimiter;

// False when memory ran out.
bool step_limiter_init(StepLimiter *limiter, Dynamics *dynamics, Arena *arena);
// The longest step from here, as far as time can tell. Call it before each; `is_restart` says that
// something has just jumped.
double step_limiter_max_step(StepLimiter *limiter, double time, const double *state,
                             bool is_restart);
// What the stocks do shows only afterwards. True if the step must be taken again, and then lowers
// `max_step`.
bool step_limiter_rejects(StepLimiter *limiter, const DenseOutput *taken, double *max_step);

#endif
