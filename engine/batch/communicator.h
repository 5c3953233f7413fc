// The processes that share one piece of work, and how they pass messages.
#ifndef BATCH_COMMUNICATOR_H
#define BATCH_COMMUNICATOR_H

#include "patchflow.h"

typedef struct {
    int rank, size; // a size of 0 for a process on its own
    pf_sender *send;
    pf_receiver *receive;
    void *context;
} Communicator;

#endif
