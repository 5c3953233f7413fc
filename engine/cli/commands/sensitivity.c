#include "cli/batch_job.h"

static Status analyse(BatchJob *work) {
    Job *job = work->job;
    if (batch_job_would_replace_input(work, arguments_flag(&job->arguments, "output")))
        return STATUS_INPUT;
    pf_status status = job_open(job);
    if (status == PF_OK) {
        batch_job_show_progress(work);
        status =
            pf_write_sensitivity(work->batch, arguments_format(&job->arguments), job_write, job);
    }
    return batch_job_conclude(work, job_finish(job, status));
}

Status sensitivity_perform(Job *job, const Ranks *ranks) {
    BatchJob work = {.job = job, .ranks = ranks};
    Status status = batch_job_load(&work);
    if (status == STATUS_DONE)
        status = analyse(&work);
    batch_job_free(&work);
    return status;
}

static Status perform(Job *job) {
    return batch_job_is_launched(job) ? batch_job_hand_over(job) : sensitivity_perform(job, NULL);
}

const Command SENSITIVITY_COMMAND = {
    .name = "sensitivity",
    .operands = "STUDY",
    .summary = "Rank a study's sampled parameters by how much they matter",
    .details = "Gives the first-order and total Sobol indices of each metric, with 95%\n"
               "confidence intervals. A sample of N points in d parameters takes N * (d + 2)\n"
               "runs, and the method sobol with a power of two for N is the most accurate. Under\n"
               "mpirun the ranks share the work.\n",
    .examples = "  patchflow sensitivity epidemic_uncertainty\n"
                "  patchflow sensitivity study.yaml --json -o indices.json\n",
    .flags = {JSON_FLAGS, STUDY_FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
