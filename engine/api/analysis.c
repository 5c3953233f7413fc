#include "analyse/continuation/scan.h"
#include "analyse/lyapunov/lyapunov.h"
#include "api/log.h"
#include "api/model.h"
#include "api/plot.h"

static AnalysisContext analysis_of(const pf_model *model, Out *out, Log *log, pf_progress *progress,
                                   void *context) {
    return (AnalysisContext){model->kernel, NULL, &out->arena, log, progress, context};
}

static bool succeeds(Out *out, pf_status status) {
    out_fail(out, status);
    return status == PF_OK;
}

pf_status pf_write_equilibria(const pf_model *model, pf_format format, pf_log *log,
                              pf_progress *progress, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    Equilibria found;
    if (succeeds(&out, equilibria_find(analysis_of(model, &out, log, progress, context), &found)))
        report_equilibria(&out, &found, format);
    return api_finish(out_close(&out), log);
}

static pf_status follow(const pf_model *model, AnalysisContext analysis, Scan *scan) {
    ScanRange over = model->request.over;
    if (!over.path.text) {
        log_error(analysis.log, (Location){0}, "a scan needs a parameter to vary");
        log_help(analysis.log, "load the model with the option 'over', as in K=0.5:6");
        return PF_ERROR_INPUT;
    }
    return scan_follow(analysis, over.path, over.from, over.to, scan);
}

pf_status pf_write_scan(const pf_model *model, pf_format format, pf_log *log, pf_progress *progress,
                        pf_writer *write, void *context) {
    Out out = out_open(write, context);
    Scan scan;
    if (succeeds(&out, follow(model, analysis_of(model, &out, log, progress, context), &scan)))
        report_scan(&out, &scan, format);
    return api_finish(out_close(&out), log);
}

pf_status pf_write_scan_plot(const pf_model *model, const pf_plot *plot, pf_log *log,
                             pf_writer *write, void *context) {
    Out out = out_open(write, context);
    AnalysisContext analysis =
        analysis_of(model, &out, log, plot->request.progress, plot->request.context);
    Scan scan;
    if (succeeds(&out, follow(model, analysis, &scan)))
        plot_scan(&out, &scan, &model->request.overrides, &plot->request, log);
    return api_finish(out_close(&out), log);
}

pf_status pf_write_lyapunov(const pf_model *model, pf_format format, pf_log *log,
                            pf_progress *progress, pf_writer *write, void *context) {
    Out out = out_open(write, context);
    AnalysisContext analysis = analysis_of(model, &out, log, progress, context);
    Lyapunov found;
    if (succeeds(&out, lyapunov_find(analysis, !model->request.overrides.run.stop, &found)))
        report_lyapunov(&out, &found, format);
    return api_finish(out_close(&out), log);
}
