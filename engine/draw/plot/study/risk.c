#include "draw/plot/study/risk.h"

#include <math.h>

enum { INTERVALS = 500 }; // along the time axis, at whose ends a curve is exact

void risks_init(Risks *risks, const Ensemble *ensemble, Extent times, int groups) {
    const Study *study = ensemble->study;
    Chart *chart = ensemble->chart;
    *risks = (Risks){ensemble, times, .groups = groups};
    for (int i = 0; study->replicates && i < study->overrides.metrics.count; i++) {
        if (study->overrides.metrics.items[i].kind != METRIC_FIRST)
            continue;
        if (risks->count < MOST_RISKS)
            risks->metrics[risks->count++] = i;
        else
            figure_add_note(&chart->figure, "Further risks are left out.");
    }
    risks->runs = NEW_ARRAY(&chart->arena, int, groups);
    risks->counts = NEW_ARRAY(&chart->arena, int, risks->count *groups *(INTERVALS + 1));
}

static int *counts_of(const Risks *risks, int risk, int group) {
    return risks->counts + (size_t)(risk * risks->groups + group) * (INTERVALS + 1);
}

void risks_take(Risks *risks, const Outcome *outcome) {
    if (outcome->status != PF_OK)
        return;
    int group = outcome->scenario / (risks->ensemble->study->scenario_count / risks->groups);
    double span = risks->times.high - risks->times.low;
    risks->runs[group]++;
    for (int i = 0; i < risks->count; i++) {
        double time = outcome->metrics[risks->metrics[i]];
        double place =
            time > risks->times.low ? ceil((time - risks->times.low) / span * INTERVALS) : 0;
        if (!isnan(time) && place <= INTERVALS)
            counts_of(risks, i, group)[(int)place]++;
    }
}

static void draw_curve(const Risks *risks, Panel *panel, int risk, int group) {
    Figure *figure = &risks->ensemble->chart->figure;
    bool is_named = risks->groups <= COLOUR_COUNT;
    Mark line = {MARK_LINE, .pen = {.colour = colour_nth(is_named ? group : 0),
                                    .width = is_named ? 1.8 : 0.7}};
    if (is_named && risks->groups > 1)
        line.label = ensemble_label(risks->ensemble, group, risks->groups);
    for (int step = 0, count = 0; risks->runs[group] > 0 && step <= INTERVALS; step++) {
        double share = (double)step / INTERVALS;
        count += counts_of(risks, risk, group)[step];
        figure_add_point(figure, &line, (1 - share) * risks->times.low + share * risks->times.high,
                         (double)count / risks->runs[group]);
    }
    figure_add_mark(figure, panel, line);
}

void risks_draw(const Risks *risks) {
    Chart *chart = risks->ensemble->chart;
    for (int i = 0; i < risks->count; i++) {
        const char *name = risks->ensemble->study->metrics.items[risks->metrics[i]];
        Panel *panel = figure_add_panel(&chart->figure,
                                        arena_printf(&chart->arena, "cumulative risk: %s", name));
        for (int group = 0; group < risks->groups; group++)
            draw_curve(risks, panel, i, group);
    }
}
