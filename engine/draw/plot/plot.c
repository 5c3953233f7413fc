#include "draw/plot/chart.h"

static pf_status compose(Chart *chart) {
    const PlotRequest *request = chart->request;
    const System *system = chart->analysis.kernel->system;
    if (request->phase[0].text)
        return chart_phase(chart);
    if (system->columns.count == 0) {
        log_error(chart->analysis.log, system->top->name.at, "the model has no stocks to plot");
        log_help(chart->analysis.log, "choose variables or flows with --select");
        return PF_ERROR_INPUT;
    }
    if (request->map_count > 0 || (!request->wants_series && chart_suits_map(system)))
        return chart_map(chart);
    return chart_series(chart);
}

void plot_model(Out *out, const Kernel *kernel, const Overrides *overrides,
                const PlotRequest *request, Log *log) {
    Chart chart;
    chart_open(&chart, kernel, overrides, request, log);
    chart_head(&chart, kernel->system->top->name.text, kernel->system->top->doc);
    chart_close(&chart, out, compose(&chart));
}
