#include "cli/batch_job.h"

#include "cli/count.h"
#include "cli/handover.h"
#include "cli/say.h"

#include <stdlib.h>
#include <string.h>

const Flag STUDY_FLAGS[] = {
    {"jobs", "N", "Use N threads; by default one for each processor", .letter = 'j'},
    {"max-steps", "N", .help = "Fail a scenario that needs more; by default a million"},
    {"no-mpi", .help = "Work alone, even if mpirun or srun started this"},
    {0},
};

const Flag SUMMARY_FLAGS[] = {
    {"summary", .help = "Print means and quantiles; rows then go only to -o"},
    {"each", .help = "Summarise each scenario's replicates, as CSV"},
    {"json", .help = "Print the summary as JSON, for programs to read"},
    {0},
};

bool batch_job_summary_flags_agree(const Job *job) {
    if (arguments_flag(&job->arguments, "each") &&
        (arguments_flag(&job->arguments, "json") || !arguments_flag(&job->arguments, "summary"))) {
        say_error("'--each' is a form of the summary, and is always CSV");
        say_help("write --summary --each, without --json");
        return false;
    }
    if (!arguments_flag(&job->arguments, "json") || arguments_flag(&job->arguments, "summary"))
        return true;
    say_error("'--json' is the form of the summary, and the rows are always CSV");
    say_help("add --summary, or leave out --json");
    return false;
}

// ---- MPI

// Open MPI's mpirun, MPICH's and srun --mpi=pmi2, and srun --mpi=pmix.
bool batch_job_is_launched(const Job *job) {
    const char *size = getenv("OMPI_COMM_WORLD_SIZE");
    size = size ? size : getenv("PMI_SIZE");
    size = size || !getenv("PMIX_RANK") ? size : getenv("SLURM_STEP_NUM_TASKS");
    return size && strtol(size, NULL, 10) > 1 && !arguments_flag(&job->arguments, "no-mpi");
}

Status batch_job_hand_over(const Job *job) {
    return handover_exec(&job->arguments, "patchflow-mpi", "libopenmpi-dev or another MPI");
}

// ---- Flags

static bool set_count(const BatchJob *work, const char *flag, pf_batch_setting setting) {
    int64_t count;
    return count_read_flag(&work->job->arguments, flag, &count) &&
           (count == 0 || pf_batch_set(work->batch, setting, count) == PF_OK);
}

static bool set_shard(const BatchJob *work) {
    const char *text = arguments_flag(&work->job->arguments, "shard");
    if (!text)
        return true;
    int64_t shard, count;
    const char *rest = count_read(text, &shard);
    rest = rest && *rest == '/' ? count_read(rest + 1, &count) : NULL;
    if (rest && !*rest && shard >= 1 && shard <= count)
        return pf_batch_set(work->batch, PF_SHARDS, count) == PF_OK &&
               pf_batch_set(work->batch, PF_SHARD, shard) == PF_OK;
    say_error("'--shard' needs K/N, with K from 1 to N, not '%s'", text);
    say_help("the three shares of a study are 1/3, 2/3 and 3/3");
    return false;
}

// A launcher starts a rank for each processor, so a rank has one thread unless it is told
// otherwise.
static bool join_ranks(const BatchJob *work) {
    const Ranks *ranks = work->ranks;
    return !ranks || (pf_batch_set(work->batch, PF_JOBS, 1) == PF_OK &&
                      pf_batch_join(work->batch, ranks->rank, ranks->size, ranks->send,
                                    ranks->receive, ranks->context) == PF_OK);
}

// ---- The job

Status batch_job_load(BatchJob *work) {
    Job *job = work->job;
    pf_status status =
        pf_study_load(job->arguments.operands[0], job->arguments.options, job->log, &work->study);
    if (status == PF_OK)
        status = pf_batch_new(work->study, job->log, &work->batch);
    bool is_set = status == PF_OK && join_ranks(work) && set_count(work, "jobs", PF_JOBS) &&
                  set_count(work, "max-steps", PF_MAX_STEPS) && set_shard(work);
    if (!is_set || !work->ranks || work->ranks->rank == 0)
        say_log(job->log);
    pf_log_clear(job->log);
    return is_set ? STATUS_DONE : status == PF_OK ? STATUS_USAGE : STATUS_INPUT;
}

void batch_job_free(BatchJob *work) {
    pf_batch_free(work->batch);
    pf_study_free(work->study);
}

bool batch_job_would_replace_input(const BatchJob *work, const char *name) {
    const char *input;
    for (size_t i = 0; (input = pf_study_file(work->study, i)); i++)
        if (output_would_replace(name, input)) {
            say_error("writing '%s' would replace '%s', which the study is read from", name, input);
            say_help("give the output another name");
            return true;
        }
    return false;
}

static bool watch(void *context, double done) {
    const BatchJob *work = context;
    return job_watch(work->job, done) && !(work->held && signal_cleanup_is_pending(work->held));
}

void batch_job_show_progress(BatchJob *work) {
    progress_start(&work->job->progress);
    pf_batch_watch(work->batch, watch, work);
}

Status batch_job_conclude(const BatchJob *work, Status status) {
    size_t failed = status == STATUS_DONE ? pf_batch_count(work->batch, PF_SCENARIOS_FAILED) : 0;
    if (failed == 0)
        return status;
    say_note("%zu of %zu scenarios failed", failed, pf_batch_count(work->batch, PF_SCENARIOS));
    return STATUS_SOME_FAILED;
}
