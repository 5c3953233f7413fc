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

static bool is_named(const Axis *axis) {
    return axis->kind == AXIS_NAMED ||
           (axis->kind == AXIS_TABLE && axis->table.name_column != NONE);
}

// Its name, and the values that the name does not stand for.
static const char *label_of(const Ensemble *ensemble, int scenario) {
    const Study *study = ensemble->study;
    Choice *choices = NEW_ARRAY(&ensemble->chart->arena, Choice, study->factors.count);
    int count = choices ? scenario_choices(study, scenario, choices) : 0;
    Text label = {0};
    scenario_name(study, scenario, &label);
    for (int i = 0; i < count; i++) {
        const Factor *factor = &study->factors.items[choices[i].factor];
        NumberText number = number_text(choices[i].number);
        if (!is_named(&study->axes.items[factor->axis]))
            text_printf(&label, "%s%s = %s", label.length ? ", " : "", factor->heading,
                        isnan(choices[i].number) ? choices[i].text.text : number.text);
    }
    if (label.length == 0)
        text_printf(&label, "scenario %d", scenario + 1);
    return text_keep(&label, &ensemble->chart->arena);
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
                            label_of(ensemble, j));
    }
    chart_set_time_axis(chart, overlay.times.low, overlay.times.high);
    figure_fit(&chart->figure, chart->request->is_log, false);
    return status;
}
