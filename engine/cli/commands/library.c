#include "cli/job.h"

static Status perform(Job *job) {
    const char *component = job->arguments.operands[0];
    pf_status status = job_open_unless_yaml(job);
    if (status == PF_OK)
        status = pf_write_library(component, job->arguments.options, job->log, job_write, job);
    return job_finish(job, status);
}

const Command LIBRARY_COMMAND = {
    .name = "library",
    .operands = "[NAME]",
    .summary = "List the components and systems, or describe one",
    .details = "The list has the bundled ones, and yours from --lib and from the folders in the\n"
               "environment variable PATCHFLOW_PATH. With a NAME, it shows that component's\n"
               "ports, parameters and equations.\n",
    .examples = "  patchflow library\n"
                "  patchflow library predation\n"
                "  patchflow library --lib .\n",
    .flags = {LOOKUP_FLAGS},
    .endings = ".txt, .yaml or .yml",
    .perform = perform,
};
