// Finds the first time within a step at which a root function crosses.
//
// CVODE's own root finder misses a root function that crosses and comes back within a step, and one
// that starts at zero. So the root functions are read here along the step, more closely wherever
// one of them bends by as much as it is short of crossing.
#ifndef SIMULATE_ROOT_FINDER_H
#define SIMULATE_ROOT_FINDER_H

#include "ode/root_functions.h"
#include "stepper/cvode.h"

typedef struct {
    RootFunctions roots;
    RootValues behind, middle, ahead, trial; // nothing has crossed up to `behind`
    RootValues found;
    double stride;
    // For each root function: how often it has crossed since `streak_start`.
    int *streaks;
    double *streak_starts;
} RootFinder;

bool root_finder_init(RootFinder *finder, Dynamics *dynamics, Arena *arena);
// After dynamics_update_modes.
void root_finder_restart(RootFinder *finder, double time, const double *state);
// Searches the latest step. If it gives true, `found` is the first reading past the jump.
bool root_finder_search(RootFinder *finder, Solver *solver);
// Counts the crossings in `found`. Gives a root function that crosses without end, or NONE.
int root_finder_find_chatter(RootFinder *finder);

#endif
