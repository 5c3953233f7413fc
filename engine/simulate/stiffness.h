// `method: auto`. Adams takes cheap steps, but none much longer than the quickest process in the
// model, however settled that is. BDF takes dearer steps without that limit.
#ifndef SIMULATE_STIFFNESS_H
#define SIMULATE_STIFFNESS_H

#include "stepper/cvode.h"

typedef struct {
    double *direction; // tends to the quickest mode, in units of the tolerance
    double *weights, *rates, *nudged;
    int steps, patience; // since the last look, and until the next
    double travelled;    // in those steps
    int failed_trials;   // of BDF, in a row
    int looks_at_bdf;    // since it was taken up
} Stiffness;

bool stiffness_init(Stiffness *stiffness, const Dynamics *dynamics, Arena *arena);
// Call it after each step. Gives the method to go on with.
Method stiffness_advise(Stiffness *stiffness, Solver *solver, double step);

#endif
