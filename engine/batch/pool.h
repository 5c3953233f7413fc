// Runs a study's packs on several threads, and hands them over in order. The threads get only a few
// packs ahead, so memory does not grow with the number of scenarios.
#ifndef BATCH_POOL_H
#define BATCH_POOL_H

#include "batch/pack.h"

// A pack, and whatever text `serialize` has made of it.
typedef struct {
    int index;
    Pack pack;
    Text text;
} PackResult;

// Start from {.study, .consume} and what else is needed. All is called on the caller's thread but
// `serialize`.
typedef struct {
    const Study *study;
    int first, end, stride; // which packs; with an `end` of 0, all
    int jobs;               // 0 for one on each processor
    bool keeps_rows;
    long step_limit; // 0 for the default
    // Optional work on the thread that ran the pack. The pack itself is then not consumed.
    void (*serialize)(const void *context, const Pack *pack, Text *text);
    // Anything but PF_OK ends the work, and is passed on.
    pf_status (*consume)(void *context, const PackResult *result);
    pf_progress *progress; // or NULL; called several times a second
    void *context;
} PoolOptions;

pf_status pool_run(PoolOptions options);

#endif
