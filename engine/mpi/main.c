// patchflow-mpi: what `batch`, `sensitivity` and `fit` become under an MPI launcher. Rank 0 does
// all that the command does alone, and the others only run scenarios or starts for it.
#include "cli/fit_job.h"
#include "cli/say.h"
#include "mpi/transport.h"

#include <mpi.h>

static bool has_finished(Status status) {
    return status == STATUS_DONE || status == STATUS_SOME_FAILED;
}

static bool share_batch(Job *job, const Ranks *ranks) {
    BatchJob work = {.job = job, .ranks = ranks};
    bool is_done = batch_job_load(&work) == STATUS_DONE && pf_batch_run(work.batch) == PF_OK;
    batch_job_free(&work);
    return is_done;
}

static bool share_fit(Job *job, const Ranks *ranks) {
    pf_search search;
    pf_fit *fit = NULL;
    bool is_ready = fit_job_read_search(job, &search) && fit_job_load(job, &fit) == PF_OK &&
                    fit_job_join(fit, ranks, &search) == PF_OK;
    search.progress = NULL;
    bool is_done = is_ready && pf_fit_run(fit, &search) == PF_OK;
    pf_fit_free(fit);
    if (is_done)
        pf_log_clear(job->log);
    return is_done;
}

typedef struct {
    const Command *command;
    Status (*perform)(Job *job, const Ranks *ranks); // on rank 0
    bool (*share)(Job *job, const Ranks *ranks);     // on the others
} SharedCommand;

static const SharedCommand SHARED_COMMANDS[] = {
    {&BATCH_COMMAND, batch_perform, share_batch},
    {&SENSITIVITY_COMMAND, sensitivity_perform, share_batch},
    {&FIT_COMMAND, fit_perform, share_fit},
    {0}};

// Ranks that are at work cannot be called back, only ended.
static Status lead(Job *job, const SharedCommand *shared, const Ranks *ranks) {
    const Transport *transport = ranks->context;
    Status status = shared->perform(job, ranks);
    if (transport->has_sent && !has_finished(status))
        MPI_Abort(MPI_COMM_WORLD, (int)status);
    for (int rank = 1; !transport->has_sent && rank < ranks->size; rank++)
        transport_dismiss(rank);
    return status;
}

// Rank 0 has loaded the file before any other tries, so an error in it is reported only once.
static Status follow(Job *job, const SharedCommand *shared, const Ranks *ranks) {
    if (transport_await_work() && !shared->share(job, ranks)) {
        say_log(job->log);
        say_error("rank %d cannot do its share", ranks->rank);
        MPI_Abort(MPI_COMM_WORLD, STATUS_INPUT);
    }
    return STATUS_DONE;
}

static Status take_part(Job *job, const SharedCommand *shared) {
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
        status = ranks.rank == 0 ? lead(job, shared, &ranks) : follow(job, shared, &ranks);
    }
    transport_await_all();
    MPI_Finalize();
    return status;
}

static Status dispatch(Job *job) {
    for (const SharedCommand *shared = SHARED_COMMANDS; shared->command; shared++)
        if (shared->command == job->arguments.command && job->arguments.operand_count > 0)
            return take_part(job, shared);
    say_error("this program is a helper, which patchflow starts when it is needed");
    say_help("use 'mpirun -n N patchflow batch STUDY'");
    return STATUS_USAGE;
}

// The signals that patchflow ignores stay ignored, since it replaced itself with this.
int main(int count, char **words) {
    return job_main(count, words, dispatch);
}
