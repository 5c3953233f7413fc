// Runs of one kernel that differ in their inputs, each boiled down to its metrics.
#ifndef SIMULATE_SCENARIO_RUN_H
#define SIMULATE_SCENARIO_RUN_H

#include "kernel/kernel.h"
#include "patchflow.h"

typedef struct {
    const double *inputs; // for each of the system's inputs
    int replicate;        // from 1, or 0 for that of the run settings
    Log *log;             // gets its warnings, and the reason if it fails
    double *metrics;      // for each of the system's metrics; NaN for a `first` that never holds
    double *last_row;     // for each of the system's columns, at the stop time

    pf_status status; // the metrics and the last row are set only if this is PF_OK
    // If rows are kept: the time and then the columns of each, up to any failure. Free it.
    double *rows;
    long row_count;
} ScenarioRun;

typedef struct {
    bool keeps_rows;
    long step_limit;       // a scenario that needs more steps fails; 0 for the default
    pf_progress *progress; // or NULL; once it says to stop, unfinished scenarios get PF_STOPPED
    void *progress_context;
} ScenarioSettings;

enum { MAX_PACK_SIZE = 64, KEPT_LANE_GROUPS = 8 };

typedef struct LaneGroup LaneGroup;

// What one thread has compiled for its latest packs. It changes no result. A zeroed one is empty.
typedef struct {
    struct {
        const Kernel *kernel;
        int count;
        LaneGroup *group; // or NULL
    } entries[KEPT_LANE_GROUPS];
    int oldest;
} LaneCache;

// To be called before freeing any kernel that was run with it.
void lane_cache_clear(LaneCache *cache);

// How many scenarios are best run together: a power of two, up to MAX_PACK_SIZE.
int scenario_pack_size(const Kernel *kernel);
// Runs up to that many. Each meets its own tolerance, and one that fails spoils no other. Their
// last digits depend on which are run together and in what order, and on nothing else.
void scenario_runs_execute(const Kernel *kernel, ScenarioRun *scenarios, int count,
                           ScenarioSettings settings, LaneCache *cache);

#endif
