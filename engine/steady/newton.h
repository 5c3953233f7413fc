// Newton's method on the members that are not absent, which all stay so.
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
    int drift;
    double *peaks; // for each member: its largest `size` since it last shrank
    double *step, *next_step, *trial, *start;
} Newton;

// False when memory ran out. It must be freed either way.
bool newton_init(Newton *newton, Problem *problem, const ConservationLaws *laws, Arena *arena);
void newton_free(Newton *newton);

// Moves the state to a root, to within rounding, in at most `limit` steps. At a root the absent
// members balance too and the totals are kept.
NewtonResult newton_solve(Newton *newton, double *state, Deflation deflation, int limit);

// To be called for each new start.
void newton_forget_drift(Newton *newton);
// For other methods that take such steps: counts `step` in `drift` if it belongs there.
void newton_watch_drift(Newton *newton);
// Sets `trial` to the state after a fraction of `step`, as far as each member may go at once.
void newton_try_step(Newton *newton, const double *state, double fraction);

#endif
