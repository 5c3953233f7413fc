#include "cli/job.h"

static Status perform(Job *job) {
    const Arguments *arguments = &job->arguments;
    pf_status status = job_open_unless_yaml(job);
    if (status == PF_OK)
        status = pf_write_tests(arguments->operands, (size_t)arguments->operand_count,
                                arguments->options, job->log, job_write, job);
    return job_finish(job, status);
}

const Command TEST_COMMAND = {
    .name = "test",
    .operands = "FILE...",
    .summary = "Run the tests that components carry",
    .details = "Each FILE is a component, the name of a bundled one, or a folder to search. The\n"
               "exit status is 1 if a test fails, or if there is none.\n",
    .examples = "  patchflow test logistic_growth\n"
                "  patchflow test predation saturating_predation\n",
    .flags = {LOOKUP_FLAGS},
    .perform = perform,
};
