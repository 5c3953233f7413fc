#include "cli/count.h"
#include "cli/job.h"
#include "cli/say.h"

#include <limits.h>

static Status perform(Job *job) {
    pf_layout layout = arguments_flag(&job->arguments, "long") ? PF_LONG : PF_WIDE;
    bool is_linear = arguments_flag(&job->arguments, "linearize");
    int64_t jobs;
    if (!count_read_flag(&job->arguments, "jobs", &jobs))
        return STATUS_USAGE;
    job->writes_rows = true;
    pf_status status = job_start(job, is_linear ? pf_run_new_linearized : pf_run_new);
    if (status == PF_OK) {
        pf_run_set_jobs(job->run, jobs < INT_MAX ? (int)jobs : INT_MAX);
        status = pf_write_csv(job->run, layout, job_write, job);
    }
    Status outcome = job_finish(job, status);
    if (!job->run || !arguments_flag(&job->arguments, "stats"))
        return outcome;
    status = pf_write_stats(job->run, say_text, NULL);
    say_log(job->log);
    return outcome == STATUS_DONE && status != PF_OK ? STATUS_INPUT : outcome;
}

static const Flag FLAGS[] = {
    {"long", .help = "Write one value a row, as ggplot2 and pandas like it"},
    {"stats", .help = "Say on standard error which method ran and what it cost"},
    {"linearize", .help = "Linearise about the equilibrium nearest the start"},
    {"jobs", "N", "Use up to N threads for a large model; by default all", .letter = 'j'},
    {0},
};

const Command RUN_COMMAND = {
    .name = "run",
    .operands = "MODEL",
    .summary = "Simulate a model, and write the result as CSV",
    .details = "The columns are time and then the selection, by default every stock. If the\n"
               "numerics fail, the rows up to then are kept, but never replace a file: where\n"
               "out.csv exists they go to out.partial.csv.\n",
    .examples = "  patchflow run lotka_volterra\n"
                "  patchflow run lotka_volterra --set breeding.alpha=0.2 --set foxes=4\n"
                "  patchflow run four_regions --stop 200 --select '*.foxes' -o foxes.csv\n"
                "  patchflow run landscape --long --stats -o tidy.csv\n",
    .flags = {FLAGS, MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .endings = ".csv",
    .perform = perform,
};
