#include "cli/fit_job.h"
#include "cli/say.h"

static Status perform(Job *job) {
    const Arguments *arguments = &job->arguments;
    if (batch_job_is_launched(job)) {
        say_error("'optimize' is not shared among MPI ranks");
        say_help("run it without mpirun, on --jobs threads");
        return STATUS_USAGE;
    }
    pf_search search;
    if (!fit_job_read_search(job, &search))
        return STATUS_USAGE;
    BatchJob work = {.job = job};
    pf_status status =
        pf_study_load(arguments->operands[0], arguments->options, job->log, &work.study);
    if (status == PF_OK)
        status = batch_job_would_replace_input(&work, arguments_flag(arguments, "output"))
                     ? PF_STOPPED
                     : job_open(job);
    if (status == PF_OK)
        status = pf_write_optimum(work.study, &search, arguments_format(arguments), job->log,
                                  job_write, job);
    batch_job_free(&work);
    return job_finish(job, status);
}

const Command OPTIMIZE_COMMAND = {
    .name = "optimize",
    .operands = "STUDY",
    .summary = "Find the decision that makes a study's metric best",
    .details = "The study says what to 'choose', which metric to 'maximize' or 'minimize', and\n"
               "what it is 'subject_to'. With several scenarios, a metric stands for its mean.\n",
    .examples = "  patchflow optimize study.yaml\n"
                "  patchflow optimize study.yaml --starts 40 --json\n",
    .flags = {JSON_FLAGS, SEARCH_FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
