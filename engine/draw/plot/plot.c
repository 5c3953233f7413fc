#include "draw/plot/chart.h"
#include "read/date.h"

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

static pf_status place_dates(Chart *chart, PlotRequest *request) {
    const Calendar *calendar = &chart->analysis.kernel->system->run.calendar;
    DateText first = date_text(request->map_times[0], false);
    if (!date_check_calendar(calendar, (Word){first.text, request->map_at}, chart->analysis.log))
        return PF_ERROR_INPUT;
    double *times = NEW_ARRAY(&chart->arena, double, request->map_count);
    for (int i = 0; times && i < request->map_count; i++)
        times[i] = calendar_time(calendar, request->map_times[i]);
    request->map_times = times;
    return times ? PF_OK : PF_ERROR_MEMORY;
}

void plot_model(Out *out, const Kernel *kernel, const Overrides *overrides,
                const PlotRequest *request, Log *log) {
    Chart chart;
    PlotRequest timed = *request;
    chart_open(&chart, kernel, overrides, &timed, log);
    chart_head(&chart, kernel->system->top->name.text, kernel->system->top->doc);
    pf_status status = timed.maps_dates ? place_dates(&chart, &timed) : PF_OK;
    chart_close(&chart, out, status == PF_OK ? compose(&chart) : status);
}
