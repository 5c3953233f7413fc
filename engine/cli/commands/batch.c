#include "cli/output/batch_outputs.h"
#include "cli/say.h"

// Ctrl-C is held back until the batch has stopped and said how to resume.
static Status run_to_outputs(BatchJob *work, sigset_t *held) {
    Job *job = work->job;
    BatchOutputs outputs = {0};
    Status outcome = batch_outputs_open(&outputs, work);
    pf_status status = PF_STOPPED;
    if (outcome == STATUS_DONE) {
        if (outputs.are_all_files && !work->ranks)
            signal_cleanup_hold(held);
        batch_job_show_progress(work);
        status = pf_batch_run(work->batch);
    }
    progress_erase(&job->progress);
    say_log(job->log);
    bool is_whole = batch_outputs_close(&outputs, work, status == PF_OK);
    Status finished = job_finish(job, is_whole ? PF_OK : PF_STOPPED);
    return outcome == STATUS_DONE ? finished : outcome;
}

static Status write_summary(const BatchJob *work) {
    Job *job = work->job;
    pf_status status = output_open(&job->output, NULL) ? PF_OK : PF_STOPPED;
    if (status == PF_OK && arguments_flag(&job->arguments, "each"))
        status = pf_write_scenario_summaries(work->batch, job_write, job);
    else if (status == PF_OK)
        status =
            pf_write_batch_summary(work->batch, arguments_format(&job->arguments), job_write, job);
    return job_finish(job, status);
}

Status batch_perform(Job *job, const Ranks *ranks) {
    bool has_summary = arguments_flag(&job->arguments, "summary");
    pf_batch_setting kind =
        arguments_flag(&job->arguments, "each") ? PF_SUMMARISE_EACH : PF_SUMMARISE;
    if (!batch_job_summary_flags_agree(job))
        return STATUS_USAGE;
    sigset_t held;
    sigemptyset(&held);
    BatchJob work = {.job = job, .ranks = ranks, .held = &held};
    Status status = batch_job_load(&work);
    if (status == STATUS_DONE && pf_batch_set(work.batch, kind, has_summary) != PF_OK)
        status = say_out_of_memory();
    if (status == STATUS_DONE)
        status = run_to_outputs(&work, &held);
    pthread_sigmask(SIG_UNBLOCK, &held, NULL); // and so die of any that came
    if (status == STATUS_DONE && has_summary)
        status = write_summary(&work);
    status = batch_job_conclude(&work, status);
    batch_job_free(&work);
    return status;
}

static Status perform(Job *job) {
    return batch_job_is_launched(job) ? batch_job_hand_over(job) : batch_perform(job, NULL);
}

static const Flag FLAGS[] = {
    {"trajectories", "FILE", .help = "Write every scenario's rows over time to FILE too"},
    {"resume", .help = "Continue an interrupted -o FILE"},
    {"shard", "K/N", .help = "Do only the Kth of N shares, for 'merge' to join"},
    {0},
};

const Command BATCH_COMMAND = {
    .name = "batch",
    .operands = "STUDY",
    .summary = "Run the scenarios of a study, and write a CSV row for each",
    .details = "STUDY is a YAML file, or the name of a bundled study. It names a system, and the\n"
               "scenarios, table, sweep or sample to run it in. The columns are scenario, name,\n"
               "the varied paths, the metrics, and status: ok, or why the scenario failed. If\n"
               "any failed, the exit status is 4. Under mpirun the ranks share the work. The\n"
               "output is the same for any number of threads, ranks or shards.\n",
    .examples = "  patchflow batch fox_migration\n"
                "  patchflow batch fox_migration --stop 200 --trajectories paths.csv\n"
                "  patchflow batch epidemic_uncertainty --summary -o results.csv\n"
                "  patchflow batch study.yaml -o results.csv --resume\n"
                "  mpirun -n 64 patchflow batch study.yaml -o results.csv\n",
    .flags = {FLAGS, SUMMARY_FLAGS, STUDY_FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .endings = ".csv",
    .perform = perform,
};
