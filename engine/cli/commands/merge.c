#include "cli/batch_job.h"
#include "cli/say.h"

static bool would_replace_shard(const Arguments *arguments) {
    const char *name = arguments_flag(arguments, "output");
    for (int i = 0; i < arguments->operand_count; i++)
        if (output_would_replace(name, arguments->operands[i])) {
            say_error("writing '%s' would replace '%s', which is among the files to merge", name,
                      arguments->operands[i]);
            say_help("give -o another name");
            return true;
        }
    return false;
}

static Status write_rows(Job *job) {
    const Arguments *arguments = &job->arguments;
    pf_status status = would_replace_shard(arguments) ? PF_STOPPED : job_open(job);
    if (status == PF_OK)
        status = pf_write_merged(arguments->operands, arguments->operand_count, job->log, job_write,
                                 job);
    return job_finish(job, status);
}

static Status write_summary(Job *job, bool has_warned) {
    const Arguments *arguments = &job->arguments;
    pf_status status = output_open(&job->output, NULL) ? PF_OK : PF_STOPPED;
    if (status == PF_OK && arguments_flag(arguments, "each"))
        status = pf_write_merged_scenario_summaries(arguments->operands, arguments->operand_count,
                                                    job->log, job_write, job);
    else if (status == PF_OK)
        status = pf_write_merged_summary(arguments->operands, arguments->operand_count,
                                         arguments_format(arguments), job->log, job_write, job);
    if (status == PF_OK && has_warned)
        pf_log_clear(job->log);
    return job_finish(job, status);
}

static Status perform(Job *job) {
    if (!batch_job_summary_flags_agree(job))
        return STATUS_USAGE;
    bool has_summary = arguments_flag(&job->arguments, "summary");
    bool has_rows = !has_summary || arguments_flag(&job->arguments, "output");
    Status status = has_rows ? write_rows(job) : STATUS_DONE;
    return status == STATUS_DONE && has_summary ? write_summary(job, has_rows) : status;
}

const Command MERGE_COMMAND = {
    .name = "merge",
    .operands = "FILE...",
    .summary = "Join the shards of a batch",
    .details = "Takes the files that 'batch --shard K/N' wrote, in any order, and writes what\n"
               "one whole batch would have. It refuses shards that are missing, repeated, cut\n"
               "short, edited or from another study. Trajectories are merged in the same way.\n",
    .examples = "  patchflow merge shards/results-*.csv -o results.csv\n"
                "  patchflow merge shards/results-*.csv --summary\n",
    .flags = {SUMMARY_FLAGS},
    .endings = ".csv",
    .perform = perform,
};
