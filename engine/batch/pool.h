// Runs a study's packs on several threads, and hands them over in order. The threads get only a few
// packs ahead, so memory does not grow with the number of scenarios.
#ifndef BATCH_POOL_H
#define BATCH_POOL_H

#include "batch/pack.h"

// A pack, and whatever text `digest` has made of it.
typedef struct {
    int index;
    Pack pack;
    Text text;
} Delivery;

// Start from {.study, .deliver} and what else is needed. All is called on the caller's thread but
// `digest`.
typedef struct {
    const Study *study;
    int first, end, stride; // which packs; with an `end` of 0, all
    int jobs;               // 0 for one on each processor
    bool keeps_rows;
    long step_limit; // 0 for the default
    // Optional work on the thread that ran the pack. The pack itself is then not delivered.
    void (*digest)(const void *context, const Pack *pack, Text *text);
    // Anything but PF_OK ends the work, and is passed on.
    pf_status (*deliver)(void *context, const Delivery *delivery);
    pf_progress *progress; // or NULL; called several times a second
    void *context;
} PoolOrder;

pf_status pool_run(PoolOrder order);

#endif
