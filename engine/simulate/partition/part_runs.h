// Solves the independent parts of a system each with a driver of its own.
//
// A discontinuity restarts all that one driver solves. If each region has some at times of its own,
// one driver for them all would cost the square of their number.
#ifndef SIMULATE_PARTITION_PART_RUNS_H
#define SIMULATE_PARTITION_PART_RUNS_H

#include "simulate/driver.h"

// It must not move once it is set up. A zeroed one has no parts, and may be freed.
typedef struct {
    Dynamics *whole;
    struct PartRun *parts;
    int count;
    Program rest; // the whole's steps that belong to no part
    double *state;
    LIST(EventEntry) entries; // for the ledger

    const ProgressWatcher *watcher;
    ProgressWatcher relay;
    double time, done; // that all parts have reached, and the share of the run to report
} PartRuns;

// From the whole's starting values. It has no parts unless they would pay. False when memory ran
// out. It must be freed either way.
bool part_runs_init(PartRuns *runs, Dynamics *whole, const ProgressWatcher *watcher, Log *log,
                    Arena *arena);
void part_runs_free(PartRuns *runs);
// These do for the whole what the driver and the dynamics do.
pf_status part_runs_state_at(PartRuns *runs, double time, const double **state);
void part_runs_evaluate_outputs(PartRuns *runs);
void part_runs_add_stats(const PartRuns *runs, RunStats *stats);

#endif
