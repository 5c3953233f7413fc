#include "cli/job.h"
#include "cli/say.h"

#include <strings.h>

// A page under such a name would be taken for a broken file.
static bool names_another_format(const char *ending) {
    static const char *const ENDINGS[] = {".pdf", ".svg", ".png", ".csv", ".json", ".md", ".docx"};
    for (size_t i = 0; i < sizeof ENDINGS / sizeof *ENDINGS; i++)
        if (strcasecmp(ending, ENDINGS[i]) == 0) {
            say_error("a report is an HTML page, and cannot be written as %s", ending);
            say_help("name it .html; a browser can print it to PDF");
            return true;
        }
    return false;
}

// The model's warnings stay in the log, for the page to quote.
static Status perform(Job *job) {
    const Arguments *arguments = &job->arguments;
    if (names_another_format(arguments_output_ending(arguments)))
        return STATUS_USAGE;
    const char *name = arguments->operands[0];
    job->writes_rows = true;
    pf_status status = pf_model_load(name, arguments->options, job->log, &job->model);
    if (status == PF_OK)
        status = job_open(job);
    if (status == PF_OK)
        status = pf_write_report(job->model, name, job->log, job_write, job);
    return job_finish(job, status);
}

const Command REPORT_COMMAND = {
    .name = "report",
    .operands = "MODEL",
    .summary = "Write one HTML page that shows a model and what it does",
    .details = "The page has the doc, diagram, plots, equations, parameters, ledger and\n"
               "equilibria, and the command and files to make it again. It needs no other file.\n",
    .examples = "  patchflow report lotka_volterra -o report.html\n"
                "  patchflow report four_regions --set fox_mu=0.05 --stop 200 -o calm.html\n",
    .flags = {MODEL_FLAGS, LOOKUP_FLAGS},
    .perform = perform,
};
