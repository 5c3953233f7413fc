#include "cli/job.h"

static Status perform(Job *job) {
    pf_status status = job_open_unless_yaml(job);
    if (status == PF_OK)
        status = pf_install(job->arguments.operands[0], job->arguments.options, job->log, job_write,
                            job);
    return job_finish(job, status);
}

const Command INSTALL_COMMAND = {
    .name = "install",
    .operands = "MODEL",
    .summary = "Fetch the git libraries that a model declares",
    .details = "Puts them in the folder libraries beside the model, and records their commits in\n"
               "patchflow.lock. A tag that has moved since is an error. After any error, what\n"
               "was installed stays as it was. No other command reaches the network.\n",
    .examples = "  patchflow install lake.yaml\n"
                "  patchflow install lake.yaml --lib parts\n",
    .flags = {LOOKUP_FLAGS},
    .perform = perform,
};
