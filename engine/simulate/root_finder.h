// Finds the first time within a step at which a root function crosses.
//
// CVODE's own root finder misses a root function that crosses and comes back within a step, and one
// that starts at zero. So the root functions are read here along the step, more closely wherever
// one of them bends by as much as it is short of crossing.
#ifndef SIMULATE_ROOT_FINDER_H
#define SIMULATE_ROOT_FINDER_H

#include "ode/root_functions.h"
#include "patchflow.h"
#include "stepper/stepper.h"

typedef struct {
    RootFunctions roots;
    double span; // of the run
    Log *log;
    RootValues behind, middle, ahead, trial; // nothing has crossed up to `behind`
    RootValues found;
    double stride;
    // For each root function: how often it has crossed since `streak_starts`.
    int *streaks;
    double *streak_starts;
    long jump_count;
    bool has_warned_of_equality;
} RootFinder;

bool root_finder_init(RootFinder *finder, Dynamics *dynamics, RootSet set, Log *log, Arena *arena);
// After dynamics_update_modes.
void root_finder_restart(RootFinder *finder, double time, const double *state);
// Searches the latest step. If it gives true, `found` is the first reading past the jump.
bool root_finder_search(RootFinder *finder, const DenseOutput *step);
// The same for scheduled root functions, from where the last search ended up to this time.
bool root_finder_look_ahead(RootFinder *finder, double until);
// Takes note of the jump in `found`, at this state. Fails if a root function crosses without end.
pf_status root_finder_count_jump(RootFinder *finder, const double *state);
// True if the latest jump was more than a delay's echo of an earlier one.
bool root_finder_has_new_jump(const RootFinder *finder);

#endif
