// Explores the roots that lie right beside a singular one, by gradient projection (Rosen 1961): a
// step within the null space of the Jacobian, and then Newton's method back to a root.
#ifndef STEADY_CONTINUUM_H
#define STEADY_CONTINUUM_H

#include "steady/newton.h"

// In both of these, `scratch` has an entry for each member.

// Flags the members that differ between those roots. At a double root there are none.
void continuum_find_free(Newton *newton, const double *root, double *scratch, bool *is_free);
// Moves the root towards the guess, in at most `limit` steps. Distances are over `scales`, so that
// it can near an edge; or if that is NULL in ratios, so that it does not end with a stock next to
// zero.
void continuum_approach_guess(Newton *newton, double *root, const double *scales, double *scratch,
                              int limit);

#endif
