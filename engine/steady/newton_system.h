// The linear equations for one step towards a root.
//
// Steps are relative to each stock's size and equations to their largest term, so that no unit of
// counting matters. Absent members do not move. Each conserved total adds an equation, and an
// unknown that spreads the rounding errors over its members, which makes the system square.
#ifndef STEADY_NEWTON_SYSTEM_H
#define STEADY_NEWTON_SYSTEM_H

#include "steady/conservation.h"
#include "steady/linear.h"

// Which net flows are divided by their stock. That removes the root at which the stock is zero.
typedef enum {
    DIVIDE_ALL,
    DIVIDE_VANISHING, // those that are zero with it
    DIVIDE_GROWING,   // those that are positive: stocks may die out, but not while they can grow
} Division;

typedef struct {
    Problem *problem;
    const Totals *totals;
    Linear linear;
    int *entries; // for each entry of the Jacobian, then in pairs for each term of each total

    // As of the last factoring.
    double *scales;  // for each unknown of the Jacobian: what a step of 1 is, or 0 if it is held
    double *weights; // for each equation: what it was multiplied by
    bool *is_divided;
} Tangent;

// False when memory ran out. It must be freed either way.
bool tangent_init(Tangent *tangent, Problem *problem, const Totals *totals, Arena *arena);
void tangent_free(Tangent *tangent);
// An array for tangent_solve, which starts with an entry for each member.
double *tangent_new_step(const Tangent *tangent, Arena *arena);

// At the state last linearised. `inertia` is 0 for Newton's method, and one over the time step for
// the implicit Euler method. False as for linear_factor.
bool tangent_factor(Tangent *tangent, const double *state, Division division, double inertia);
// The step that would bring the state last evaluated to rest, with the factors as they stand.
// Gives its longest entry, which is infinite if one is not a number.
double tangent_solve(Tangent *tangent, const double *state, double *step);

// True unless the members that are rare in the state last linearised would, as a whole, decline.
bool tangent_can_invade(Tangent *tangent, const double *state, const bool *is_rare, double *step);

#endif
