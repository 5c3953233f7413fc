// A few scenarios: a line for each, in a panel for each column.
#include "draw/plot/study/ensemble.h"

#include <math.h>

typedef struct {
    Ensemble *ensemble;
    Trace traces[COLOUR_COUNT][MAX_PANELS];
    Extent times;
} Overlay;

static void take(void *context, const Outcome *outcome) {
    Overlay *overlay = context;
    Trace *traces = overlay->traces[outcome->scenario];
    for (long row = 0; row < outcome->row_count; row++) {
        double values[MAX_PANELS], time = ensemble_row(overlay->ensemble, outcome, row, values);
        extent_add(&overlay->times, time);
        for (int i = 0; i < overlay->ensemble->means.count; i++)
            trace_add(&traces[i], time, values[i]);
    }
}

pf_status ensemble_overlay(Ensemble *ensemble) {
    Chart *chart = ensemble->chart;
    Overlay overlay = {.ensemble = ensemble};
    int panels = ensemble->means.count, scenarios = ensemble->study->scenario_count;
    for (int i = 0; i < panels * scenarios; i++)
        trace_init(&overlay.traces[i / panels][i % panels], trace_capacity(panels),
                   chart->request->is_log, &chart->arena);
    pf_status status = ensemble_run(ensemble, true, take, &overlay);
    for (int i = 0; i < panels && overlay.times.has_values; i++) {
        Panel *panel = ensemble_add_panel(ensemble, i);
        for (int j = 0; j < scenarios; j++)
            chart_add_trace(chart, panel, &overlay.traces[j][i], colour_nth(j),
                            ensemble_label(ensemble, j, scenarios));
    }
    chart_set_time_axis(chart, overlay.times.low, overlay.times.high);
    figure_fit(&chart->figure, chart->request->is_log, false);
    return status;
}
