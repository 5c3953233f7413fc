// Carries a run from one discontinuity to the next, whatever the method: steps, locates jumps,
// fires events, and feeds the delays and the metrics. In discrete time every step ends in one.
#ifndef SIMULATE_DRIVER_H
#define SIMULATE_DRIVER_H

#include "simulate/delay_recorder.h"
#include "simulate/delay_residue.h"
#include "simulate/events.h"
#include "simulate/metric_tracker.h"
#include "simulate/monitor.h"
#include "simulate/root_finder.h"
#include "simulate/step_control.h"
#include "simulate/step_limiter.h"

typedef struct {
    pf_progress *progress; // or NULL
    void *context;
    double step_limit; // or 0 for that of the settings
} ProgressWatcher;

typedef struct Chance Chance;

// It must not move once it is set up.
typedef struct {
    Dynamics *dynamics;
    const RunSettings *settings;
    Log *log;
    const ProgressWatcher *watcher;
    StepControl control;
    StepLimiter limiter;
    RootFinder schedule; // finds the jumps that depend only on time, ahead of the steps
    RootFinder finder;   // and the others, within each step
    Events events;
    DelayRecorder delays;
    DelayResidue residue;
    MetricTracker metrics;
    Monitor monitor;
    Chance *chance; // or NULL

    double time;
    double *state;
    double *before_events;
    double next_jump; // the schedule's, or infinity if it has found none yet
    double steps, step_limit;
    DenseOutput step;   // the latest, which holds from its start to `time`
    bool is_at_break;   // a jump or an event waits at `time`
    bool is_at_jump;    // the finder has found a jump there
    bool needs_restart; // one has been passed
    int negative_stock; // one that reaches zero at `time`, or NONE
} Driver;

// From the evaluator's starting values. False when memory ran out. It must be freed either way.
bool driver_init(Driver *driver, Dynamics *dynamics, const ProgressWatcher *watcher, Log *log,
                 Arena *arena);
void driver_free(Driver *driver);
// Gives the state at a time, after any events there. Times must not go back.
pf_status driver_state_at(Driver *driver, double time, const double **state);
void driver_add_stats(const Driver *driver, RunStats *stats);

#endif
