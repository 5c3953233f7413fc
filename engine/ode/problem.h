// y' = f(t, y), as a stepper sees it.
#ifndef ODE_PROBLEM_H
#define ODE_PROBLEM_H

#include "assemble/system.h"
#include "base/thread_team.h"
#include "linalg/sparse.h"

// Below about this, a double cannot be held to a relative tolerance.
#define UNDERFLOW_LIMIT 1e-290

typedef struct {
    const Sparse *matrix; // laid out as kernel/jacobian.h says: any rows past the size are links
    // NULL if systems must be solved exactly. Otherwise for each unknown the group that flows join
    // it to, and for each group whether its total is conserved.
    const int *groups;
    const bool *is_closed;
    const bool *is_pinned; // NULL, or for each unknown whether it is held where it is
} OdeJacobian;

typedef struct {
    int size;
    int coupled;                 // the rates depend on only this many of the first unknowns
    const RunSettings *settings; // for the span, `dt` and `rtol`
    const double *atol;          // for each unknown; it may change between steps
    bool reads_time;             // the rates may
    double rate_cost;            // of an evaluation, in arithmetic operations
    ThreadTeam *team;
    struct Reactions *reactions; // for a stochastic method; `rates` leaves them out

    void *context;
    // This and update_jacobian give false if a rate is not finite.
    bool (*rates)(void *context, double time, const double *state, double *rates);
    // NULL if there is no Jacobian. False when memory ran out.
    bool (*open_jacobian)(void *context, OdeJacobian *jacobian, Arena *arena);
    bool (*update_jacobian)(void *context, double time, const double *state);
} OdeProblem;

#endif
