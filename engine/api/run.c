#include "analyse/equilibria/linearise.h"
#include "api/inputs.h"
#include "api/log.h"
#include "base/processors.h"
#include "ode/times.h"
#include "report/report.h"

#include <math.h>
#include <stdlib.h>

struct pf_run {
    const pf_model *model;
    Run *run;
    Arena arena;    // for the inputs, or a kernel of its own
    double *inputs; // NULL if it is linearised
    bool has_begun, is_linearised;
};

static pf_status set_up(pf_run *run, Log *log) {
    const Kernel *kernel = run->model->input_kernel;
    if (run->is_linearised) {
        AnalysisContext analysis = {run->model->kernel, .arena = &run->arena, .log = log};
        pf_status status = linearise_compile(analysis, &kernel);
        if (status != PF_OK)
            return status;
    } else {
        if (!(run->inputs = inputs_new(run->model, &run->arena)))
            return PF_ERROR_MEMORY;
        inputs_choose(run->model, NULL, run->inputs);
    }
    if (!(run->run = run_new(kernel, log)))
        return PF_ERROR_MEMORY;
    run_set_inputs(run->run, run->inputs);
    return PF_OK;
}

static pf_status open_run(const pf_model *model, bool is_linearised, Log *log, pf_run **run) {
    if (!(*run = calloc(1, sizeof **run)))
        return api_finish(PF_ERROR_MEMORY, log);
    **run = (pf_run){.model = model, .is_linearised = is_linearised};
    pf_status status = set_up(*run, log);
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

static bool check_inputs(const pf_run *run) {
    return !run->inputs || inputs_check(run->model, run->inputs, run_log(run->run));
}

pf_status pf_run_reset(pf_run *run, const double *inputs, uint64_t seed) {
    if (run->is_linearised && inputs && run->model->request.inputs.count > 0) {
        log_error(run_log(run->run), (Location){0}, "a linearised run takes no inputs");
        log_help(run_log(run->run), "load the model with 'set', and linearise that");
        return PF_ERROR_INPUT;
    }
    run_reset(run->run);
    run_set_seed(run->run, (RunSeed){seed, run->model->system->run.seed.replicate});
    run->has_begun = false;
    if (run->inputs)
        inputs_choose(run->model, inputs, run->inputs);
    run_set_inputs(run->run, run->inputs);
    return check_inputs(run) ? PF_OK : PF_ERROR_INPUT;
}

// False if the run cannot begin.
static bool begin(pf_run *run) {
    return run->has_begun = run->has_begun || check_inputs(run);
}

pf_status pf_run_next(pf_run *run) {
    return begin(run) ? api_finish(run_next(run->run), run_log(run->run)) : PF_ERROR_INPUT;
}

// A time that misses an end of the run only by rounding, as 3 * 0.1 misses 0.3, is that end.
static double snap_to_ends(const RunSettings *settings, double time) {
    double inside = fmax(settings->start, fmin(time, settings->stop));
    return fabs(time - inside) <= times_slack(settings, inside) ? inside : time;
}

static void refuse_time(Log *log, size_t index, double time, const char *fault, double limit) {
    log_error(log, (Location){0}, "times[%zu] is %s, %s %s", index,
              number_text_digits(time, NUMBER_EXACT_DIGITS).text, fault,
              number_text_digits(limit, NUMBER_EXACT_DIGITS).text);
}

static bool check_time(const pf_run *run, const double *times, size_t index) {
    const RunSettings *settings = &run->model->system->run;
    Log *log = run_log(run->run);
    double time = snap_to_ends(settings, times[index]);
    double earliest = index > 0 ? snap_to_ends(settings, times[index - 1]) : run_time(run->run);
    if (!isfinite(time)) {
        log_error(log, (Location){0}, "times[%zu] is not a finite number", index);
    } else if (time < settings->start) {
        refuse_time(log, index, time, "before the start at", settings->start);
        log_help(log, "load the model with an earlier 'start'");
    } else if (time > settings->stop) {
        refuse_time(log, index, time, "after the stop at", settings->stop);
        log_help(log, "load the model with a later 'stop'");
    } else if (time < earliest) {
        refuse_time(log, index, time, index > 0 ? "but follows" : "but the run has reached",
                    earliest);
        log_help(log, index > 0 ? "sort the times" : "go back to the start with pf_run_reset");
    } else {
        return true;
    }
    return false;
}

static pf_status copy_row_at(pf_run *run, double time, double *row, size_t columns) {
    pf_status status = run_advance_to(run->run, snap_to_ends(&run->model->system->run, time));
    if (status != PF_OK && status != PF_DONE) // a run that is done still has its last row
        return status;
    for (size_t i = 0; i < columns; i++)
        row[i] = run_row(run->run)[i];
    return PF_OK;
}

pf_status pf_run_at(pf_run *run, const double *times, size_t count, double *rows) {
    size_t columns = pf_model_count(run->model, PF_COLUMNS), done = 0;
    bool is_good = true;
    for (size_t i = 0; is_good && i < count; i++)
        is_good = check_time(run, times, i);
    pf_status status = is_good && (count == 0 || begin(run)) ? PF_OK : PF_ERROR_INPUT;
    while (status == PF_OK && done < count) {
        status = copy_row_at(run, times[done], rows + done * columns, columns);
        done += status == PF_OK;
    }
    for (size_t i = done * columns; i < count * columns; i++)
        rows[i] = NAN;
    return api_finish(status, run_log(run->run));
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
        log_help(run_log(run->run), "a report needs a whole run: call pf_run_reset first");
        return false;
    }
    return begin(run);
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
