#include "cli/job.h"

static Status perform(Job *job) {
    pf_status status = job_load(job);
    if (status == PF_OK)
        status = pf_write_sbml(job->model, job->log, job_write, job);
    return job_finish(job, status);
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .operands = "MODEL",
    .summary = "Write a model as SBML, for systems biologists' tools",
    .details = "The result is SBML Level 3 Version 2, with stocks as species and flows as\n"
               "reactions. A steady start is written as its solved values. What SBML cannot\n"
               "say is refused: 'method: euler' and 'negative: prevent'.\n",
    .examples = "  patchflow export lotka_volterra -o lotka_volterra.xml\n"
                "  patchflow export four_regions --set wolf_mu=0.01 -o four_regions.xml\n",
    .flags = {MODEL_FLAGS, LOOKUP_FLAGS},
    .endings = ".xml or .sbml",
    .perform = perform,
};
