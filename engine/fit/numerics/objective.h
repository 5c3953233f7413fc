// A function to be minimised or sampled. The optimiser and the sampler see nothing else.
#ifndef FIT_NUMERICS_OBJECTIVE_H
#define FIT_NUMERICS_OBJECTIVE_H

#include "patchflow.h"

// The coordinates are scaled so that a change of 1 is a large one.
typedef struct {
    int size;
    const double *lower, *upper; // may be infinite
    bool has_curvature;
    void *self;
    // `curvature`, unless NULL, gets a positive semidefinite stand-in for the Hessian. A coordinate
    // whose best value has a closed form may be moved there. PF_ERROR_NUMERICS says that there is
    // no value at this point, and any other failure ends the work.
    pf_status (*evaluate)(void *self, double *x, double *value, double *gradient,
                          double *curvature);
} Objective;

#endif
