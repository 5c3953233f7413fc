// One go through a study's scenarios, or a shard's share of them, by one process or several.
// Summaries and indices are made from the rows as they are written, and so do not depend on whether
// a row was run here, by another rank, or before an interruption.
#ifndef BATCH_BATCH_H
#define BATCH_BATCH_H

#include "batch/communicator.h"
#include "batch/indices.h"
#include "batch/messages.h"
#include "batch/scenario_summaries.h"
#include "batch/shard.h"
#include "batch/summary.h"

enum { SHEET_COUNT = PF_TRAJECTORIES + 1 };

// Set up by batch_init. The first group of fields may then be changed, until anything else is done.
typedef struct {
    const Study *study;
    Log *log;
    int jobs;               // 0 for one on each processor
    long step_limit;        // 0 for the default
    int shard, shard_count; // from 1; both 0 for the whole study
    ShardWriter streams[SHEET_COUNT];
    Summary *summary;        // or NULL
    ScenarioSummaries *each; // or NULL
    pf_progress *progress;
    void *progress_context;
    Communicator communicator;

    Arena arena;
    Study crossed;    // what `study` points to for a sensitivity analysis
    Indices *indices; // likewise
    double *metrics;  // of the latest row
    double *scales;   // for each metric, its largest size so far
    int done_count, failed_count;
    ScenarioRange resumed_range; // that of the shard which it resumes; otherwise empty
    MessageFilter filter;
    Text received;
} Batch;

// False when memory ran out. The batch must not move.
bool batch_init(Batch *batch, const Study *study, Log *log);
void batch_free(Batch *batch);
// Makes it a sensitivity analysis.
pf_status batch_cross(Batch *batch);
pf_status batch_run(Batch *batch);

static inline bool batch_keeps_rows(const Batch *batch) {
    return batch->streams[PF_TRAJECTORIES].out.write;
}

// The scenarios of its shard, or of the whole study.
ScenarioRange batch_range(const Batch *batch);
// Counts a row of results in. `length` is without any line end. False when memory ran out.
bool batch_count_row(Batch *batch, const char *line, size_t length);

// ---- resume.c

// See pf_batch_recall.
pf_status batch_resume(Batch *batch, const char *const paths[SHEET_COUNT],
                       uint64_t kept[SHEET_COUNT]);

#endif
