#include "analyse/equilibria/linearise.h"
#include "api/log.h"
#include "api/model.h"
#include "base/processors.h"
#include "report/report.h"

#include <stdlib.h>

struct pf_run {
    Run *run;
    Arena arena; // for a kernel of its own
    bool has_begun, is_linearised;
};

static pf_status open_run(const pf_model *model, bool is_linearised, Log *log, pf_run **run) {
    if (!(*run = calloc(1, sizeof **run)))
        return api_finish(PF_ERROR_MEMORY, log);
    const Kernel *kernel = model->kernel;
    AnalysisContext analysis = {kernel, .arena = &(*run)->arena, .log = log};
    pf_status status = is_linearised ? linearise_compile(analysis, &kernel) : PF_OK;
    (*run)->is_linearised = is_linearised;
    if (status == PF_OK && !((*run)->run = run_new(kernel, log)))
        status = PF_ERROR_MEMORY;
    if (status != PF_OK) {
        pf_run_free(*run);
        *run = NULL;
    }
    return api_finish(status, log);
}

pf_status pf_run_new(const pf_model *model, pf_log *log, pf_run **run) {
    return open_run(model, false, log, run);
}

pf_status pf_run_new_linearized(const pf_model *model, pf_log *log, pf_run **run) {
    return open_run(model, true, log, run);
}

void pf_run_free(pf_run *run) {
    if (!run)
        return;
    run_free(run->run);
    arena_free(&run->arena);
    free(run);
}

pf_status pf_run_next(pf_run *run) {
    run->has_begun = true;
    return api_finish(run_next(run->run), run_log(run->run));
}

double pf_run_time(const pf_run *run) {
    return run_time(run->run);
}

const double *pf_run_values(const pf_run *run) {
    return run_row(run->run);
}

void pf_run_watch(pf_run *run, pf_progress *progress, void *context) {
    run_watch(run->run, progress, context);
}

void pf_run_set_jobs(pf_run *run, int jobs) {
    run_set_threads(run->run, jobs > 0 ? jobs : processors_count());
}

// A report of part of a run would pass for one of all of it.
static bool begin_report(pf_run *run) {
    if (run->has_begun) {
        log_error(run_log(run->run), (Location){0}, "this run has already begun");
        log_help(run_log(run->run), "a report needs a whole run: make another with pf_run_new");
        return false;
    }
    run->has_begun = true;
    return true;
}

pf_status pf_write_csv(pf_run *run, pf_layout layout, pf_writer *write, void *context) {
    if (!begin_report(run))
        return PF_ERROR_INPUT;
    Out out = out_open(write, context);
    report_rows(&out, run->run, layout);
    return api_finish(out_close(&out), run_log(run->run));
}

pf_status pf_write_ledger(pf_run *run, pf_format format, pf_writer *write, void *context) {
    if (run->is_linearised) {
        log_error(run_log(run->run), (Location){0}, "a linearised run has no ledger");
        return PF_ERROR_INPUT;
    }
    if (!begin_report(run))
        return PF_ERROR_INPUT;
    Out out = out_open(write, context);
    report_ledger(&out, run->run, format);
    return api_finish(out_close(&out), run_log(run->run));
}

pf_status pf_write_stats(const pf_run *run, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    report_stats(&out, run_stats(run->run));
    return api_finish(out_close(&out), run_log(run->run));
}
