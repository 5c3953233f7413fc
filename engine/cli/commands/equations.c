#include "cli/job.h"

static Status perform(Job *job) {
    pf_status status = job_load(job);
    if (status == PF_OK)
        status = pf_write_equations(job->model, job->log, job_write, job);
    return job_finish(job, status);
}

const Command EQUATIONS_COMMAND = {
    .name = "equations",
    .operands = "MODEL",
    .summary = "Show the differential equations that a model comes to",
    .details = "These are what the solver is given, once every part is in place and every\n"
               "override applied.\n",
    .examples = "  patchflow equations lotka_volterra\n"
                "  patchflow equations four_regions --set wolf_mu=0.01 -o equations.txt\n",
    .flags = {MODEL_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
