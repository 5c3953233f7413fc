// Pseudo-transient continuation: follows the motion in implicit steps that grow until they are
// Newton's, and so finds where it comes to rest, and who dies out on the way.
#ifndef STEADY_PSEUDO_TRANSIENT_H
#define STEADY_PSEUDO_TRANSIENT_H

#include "steady/newton.h"

typedef struct {
    Newton *newton;
    double *state;
    double *trend;  // for each member: its latest relative step
    double inertia; // one over the time step
    double quiet;   // survivors whose steps are shorter than this have all but stopped
    int steps_left;
} Relaxation;

// False when memory ran out.
bool relax_init(Relaxation *relaxation, Newton *newton, Arena *arena);
void relax_begin(Relaxation *relaxation, const double *start, int limit);
// Goes on until the state looks close to a root, and gives that state without those who are dying.
// Each call looks closer than the last. False once the steps are used up.
bool relax_next(Relaxation *relaxation, double *candidate);
// Afterwards: flags the members that were still moving and had nowhere to stop.
void relax_blame(Relaxation *relaxation, bool *is_restless);

#endif
