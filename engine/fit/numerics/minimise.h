// A local minimum within bounds, by the method of Levenberg (1944) and Marquardt (1963), with the
// damping rule of Nielsen (1999), projected on the bounds. With the Fisher information as the
// curvature it is Fisher scoring, which is why a least-squares library does not serve. Without a
// curvature, BFGS updates build one.
#ifndef FIT_NUMERICS_MINIMISE_H
#define FIT_NUMERICS_MINIMISE_H

#include "fit/numerics/objective.h"

typedef struct {
    pf_status status;
    double value;    // infinite if the start itself has none
    double expected; // how much further the local model says that it could fall
} Minimum;

// Moves x to the best point found, even if it is stopped. It ends once the value is expected to
// fall by less than `tolerance`, or after a bounded number of evaluations.
Minimum minimise(const Objective *objective, double *x, double tolerance);

#endif
