#include "cli/fit_job.h"

static Status report_fit(Job *job) {
    pf_fit *fit = NULL;
    pf_status status = fit_job_run(job, true, &fit);
    if (status == PF_OK)
        status = pf_write_fit_report(fit, job_write, job);
    pf_fit_free(fit);
    return job_finish(job, status);
}

// The model's warnings stay in the log, for the page to quote.
static Status perform(Job *job) {
    const Arguments *arguments = &job->arguments;
    const char *name = arguments->operands[0];
    if (pf_is_fit(name, arguments->options))
        return report_fit(job);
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
               "equilibria, and the command and files to make it again. It needs no other file.\n"
               "The page of a fit has its estimates, plots, profiles and correlations.\n",
    .examples = "  patchflow report lotka_volterra -o report.html\n"
                "  patchflow report four_regions --set fox_mu=0.05 --stop 200 -o calm.html\n",
    .flags = {MODEL_FLAGS, STEP_FLAGS, LOOKUP_FLAGS},
    .endings = ".html or .htm",
    .perform = perform,
};
