// Finds the first time within a step at which a guard crosses.
//
// CVODE's own root finder misses a guard that crosses and comes back within a step, and one that
// starts at zero. So the guards are read here along the step, more closely wherever one of them
// bends by as much as it is short of crossing.
#ifndef SIMULATE_ROOT_FINDER_H
#define SIMULATE_ROOT_FINDER_H

#include "ode/root_functions.h"
#include "stepper/cvode.h"

typedef struct {
    Guards guards;
    Reading behind, middle, ahead, trial; // nothing has crossed up to `behind`
    Reading found;
    double stride;
    // For each guard: how often it has crossed since `streak_start`.
    int *streaks;
    double *streak_starts;
} Jumps;

bool jumps_init(Jumps *jumps, Dynamics *dynamics, Arena *arena);
// After dynamics_settle.
void jumps_restart(Jumps *jumps, double time, const double *state);
// Searches the latest step. If it gives true, `found` is the first reading past the jump.
bool jumps_search(Jumps *jumps, Solver *solver);
// Counts the crossings in `found`. Gives a guard that crosses without end, or NONE.
int jumps_find_chatter(Jumps *jumps);

#endif
