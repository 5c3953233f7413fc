// Gives an adaptive method the time since its last restart, so that a large clock costs no
// accuracy. In Unix seconds neighbouring doubles, or ticks, lie 2e-7 apart: a stepper that counted
// in them could take no shorter step, and would round the end of every longer one.
//
// Callers see only the clock. A step ends on the last tick that the method has passed, and covers
// as many of the method's own as it takes to pass one. It fails where those are too short for the
// time since the restart to resolve.
#ifndef STEPPER_LOCAL_TIME_H
#define STEPPER_LOCAL_TIME_H

#include "stepper/stepper.h"

#include <float.h>

// Of a time: a step so short is mostly rounding.
#define SHORTEST_STEP (64 * DBL_EPSILON)

// As stepper_init. A method that is not adaptive keeps the clock.
bool local_time_init(Stepper *stepper, Method method, const OdeProblem *problem, Arena *arena);

#endif
