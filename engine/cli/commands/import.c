#include "cli/job.h"
#include "cli/say.h"
#include "patchflow.h"

static pf_status open_output(Job *job, const char *input) {
    const char *name = arguments_flag(&job->arguments, "output");
    if (!output_would_replace(name, input))
        return job_open(job);
    say_error("writing '%s' would replace '%s', which is being imported", name, input);
    say_help("give -o another name");
    return PF_STOPPED;
}

static Status perform(Job *job) {
    const char *input = job->arguments.operands[0];
    pf_status status = open_output(job, input);
    if (status == PF_OK)
        status = pf_write_imported(input, job->log, job_write, job);
    return job_finish(job, status);
}

const Command IMPORT_COMMAND = {
    .name = "import",
    .operands = "FILE",
    .summary = "Convert a model from Stella, iThink or Vensim (XMILE)",
    .details = "Reads an .xmile, .stmx or .itmx file and writes YAML to go on editing. What\n"
               "cannot be carried over, such as a conveyor, a queue or a random number, is an\n"
               "error that names it. A warning says where results may differ from the other\n"
               "tool's.\n",
    .examples = "  patchflow import fishery.stmx -o fishery.yaml\n"
                "  patchflow import world.xmile\n",
    .endings = ".yaml or .yml",
    .perform = perform,
};
