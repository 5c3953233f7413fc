// The damped Newton method with the natural monotonicity test (Deuflhard 2004), on the members that
// are not absent, which all stay so.
#ifndef STEADY_NEWTON_H
#define STEADY_NEWTON_H

#include "steady/newton_system.h"

typedef enum {
    NEWTON_ROOT,
    NEWTON_SINGULAR_ROOT, // there may be others right beside it
    NEWTON_NEGATIVE,      // it heads for a root where a stock is zero or less
    NEWTON_FAILED,
} NewtonResult;

static inline bool newton_is_root(NewtonResult result) {
    return result == NEWTON_ROOT || result == NEWTON_SINGULAR_ROOT;
}

typedef struct {
    Problem *problem;
    const ConservationLaws *laws;
    NewtonSystem system;
    bool is_linear; // so DEFLATE_VANISHING leads to the only root from anywhere
    // Counts the steps that went far although all but nothing was left to balance. They lead to a
    // root at infinity, which rounding makes look like a singular root.
    int divergent_steps;
    double *peaks; // for each member: its largest `size` since it last shrank
    double *step, *next_step, *trial, *start;
} Newton;

// False when memory ran out. It must be freed either way.
bool newton_init(Newton *newton, Problem *problem, const ConservationLaws *laws, Arena *arena);
void newton_free(Newton *newton);

// Moves the state to a root, to within rounding, in at most `limit` steps. At a root the absent
// members balance too and the totals are kept.
NewtonResult newton_solve(Newton *newton, double *state, Deflation deflation, int limit);

// The worst relative residual, of a member or a total, at the state last linearised.
double newton_imbalance(const Newton *newton, const double *state);

static inline bool newton_is_singular(const Newton *newton) {
    return newton->system.linear.is_singular;
}

// To be called for each new start.
void newton_reset(Newton *newton);
// For other methods that take such steps: counts `step` in `divergent_steps` if it belongs there.
void newton_watch_divergence(Newton *newton);
// Sets `trial` to the state after a fraction of `step`, as far as each member may go at once.
void newton_try_step(Newton *newton, const double *state, double fraction);

#endif
