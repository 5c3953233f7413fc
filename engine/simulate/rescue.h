// What to do when the solver cannot take a step.
#ifndef SIMULATE_RESCUE_H
#define SIMULATE_RESCUE_H

#include "simulate/pace.h"

#include <float.h>

// Relative to the time: a step this short is mostly rounding.
#define SHORTEST_STEP (64 * DBL_EPSILON)

// Loosens the tolerances if that is harmless, and otherwise logs why the run cannot go on.
pf_status rescue_or_report(Pace *pace, double time, const double *state);

#endif
