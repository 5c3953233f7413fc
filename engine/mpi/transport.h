// Messages between the ranks of MPI_COMM_WORLD. A failure of MPI itself ends the whole job.
#ifndef MPI_TRANSPORT_H
#define MPI_TRANSPORT_H

#include "patchflow.h"

// The context of a rank's sender and receiver.
typedef struct {
    bool has_sent;
} Transport;

pf_sender transport_send;
pf_receiver transport_receive;

// Tells a rank that waits for its first message that there will be none.
void transport_dismiss(int rank);
// Waits for rank 0's first message, and leaves it to be received. False if this rank is dismissed.
bool transport_await_work(void);
// Waits until every rank has called it.
void transport_await_all(void);

#endif
