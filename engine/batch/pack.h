// Scenarios are run in packs. Their last digits depend on which share a pack, so that is fixed by
// the study alone, and never by threads, shards, ranks or where a batch was resumed.
#ifndef BATCH_PACK_H
#define BATCH_PACK_H

#include "simulate/scenario_run.h"
#include "study/study.h"

// What became of one scenario.
typedef struct {
    int scenario;
    // For each factor its number, be that the scenario's or the model's own, or else NaN.
    double *values;
    const char **texts; // for each factor what the scenario wrote, if that is no number; or NULL
    pf_status status;
    const char *messages; // its warnings and errors, as a log shows them
    double *metrics;      // for each of the study's; NaN where it has none, and after a failure
    // If rows are kept: the time and then each of the study's columns, up to any failure. A column
    // that this scenario's model lacks has NaN.
    double *rows;
    long row_count;
} Outcome;

typedef struct {
    Arena arena;
    Outcome *outcomes;
    int count;
} Pack;

// What one thread keeps from pack to pack. Start from {.study, .settings}.
typedef struct {
    const Study *study;
    ScenarioSettings settings; // a `step_limit` of 0 stands for the default
    struct Variant *own;       // the latest that it had to assemble
    LaneCache lanes;
    Log *logs[MAX_PACK_SIZE];
} PackWorkspace;

// Every pack but the last has this many scenarios.
int pack_size(const Study *study);
int pack_count(const Study *study);
// The first scenario of a pack, or past the last pack the number of scenarios.
int pack_start(const Study *study, int index);

// PF_OK even if scenarios failed; otherwise PF_STOPPED or PF_ERROR_MEMORY. Free the pack anyway.
pf_status pack_run(PackWorkspace *workspace, int index, Pack *pack);
void pack_free(Pack *pack);
void pack_workspace_free(PackWorkspace *workspace);

#endif
