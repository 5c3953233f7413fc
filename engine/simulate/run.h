// One simulation, row by row.
#ifndef SIMULATE_RUN_H
#define SIMULATE_RUN_H

#include "kernel/kernel.h"
#include "patchflow.h"
#include "stepper/stepper.h"

typedef struct Run Run;

// What one element of an event has done to one stock, in all.
typedef struct {
    Instance event;
    int stock;
    double moved; // by `move`
    double set;   // by `set`
} EventEntry;

// The accounts of a run that has ended.
typedef struct {
    const double *start, *end; // for each stock; `start` is before any event
    const int *flows;          // the slot of each of the system's flows, ascending
    const double *totals;      // for each of those, its integral over the run
    const EventEntry *entries; // for every action of every event, fired or not
    int entry_count;
    const double *conserved; // for each element of each conserved total, its start and its end
} Ledger;

// Does no work yet. NULL when memory ran out.
Run *run_new(const Kernel *kernel, Log *log);
void run_free(Run *run);
// Back to before the start, with the same memory, inputs, seed, threads and watcher.
void run_reset(Run *run);
void run_watch(Run *run, pf_progress *progress, void *context);
// In place of the limit that the settings give.
void run_limit_steps(Run *run, double steps);
// Gives each of the system's inputs a value. They must last until the run has begun.
void run_set_inputs(Run *run, const double *inputs);
// Gives each stock a value to start from, or NaN for its `initial`. They must last likewise.
void run_pin_stocks(Run *run, const double *pinned);
// In place of the run settings' own.
void run_set_seed(Run *run, RunSeed seed);
// Lets a large model use up to this many threads. It changes no result.
void run_set_threads(Run *run, int threads);
// Makes the row at the stop time the next one.
void run_skip_rows(Run *run);
// Asks for a ledger. False if the run has already begun.
bool run_keep_ledger(Run *run);

// PF_OK with the next row, PF_DONE after the last, or a failure, which then stays.
pf_status run_next(Run *run);
// The same for the row at this time, which is not before the latest row nor past the stop.
pf_status run_advance_to(Run *run, double time);
double run_time(const Run *run);
const double *run_row(const Run *run);        // a value for each of the system's columns
double run_metric(const Run *run, int index); // once the last row has been given

const Kernel *run_kernel(const Run *run);
Log *run_log(const Run *run);
RunStats run_stats(const Run *run);
Ledger run_ledger(const Run *run);

#endif
