// Watches what the model promises of a run: the bounds of what varies, and the conserved totals.
#ifndef SIMULATE_MONITOR_H
#define SIMULATE_MONITOR_H

#include "linalg/quartic.h"
#include "ode/audit.h"
#include "ode/constraint.h"
#include "simulate/events.h"
#include "stepper/stepper.h"

// One bound of a constraint that varies.
typedef struct {
    const Constraint *constraint;
    BoundSide side;
    double *scales;                 // for each row, the largest size that it has had
    double margins[QUARTIC_POINTS]; // over the latest step
} WatchedBound;

typedef struct {
    Dynamics *dynamics;
    Log *log;
    LIST(WatchedBound) bounds;
    unsigned varies; // what the bounds do
    Audit flows, events;
    const DenseOutput *step; // being followed
    bool has_breach;         // that step ends in one
} Monitor;

// After the start. False when memory ran out.
bool monitor_init(Monitor *monitor, const Events *events, Arena *arena, Log *log);
// True if a promise is broken in the step before `until`, which is then moved back to that time.
// The run must stop there, and call monitor_report.
bool monitor_follow(Monitor *monitor, const DenseOutput *step, double *until);
pf_status monitor_report(Monitor *monitor, double time, const double *state);
// Checks the evaluator's values, as they are left by the events at a break.
pf_status monitor_pass_break(Monitor *monitor);

#endif
