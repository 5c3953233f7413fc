// Forward sensitivities, as a system of their own. Beside x' = f(x, p) it has, for each direction
// dp of the inputs, s' = f_x s + f_p dp, and the like for initial values, events and delays. Being
// an ordinary system, it is solved by any method, and its error is controlled with the model's.
#ifndef FIT_SENSITIVITY_TANGENT_H
#define FIT_SENSITIVITY_TANGENT_H

#include "fit/sensitivity/influence.h"

// What the tangent system does not differentiate through. The text is NULL if there is nothing.
// Otherwise it completes "the estimates act on ...".
Word tangent_find_obstacle(const System *system, const Influence *influence, bool has_steady,
                           Arena *arena);

// Its inputs are the system's, their differentials, and a zero. Its columns are the system's, and
// then those of each direction in turn. NULL when memory ran out.
const System *tangent_system(const System *system, const Influence *influence, Arena *arena);

#endif
