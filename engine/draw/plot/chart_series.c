// Time series: lines in one panel or several, and bands where there are too many to tell apart.
#include "draw/plot/band.h"
#include "draw/plot/chart.h"
#include "draw/plot/grouping.h"
#include "draw/plot/sampling.h"

#include <math.h>
#include <string.h>

// Rows are added between the model's own, so that curves are smooth and jumps upright. The
// budget is of rows times values in a row.
static const double FEWEST_ROWS = 200, MOST_ROWS = 20000, VALUE_BUDGET = 2e6;
// A line that stays below this share of the panel's height could not be read.
static const double SQUASHED = 0.02;

enum { MOST_UNITS = 4 }; // that an axis lists

// The columns of one panel.
typedef struct {
    IntList columns;
    Trace *traces; // one for each, or NULL for a band
    Band band;
} PanelSeries;

typedef struct {
    Chart *chart;
    const System *system;
    Grouping grouping;
    PanelSeries groups[MAX_PANELS];
    int group_count;
    double *scratch; // a value for each column
    Extent times;
} Series;

static void prepare_group(Series *series, PanelSeries *group) {
    Arena *arena = &series->chart->arena;
    int capacity = trace_capacity(series->group_count);
    if (series->grouping.lines == BY_NOTHING && group->columns.count > 1) {
        band_init(&group->band, capacity, arena);
        return;
    }
    group->traces = NEW_ARRAY(arena, Trace, group->columns.count);
    for (int i = 0; group->traces && i < group->columns.count; i++)
        trace_init(&group->traces[i], capacity, series->chart->request->is_log, arena);
}

static bool prepare(Series *series) {
    Arena *arena = &series->chart->arena;
    if (!grouping_choose(&series->grouping, series->system, arena))
        return false;
    const Partition *panels = &series->grouping.partitions[series->grouping.panels];
    series->group_count = panels->count;
    series->scratch = NEW_ARRAY(arena, double, series->system->columns.count);
    for (int i = 0; i < series->system->columns.count; i++)
        (void)LIST_PUSH(arena, &series->groups[panels->groups[i]].columns, i);
    for (int i = 0; i < series->group_count; i++)
        prepare_group(series, &series->groups[i]);
    return !arena->failed;
}

static void take_band(Series *series, PanelSeries *group, double time, const double *row) {
    double levels[BAND_LEVELS];
    for (int i = 0; i < group->columns.count; i++)
        series->scratch[i] = row[group->columns.items[i]];
    band_levels(series->scratch, group->columns.count, levels);
    band_add(&group->band, time, levels);
}

static bool take_row(void *context, double time, const double *row) {
    Series *series = context;
    extent_add(&series->times, time);
    for (PanelSeries *group = series->groups; group < series->groups + series->group_count;
         group++) {
        if (!group->traces)
            take_band(series, group, time, row);
        for (int i = 0; group->traces && i < group->columns.count; i++)
            trace_add(&group->traces[i], time, row[group->columns.items[i]]);
    }
    return true;
}

// Lines that share the only panel get one each if they are of very different sizes.
static void split_if_squashed(Series *series) {
    PanelSeries all = series->groups[0];
    if (series->grouping.lines != BY_NAME || series->chart->request->is_log)
        return;
    Extent sizes = {0};
    for (int i = 0; i < all.columns.count; i++)
        extent_add(&sizes, fmax(fabs(all.traces[i].extent.low), fabs(all.traces[i].extent.high)));
    if (sizes.lowest_positive >= SQUASHED * sizes.high)
        return;
    series->grouping.panels = BY_NAME;
    series->grouping.lines = BY_NOTHING;
    series->group_count = all.columns.count;
    for (int i = 0; i < all.columns.count; i++)
        series->groups[i] =
            (PanelSeries){.columns = {all.columns.items + i, 1, 1}, .traces = all.traces + i};
}

static const char *unit_of(const Series *series, int column) {
    return chart_unit(series->system, series->system->columns.items[column]);
}

// The unit that the columns of a group have in common, or NULL.
static const char *common_unit(const Series *series, Criterion by, int group) {
    const char *common = NULL;
    for (int i = 0; i < series->system->columns.count; i++) {
        if (series->grouping.partitions[by].groups[i] != group)
            continue;
        const char *unit = unit_of(series, i);
        if (!unit || (common && strcmp(unit, common) != 0))
            return NULL;
        common = unit;
    }
    return common;
}

// As wolves does wolf.
static bool spells_unit(const char *name, const char *unit) {
    const char *dot = strrchr(name, '.');
    size_t length = strlen(unit);
    return length >= 3 && strncmp(dot ? dot + 1 : name, unit, length - (length > 3)) == 0;
}

// With its unit, unless the axis or the name itself gives that.
static const char *name_group(const Series *series, Criterion by, int group) {
    const char *name = series->grouping.partitions[by].names[group];
    const char *unit = common_unit(series, BY_NOTHING, 0) ? NULL : common_unit(series, by, group);
    name = *name ? name : by == BY_REGION ? "whole model" : "all";
    return chart_label(series->chart, name, unit && !spells_unit(name, unit) ? unit : NULL);
}

// NULL unless every column has a unit, and they are few.
static const char *list_units(const Series *series) {
    Partition units = {0};
    for (int i = 0; i < series->system->columns.count; i++) {
        const char *unit = unit_of(series, i);
        if (!unit || partition_add(&units, unit, &series->chart->arena) >= MOST_UNITS)
            return NULL;
    }
    Text list = {0};
    for (int i = 0; i < units.count; i++)
        text_printf(&list, "%s%s", i ? ", " : "", units.names[i]);
    return text_keep(&list, &series->chart->arena);
}

static const char *name_axis(const Series *series) {
    const Partition *by = series->grouping.partitions;
    const char *name = "amount";
    for (int i = 0; i < series->system->columns.count; i++)
        name = series->system->columns.items[i].quantity->kind == MEMBER_STOCK ? name : "value";
    if (by[BY_NAME].count == 1 || by[BY_KIND].count == 1)
        name = by[by[BY_NAME].count == 1 ? BY_NAME : BY_KIND].names[0];
    return chart_label(series->chart, name, list_units(series));
}

static void draw_group(const Series *series, int index) {
    const Grouping *grouping = &series->grouping;
    const PanelSeries *group = &series->groups[index];
    Chart *chart = series->chart;
    const char *title = name_group(series, grouping->panels, index);
    Panel *panel = figure_add_panel(&chart->figure, series->group_count > 1 ? title : NULL);
    if (!group->traces) {
        panel->title = arena_printf(&chart->arena, "%s: %d series", title, group->columns.count);
        band_draw(&group->band, &chart->figure, panel);
        return;
    }
    const Partition *lines = &grouping->partitions[grouping->lines];
    for (int i = 0; i < group->columns.count; i++) {
        int line = lines->groups[group->columns.items[i]];
        chart_add_trace(chart, panel, &group->traces[i], colour_nth(line),
                        lines->count > 1 ? name_group(series, grouping->lines, line) : NULL);
    }
}

static double spacing_of(const Chart *chart) {
    const System *system = chart->analysis.kernel->system;
    if (chart->overrides && chart->overrides->run.every)
        return system->run.every;
    int size = system->columns.count + system->stock_count;
    return sampling_spacing(&system->run, fmin(fmax(VALUE_BUDGET / size, FEWEST_ROWS), MOST_ROWS));
}

pf_status chart_series(Chart *chart) {
    Series series = {.chart = chart, .system = chart->analysis.kernel->system};
    if (!prepare(&series))
        return PF_ERROR_MEMORY;
    Sampling sampling = {spacing_of(chart), .take = take_row, .context = &series};
    if (sampling.every == series.system->run.every)
        sampling.period = series.system->run.period;
    pf_status status = sampling_run(chart->analysis, sampling);
    if (!series.times.has_values)
        return status;
    split_if_squashed(&series);
    for (int i = 0; i < series.group_count; i++)
        draw_group(&series, i);
    chart_set_time_axis(chart, series.times.low, series.times.high);
    chart->figure.y_title = name_axis(&series);
    figure_fit(&chart->figure, chart->request->is_log,
               series.grouping.panels == BY_REGION || common_unit(&series, BY_NOTHING, 0) ||
                   series.grouping.partitions[BY_KIND].count == 1);
    chart_note_failure(chart, status, series.times.high);
    return status;
}
