#include "api/fit.h"

#include "api/log.h"
#include "api/options.h"
#include "api/plot.h"
#include "api/study.h"
#include "base/processors.h"
#include "draw/fit/fit_plot.h"
#include "fit/decision/decision.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

enum { MOST_STARTS = 100000, MOST_CHAINS = 100, FEWEST_DRAWS = 10, MOST_DRAWS = 1000000 };
enum { DEFAULT_DRAWS = 1000 };

static pf_status build(pf_fit *fit, const char *name, const pf_options *options, Log *log) {
    fit->fit = (Fit){&fit->problem, .log = log};
    fit->request = options_request(options, &fit->arena, log);
    if (fit->request.inputs.count > 0) {
        log_error(log, fit->request.inputs.items[0].at, "a fit takes no inputs");
        log_help(log, "put this in the fit's 'estimate'");
        return PF_ERROR_INPUT;
    }
    Loader *loader = options_loader(&fit->request, &fit->arena, log);
    if (!loader)
        return fit->arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT;
    return fit_problem_load(&fit->problem, loader, name, &fit->request.overrides);
}

pf_status pf_fit_load(const char *name, const pf_options *options, pf_log *log, pf_fit **fit) {
    *fit = calloc(1, sizeof **fit);
    pf_status status = *fit ? build(*fit, name, options, log) : PF_ERROR_MEMORY;
    if (status != PF_OK) {
        pf_fit_free(*fit);
        *fit = NULL;
    }
    return api_finish(status, log);
}

void pf_fit_free(pf_fit *fit) {
    if (!fit)
        return;
    arena_free(&fit->fit.arena);
    arena_free(&fit->arena);
    free(fit);
}

const char *pf_fit_file(const pf_fit *fit, size_t index) {
    return index < INT_MAX ? loader_file(fit->problem.file.loader, (int)index) : NULL;
}

static bool is_within(const char *what, int64_t value, int least, int most, Log *log) {
    bool is = value == 0 || (value >= least && value <= most);
    if (!is)
        log_error(log, (Location){0}, "the number of %s must be from %d to %d, not %" PRId64, what,
                  least, most, value);
    return is;
}

static bool set_up_tasks(const pf_search *search, Tasks *tasks, Log *log) {
    tasks->jobs = search->jobs ? (int)search->jobs : processors_count();
    tasks->progress = search->progress;
    tasks->context = search->context;
    return is_within("jobs", search->jobs, 1, MAX_PROCESSORS, log) &&
           is_within("starts", search->starts, 1, MOST_STARTS, log) &&
           is_within("chains", search->chains, 1, MOST_CHAINS, log) &&
           is_within("draws", search->draws, FEWEST_DRAWS, MOST_DRAWS, log);
}

static pf_status refuse(const pf_fit *fit, const char *fault) {
    log_error(fit->fit.log, (Location){0}, "%s", fault);
    return PF_ERROR_INPUT;
}

pf_status pf_fit_join(pf_fit *fit, int rank, int size, pf_sender *send, pf_receiver *receive,
                      void *context) {
    if (rank < 0 || rank >= size)
        return refuse(fit, "a rank must be at least 0, and less than the number of ranks");
    fit->fit.ranks = (Communicator){rank, size, send, receive, context};
    return PF_OK;
}

pf_status pf_fit_run(pf_fit *fit, const pf_search *search) {
    if (fit->has_run)
        return refuse(fit, "this fit has already been run");
    if (!set_up_tasks(search, &fit->fit.tasks, fit->fit.log))
        return PF_ERROR_INPUT;
    fit->has_run = true;
    fit->fit.settings =
        (FitSettings){(int)search->starts, search->seed, search->profiles, (int)search->chains,
                      search->draws ? (int)search->draws : DEFAULT_DRAWS};
    return api_finish(fit_run(&fit->fit), fit->fit.log);
}

bool pf_fit_has_estimates(const pf_fit *fit) {
    return fit->fit.values != NULL;
}

static pf_status refuse_early(const pf_fit *fit) {
    return refuse(fit, "this fit has no such result yet");
}

pf_status pf_write_fit(const pf_fit *fit, pf_format format, pf_writer *write, void *context) {
    if (!fit->fit.values)
        return refuse_early(fit);
    Out out = out_open(write, context);
    fit_write(&fit->fit, format, &out);
    return api_finish(out_close(&out), fit->fit.log);
}

pf_status pf_write_posterior(const pf_fit *fit, pf_writer *write, void *context) {
    if (!fit->fit.draws)
        return refuse_early(fit);
    Out out = out_open(write, context);
    fit_write_draws(&fit->fit, &out);
    return api_finish(out_close(&out), fit->fit.log);
}

pf_status pf_write_fitted_model(const pf_fit *fit, const char *path, pf_writer *write,
                                void *context) {
    if (!fit->fit.values)
        return refuse_early(fit);
    Out out = out_open(write, context);
    fit_write_model(&fit->fit, path, &out);
    return api_finish(out_close(&out), fit->fit.log);
}

pf_status pf_write_fit_plot(const pf_fit *fit, const pf_plot *plot, pf_writer *write,
                            void *context) {
    if (!fit->fit.values)
        return refuse_early(fit);
    if (plot->request.phase[0].text || plot->request.map_count > 0)
        return refuse(fit,
                      "a fit has no phase plane or maps; draw those of the model from 'fit -o'");
    Out out = out_open(write, context);
    fit_plot_data(&out, &fit->fit, &plot->request);
    return api_finish(out_close(&out), fit->fit.log);
}

pf_status pf_write_fit_report(const pf_fit *fit, pf_writer *write, void *context) {
    if (!fit->fit.values)
        return refuse_early(fit);
    Out out = out_open(write, context);
    fit_page_write(&out, &fit->fit);
    return api_finish(out_close(&out), fit->fit.log);
}

pf_status pf_write_optimum(const pf_study *study, const pf_search *search, pf_format format,
                           pf_log *log, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    Tasks tasks = {0};
    Decision decision;
    if (set_up_tasks(search, &tasks, log) &&
        decision_read(&decision, study->study, &out.arena, log))
        decision_optimise(&decision, &tasks, (int)search->starts, search->seed, format, &out, log);
    else
        out_fail(&out, out.arena.failed ? PF_ERROR_MEMORY : PF_ERROR_INPUT);
    return api_finish(out_close(&out), log);
}
