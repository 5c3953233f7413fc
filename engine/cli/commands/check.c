#include "cli/job.h"

static const Flag FLAGS[] = {
    {"units", .help = "Check the dimensions too, and list the units"},
    {0},
};

static Status perform(Job *job) {
    pf_format format = arguments_format(&job->arguments);
    pf_status status = arguments_flag(&job->arguments, "units")
                           ? pf_options_add(job->arguments.options, "check", "units", job->log)
                           : PF_OK;
    if (status == PF_OK)
        status = job_load(job);
    if (status == PF_OK)
        status = pf_write_summary(job->model, format, job->log, job_write, job);
    return job_finish(job, status);
}

const Command CHECK_COMMAND = {
    .name = "check",
    .operands = "MODEL",
    .summary = "Find a model's mistakes without running it",
    .details = "Assembles the model, and counts its stocks, flows and parts.\n",
    .examples = "  patchflow check four_regions\n"
                "  patchflow check four_regions --set fox_mu=0.05 --json\n"
                "  patchflow check npzd --units\n",
    .flags = {FLAGS, JSON_FLAGS, MODEL_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
