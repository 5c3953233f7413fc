#include "api/inputs.h"
#include "api/log.h"
#include "api/plot.h"
#include "api/result.h"

#include <stdlib.h>

static pf_status follow(const pf_model *model, AnalysisContext analysis, Scan *scan) {
    ScanRange over = model->request.over;
    if (!over.path.text) {
        log_error(analysis.log, (Location){0}, "a scan needs a parameter to vary");
        log_help(analysis.log, "load the model with the option 'over', as in K=0.5:6");
        return PF_ERROR_INPUT;
    }
    return scan_follow(analysis, over.path, over.from, over.to, scan);
}

static pf_status analyse(const pf_model *model, AnalysisContext analysis, pf_result *result) {
    switch (result->kind) {
    case RESULT_EQUILIBRIA: return equilibria_find(analysis, &result->equilibria);
    case RESULT_SCAN: return follow(model, analysis, &result->scan);
    default: return lyapunov_find(analysis, !model->request.overrides.run.stop, &result->lyapunov);
    }
}

static pf_status take_inputs(const pf_model *model, const double *given,
                             AnalysisContext *analysis) {
    double *values = inputs_new(model, analysis->arena);
    if (!values)
        return PF_ERROR_MEMORY;
    inputs_choose(model, given, values);
    analysis->kernel = model->input_kernel;
    analysis->inputs = values;
    return inputs_check(model, values, analysis->log) ? PF_OK : PF_ERROR_INPUT;
}

static pf_status find(ResultKind kind, const pf_model *model, const double *inputs, Log *log,
                      pf_progress *progress, void *context, pf_result **result) {
    pf_result *made = *result = calloc(1, sizeof *made);
    if (!made)
        return api_finish(PF_ERROR_MEMORY, log);
    made->kind = kind;
    AnalysisContext analysis = {model->kernel, NULL, &made->arena, log, progress, context};
    pf_status status = inputs ? take_inputs(model, inputs, &analysis) : PF_OK;
    if (status == PF_OK)
        status = analyse(model, analysis, made);
    if (status == PF_OK && made->arena.failed)
        status = PF_ERROR_MEMORY;
    if (status != PF_OK) {
        pf_result_free(made);
        *result = NULL;
    }
    return api_finish(status, log);
}

pf_status pf_find_equilibria(const pf_model *model, const double *inputs, pf_log *log,
                             pf_progress *progress, void *context, pf_result **result) {
    return find(RESULT_EQUILIBRIA, model, inputs, log, progress, context, result);
}

pf_status pf_find_scan(const pf_model *model, const double *inputs, pf_log *log,
                       pf_progress *progress, void *context, pf_result **result) {
    return find(RESULT_SCAN, model, inputs, log, progress, context, result);
}

pf_status pf_find_lyapunov(const pf_model *model, const double *inputs, pf_log *log,
                           pf_progress *progress, void *context, pf_result **result) {
    return find(RESULT_LYAPUNOV, model, inputs, log, progress, context, result);
}

void pf_result_free(pf_result *result) {
    if (result)
        arena_free(&result->arena);
    free(result);
}

pf_status pf_write_result(const pf_result *result, pf_format format, pf_log *log, pf_writer *write,
                          void *context) {
    Out out = out_open(write, context);
    switch (result->kind) {
    case RESULT_EQUILIBRIA: report_equilibria(&out, &result->equilibria, format); break;
    case RESULT_SCAN: report_scan(&out, &result->scan, format); break;
    case RESULT_LYAPUNOV: report_lyapunov(&out, &result->lyapunov, format); break;
    }
    return api_finish(out_close(&out), log);
}

static pf_status find_and_write(ResultKind kind, const pf_model *model, pf_format format, Log *log,
                                pf_progress *progress, pf_writer *write, void *context) {
    pf_result *result;
    pf_status status = find(kind, model, NULL, log, progress, context, &result);
    if (result)
        status = pf_write_result(result, format, log, write, context);
    pf_result_free(result);
    return status;
}

pf_status pf_write_equilibria(const pf_model *model, pf_format format, pf_log *log,
                              pf_progress *progress, pf_writer *write, void *context) {
    return find_and_write(RESULT_EQUILIBRIA, model, format, log, progress, write, context);
}

pf_status pf_write_scan(const pf_model *model, pf_format format, pf_log *log, pf_progress *progress,
                        pf_writer *write, void *context) {
    return find_and_write(RESULT_SCAN, model, format, log, progress, write, context);
}

pf_status pf_write_lyapunov(const pf_model *model, pf_format format, pf_log *log,
                            pf_progress *progress, pf_writer *write, void *context) {
    return find_and_write(RESULT_LYAPUNOV, model, format, log, progress, write, context);
}

pf_status pf_write_scan_plot(const pf_model *model, const pf_plot *plot, pf_log *log,
                             pf_writer *write, void *context) {
    pf_result *result;
    pf_status status =
        pf_find_scan(model, NULL, log, plot->request.progress, plot->request.context, &result);
    if (!result)
        return status;
    Out out = out_open(write, context);
    plot_scan(&out, &result->scan, &model->request.overrides, &plot->request, log);
    pf_result_free(result);
    return api_finish(out_close(&out), log);
}
