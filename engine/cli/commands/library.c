#include "cli/job.h"
#include "cli/say.h"

#include <stdlib.h>
#include <string.h>

static bool is_yaml_file(const char *name) {
    char path[PATH_MAX];
    const char *ending = name && realpath(name, path) ? strrchr(path, '.') : NULL;
    return ending && (strcmp(ending, ".yaml") == 0 || strcmp(ending, ".yml") == 0);
}

// There is no model to say which files will be read, so every YAML file counts as one.
static pf_status open_output(Job *job, const char *component) {
    const char *name = arguments_flag(&job->arguments, "output");
    if (!is_yaml_file(name) && !(component && output_would_replace(name, component)))
        return job_open(job);
    say_error("writing '%s' would replace what may be a component", name);
    say_help("give -o another name");
    return PF_STOPPED;
}

static Status perform(Job *job) {
    const char *component = job->arguments.operands[0];
    pf_status status = open_output(job, component);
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
    .perform = perform,
};
