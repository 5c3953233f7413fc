// patchflow-mpi: what `batch` and `sensitivity` become under an MPI launcher. Rank 0 does all that
// the command does alone, and the others only run scenarios for it.
#include "cli/batch_job.h"
#include "cli/say.h"
#include "mpi/transport.h"

#include <mpi.h>

static bool has_finished(Status status) {
    return status == STATUS_DONE || status == STATUS_SOME_FAILED;
}

// Ranks that are at work cannot be called back, only ended.
static Status lead(Job *job, const Ranks *ranks) {
    const Transport *transport = ranks->context;
    Status status = job->arguments.command == &BATCH_COMMAND ? batch_perform(job, ranks)
                                                             : sensitivity_perform(job, ranks);
    if (transport->has_sent && !has_finished(status))
        MPI_Abort(MPI_COMM_WORLD, (int)status);
    for (int rank = 1; !transport->has_sent && rank < ranks->size; rank++)
        transport_dismiss(rank);
    return status;
}

// Rank 0 has loaded the study before any other tries, so an error in it is reported only once.
static Status follow(Job *job, const Ranks *ranks) {
    if (!transport_await_work())
        return STATUS_DONE;
    BatchJob work = {.job = job, .ranks = ranks};
    if (batch_job_load(&work) != STATUS_DONE || pf_batch_run(work.batch) != PF_OK) {
        say_log(job->log);
        say_error("rank %d cannot do its share", ranks->rank);
        MPI_Abort(MPI_COMM_WORLD, STATUS_INPUT);
    }
    batch_job_free(&work);
    return STATUS_DONE;
}

static Status take_part(Job *job) {
    int threading;
    Ranks ranks = {
        .send = transport_send, .receive = transport_receive, .context = &(Transport){0}};
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.size);
    Status status = STATUS_INPUT;
    if (ranks.size == 1 && batch_job_is_launched(job)) {
        say_error("the launcher started several ranks, but MPI sees only this one");
        say_help("use the mpirun of the MPI that patchflow was built with, or give --no-mpi");
    } else {
        status = ranks.rank == 0 ? lead(job, &ranks) : follow(job, &ranks);
    }
    transport_await_all();
    MPI_Finalize();
    return status;
}

static Status dispatch(Job *job) {
    const Command *command = job->arguments.command;
    if ((command == &BATCH_COMMAND || command == &SENSITIVITY_COMMAND) &&
        job->arguments.operand_count > 0)
        return take_part(job);
    say_error("this program is a helper, which patchflow starts when it is needed");
    say_help("use 'mpirun -n N patchflow batch STUDY'");
    return STATUS_USAGE;
}

// The signals that patchflow ignores stay ignored, since it replaced itself with this.
int main(int count, char **words) {
    return job_main(count, words, dispatch);
}
