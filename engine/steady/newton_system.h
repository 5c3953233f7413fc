// The linear equations for one step towards a root.
//
// Steps are relative to each stock's size and equations to their largest term, so that no unit of
// counting matters. Absent members do not move. Each conserved total adds an equation, and an
// unknown that spreads the rounding errors over its members: a bordered system (Govaerts 2000).
#ifndef STEADY_NEWTON_SYSTEM_H
#define STEADY_NEWTON_SYSTEM_H

#include "steady/conservation.h"
#include "steady/linear.h"

// Which net flows are divided by their stock, to remove the root at zero (Brown and Gearhart 1971).
typedef enum {
    DEFLATE_ALL,
    DEFLATE_VANISHING, // those that are zero with it
    DEFLATE_GROWING,   // those that are positive: stocks may die out, but not while they can grow
} Deflation;

typedef struct {
    Problem *problem;
    const ConservationLaws *laws;
    LinearSystem linear;
    int *entries; // for each entry of the Jacobian, then in pairs for each term of each total

    // As of the last factoring.
    double *scales;  // for each unknown of the Jacobian: what a step of 1 is, or 0 if it is held
    double *weights; // for each equation: what it was multiplied by
    bool *is_deflated;
} NewtonSystem;

// False when memory ran out. It must be freed either way.
bool newton_system_init(NewtonSystem *system, Problem *problem, const ConservationLaws *laws,
                        Arena *arena);
void newton_system_free(NewtonSystem *system);
// An array for newton_system_solve, which starts with an entry for each member.
double *newton_system_new_step(const NewtonSystem *system, Arena *arena);

// At the state last linearised. `inverse_dt` is 0 for Newton's method, and one over the time step
// for the implicit Euler method. False as for linear_factor.
bool newton_system_factor(NewtonSystem *system, const double *state, Deflation deflation,
                          double inverse_dt);
// The step that would bring the state last evaluated to rest, with the factors as they stand.
// Gives its longest entry, which is infinite if one is not a number.
double newton_system_solve(NewtonSystem *system, const double *state, double *step);

// True unless the members that are rare in the state last linearised would, as a whole, decline.
bool newton_system_can_invade(NewtonSystem *system, const double *state, const bool *is_rare,
                              double *step);

#endif
