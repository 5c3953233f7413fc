// Pseudo-transient continuation (Kelley and Keyes 1998): follows the motion in linearly implicit
// Euler steps that grow until they are Newton's, and so finds where it rests, and who dies out.
// An implicit step can outrun fast growth, so the root that it finds may yet be unstable.
#ifndef STEADY_PSEUDO_TRANSIENT_H
#define STEADY_PSEUDO_TRANSIENT_H

#include "steady/newton.h"

typedef struct {
    Newton *newton;
    double *state;
    double *last_step; // for each member: its latest relative step
    double inverse_dt; // one over the time step
    double tolerance;  // survivors whose steps are shorter than this have all but stopped
    int steps_left;
} PseudoTransient;

// False when memory ran out.
bool pseudo_transient_init(PseudoTransient *transient, Newton *newton, Arena *arena);
// Goes to problem_start, with `limit` steps to take.
void pseudo_transient_begin(PseudoTransient *transient, int limit);
// Goes on until the state looks close to a root, and gives that state without those who are dying.
// Each call looks closer than the last. False once the steps are used up.
bool pseudo_transient_next(PseudoTransient *transient, double *candidate);
// Afterwards: flags the members that were still moving and had nowhere to stop.
void pseudo_transient_diagnose(PseudoTransient *transient, bool *is_unconverged);

#endif
