#include "mpi/transport.h"

#include <mpi.h>
#include <stdlib.h>
#include <time.h>

// A message is any number of pieces and then a last one, since MPI counts bytes in an int.
enum { TAG_PIECE, TAG_LAST_PIECE, TAG_DISMISS };
enum { CHUNK_BYTES = 1 << 24, FIRST_NAP = 10000, LONGEST_NAP = 1000000 }; // naps in nanoseconds

// MPI's own waiting spins, and would take the processor from the thread that runs the scenarios.
static void nap(long *length) {
    *length = *length == 0 ? FIRST_NAP : *length < LONGEST_NAP ? 2 * *length : *length;
    nanosleep(&(struct timespec){.tv_nsec = *length}, NULL);
}

static void await_request(MPI_Request request) {
    long length = 0;
    for (int is_done = 0;; nap(&length)) {
        MPI_Request_get_status(request, &is_done, MPI_STATUS_IGNORE);
        if (is_done)
            return;
    }
}

static MPI_Status await_message(int rank) {
    long length = 0;
    for (int has_come = 0;; nap(&length)) {
        MPI_Status status;
        MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
        if (has_come)
            return status;
    }
}

// A synchronous send keeps a quick rank from piling its results up in rank 0's memory.
static void send_piece(int rank, const char *bytes, int size, int tag, bool is_paced) {
    MPI_Request request;
    if (is_paced)
        MPI_Issend(bytes, size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &request);
    else
        MPI_Isend(bytes, size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &request);
    await_request(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

bool transport_send(void *context, int rank, const char *bytes, size_t size) {
    Transport *transport = context;
    transport->has_sent = true;
    for (; size > CHUNK_BYTES; bytes += CHUNK_BYTES, size -= CHUNK_BYTES)
        send_piece(rank, bytes, CHUNK_BYTES, TAG_PIECE, rank == 0);
    send_piece(rank, bytes, (int)size, TAG_LAST_PIECE, rank == 0);
    return true;
}

static bool receive_piece(MPI_Status *status, pf_writer *write, void *context) {
    int size;
    MPI_Get_count(status, MPI_BYTE, &size);
    char *bytes = malloc((size_t)size + 1);
    if (!bytes)
        return false;
    MPI_Recv(bytes, size, MPI_BYTE, status->MPI_SOURCE, status->MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    bool is_taken = write(context, bytes, (size_t)size);
    free(bytes);
    return is_taken;
}

bool transport_receive(void *context, int rank, pf_writer *write, void *write_context) {
    (void)context;
    for (;;) {
        MPI_Status status = await_message(rank);
        if (!receive_piece(&status, write, write_context))
            return false;
        if (status.MPI_TAG == TAG_LAST_PIECE)
            return true;
    }
}

void transport_dismiss(int rank) {
    send_piece(rank, "", 0, TAG_DISMISS, false);
}

bool transport_await_work(void) {
    if (await_message(0).MPI_TAG != TAG_DISMISS)
        return true;
    MPI_Recv(NULL, 0, MPI_BYTE, 0, TAG_DISMISS, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return false;
}

void transport_await_all(void) {
    MPI_Request request;
    MPI_Ibarrier(MPI_COMM_WORLD, &request);
    await_request(request);
    MPI_Wait(&request, MPI_STATUS_IGNORE); // NOLINT(clang-analyzer-optin.mpi.MPI-Checker)
}
