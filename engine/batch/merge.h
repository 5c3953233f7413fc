// Joins the files of a study's shards into what one batch would have written.
#ifndef BATCH_MERGE_H
#define BATCH_MERGE_H

#include "base/log.h"
#include "batch/shard.h"

// Each reads the files through before it writes anything, and refuses a set that is not whole.
void merge_rows(const char *const *paths, int count, Out *out, Log *log);
void merge_summary(const char *const *paths, int count, pf_format format, Out *out, Log *log);
void merge_scenario_summaries(const char *const *paths, int count, Out *out, Log *log);

// ---- merge_check.c

typedef struct {
    const char *path;
    ShardLabel label;
} Shard;

// The shards in order. NULL after an error, or when memory ran out.
const Shard *merge_check(const char *const *paths, int count, Arena *arena, Log *log);

#endif
