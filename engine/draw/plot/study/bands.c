// Many scenarios: their spread at evenly spaced times. The range is that of every row of every
// scenario. The quantiles are those of as many scenarios as fit in memory, drawn at random.
// With replicates, each of a few scenarios has bands of its own.
#include "base/random.h"
#include "draw/plot/band.h"
#include "draw/plot/study/risk.h"
#include "study/variant.h"

#include <math.h>

enum { MOST_INTERVALS = 500, VALUE_BUDGET = 8000000 }; // along the time axis; doubles kept in all
enum { MOST_CURVES = 200 };                            // of one risk

typedef struct {
    Ensemble *ensemble;
    Extent times;
    int intervals, panels;
    int groups, group_size; // of consecutive scenarios, each with its own panels
    int first_cell;         // of the group being taken
    int sample_size;        // the scenarios of a group that are kept
    Risks risks;
    Extent *ranges; // by group, then time, then panel
    double *values; // the same, then by sample
    bool overruns;  // some row lies outside the times
} Bands;

// One for each scenario. If those are many, the points of a sample count as replicates too.
static int count_groups(const Study *study) {
    int count = study->replicates ? study->scenario_count / study->replicates : 1;
    const Axis *last = count > COLOUR_COUNT ? &study->axes.items[study->axes.count - 2] : NULL;
    count /= last && last->kind == AXIS_SAMPLE ? last->level_count : 1;
    return count <= MOST_CURVES ? count : 1;
}

static void lay_out(Bands *bands) {
    const Study *study = bands->ensemble->study;
    Arena *arena = &bands->ensemble->chart->arena;
    for (int i = 0; i < study->variants.count; i++) {
        extent_add(&bands->times, study->variants.items[i]->kernel->system->run.start);
        extent_add(&bands->times, study->variants.items[i]->kernel->system->run.stop);
    }
    double every = study->variants.items[0]->kernel->system->run.every;
    double intervals = round((bands->times.high - bands->times.low) / every);
    bands->intervals = (int)fmin(fmax(intervals, 1), MOST_INTERVALS);
    int groups = count_groups(study);
    risks_init(&bands->risks, bands->ensemble, bands->times, groups);
    int room = MAX_PANELS - bands->risks.count;
    bands->panels = (int)fmin(bands->ensemble->means.count, room);
    if (bands->panels < bands->ensemble->means.count)
        figure_add_note(&bands->ensemble->chart->figure, "Some columns are left out.");
    bands->groups = groups <= COLOUR_COUNT && groups * bands->panels <= room ? groups : 1;
    bands->group_size = study->scenario_count / bands->groups;
    int cells = bands->groups * (bands->intervals + 1) * bands->panels;
    bands->sample_size = (int)fmin(bands->group_size, (double)VALUE_BUDGET / cells);
    bands->ranges = NEW_ARRAY(arena, Extent, cells);
    bands->values = NEW_ARRAY(arena, double, cells * bands->sample_size);
}

// In intervals from the start.
static double place_of(const Bands *bands, double time) {
    double span = bands->times.high - bands->times.low;
    return span > 0 ? (time - bands->times.low) / span * bands->intervals : 0;
}

// Reservoir sampling (Algorithm R in Vitter 1985, ACM TOMS 11:37): every scenario has the same
// chance of being kept in the end. Gives its place in the sample, or NONE.
static int choose_sample(const Bands *bands, int scenario) {
    int drawn = (int)(random_bits(0, (uint64_t)scenario) % (uint64_t)(scenario + 1));
    return scenario < bands->sample_size ? scenario : drawn < bands->sample_size ? drawn : NONE;
}

static void record(Bands *bands, int step, int panel, int sample, double value) {
    int cell = bands->first_cell + step * bands->panels + panel;
    extent_add(&bands->ranges[cell], value);
    if (sample != NONE)
        bands->values[cell * bands->sample_size + sample] = value;
}

typedef struct {
    double place, values[MAX_PANELS];
} Row;

// Records the times from `step` up to the later row, between the two. Gives the next step.
static int interpolate(Bands *bands, const Row *before, const Row *after, int step, int sample) {
    const double slack = 1e-6;
    for (; step <= bands->intervals && step <= after->place + slack; step++) {
        double share = (step - before->place) / (after->place - before->place);
        for (int i = 0; i < bands->panels; i++) {
            double from = before->values[i], to = after->values[i];
            record(bands, step, i, sample,
                   step >= after->place - slack ? to : from + share * (to - from));
        }
    }
    return step;
}

static void take(void *context, const Outcome *outcome) {
    Bands *bands = context;
    int sample = choose_sample(bands, outcome->scenario % bands->group_size), step = 0;
    bands->first_cell =
        outcome->scenario / bands->group_size * (bands->intervals + 1) * bands->panels;
    risks_take(&bands->risks, outcome);
    for (int i = 0; i < (bands->intervals + 1) * bands->panels; i++)
        record(bands, i / bands->panels, i % bands->panels, sample, NAN);
    Row before = {.place = NAN}, row = {0};
    for (long i = 0; i < outcome->row_count; i++, before = row) {
        row.place = place_of(bands, ensemble_row(bands->ensemble, outcome, i, row.values));
        step = interpolate(bands, &before, &row, step, sample);
        bool is_inside = row.place > -0.5 && row.place < bands->intervals + 0.5;
        bands->overruns |= !is_inside;
        for (int j = 0; is_inside && j < bands->panels; j++)
            record(bands, (int)lround(row.place), j, NONE, row.values[j]);
    }
}

static Panel *add_panel(const Bands *bands, int group, int index) {
    const Ensemble *ensemble = bands->ensemble;
    if (bands->groups == 1 && bands->risks.count == 0)
        return ensemble_add_panel(ensemble, index);
    Chart *chart = ensemble->chart;
    const char *title =
        chart_label(chart, ensemble->means.titles[index], ensemble->means.units[index]);
    if (bands->groups > 1)
        title = arena_printf(&chart->arena, "%s: %s", title,
                             ensemble_label(ensemble, group, bands->groups));
    return figure_add_panel(&chart->figure, title);
}

static void draw_panel(const Bands *bands, int group, int index) {
    Chart *chart = bands->ensemble->chart;
    Band band;
    if (!band_init(&band, trace_capacity(1), &chart->arena))
        return;
    for (int step = 0; step <= bands->intervals; step++) {
        int cell = (group * (bands->intervals + 1) + step) * bands->panels + index;
        Extent range = bands->ranges[cell];
        double levels[BAND_LEVELS], share = (double)step / bands->intervals;
        band_levels(bands->values + cell * bands->sample_size, bands->sample_size, levels);
        levels[0] = range.has_values ? range.low : NAN;
        levels[BAND_LEVELS - 1] = range.has_values ? range.high : NAN;
        band_add(&band, (1 - share) * bands->times.low + share * bands->times.high, levels);
    }
    band.hue = group;
    band.is_unlabelled = bands->groups > 1;
    band_draw(&band, &chart->figure, add_panel(bands, group, index));
}

static void add_notes(const Bands *bands) {
    Figure *figure = &bands->ensemble->chart->figure;
    const Study *study = bands->ensemble->study;
    int count = bands->group_size;
    const char *runs = count == study->replicates ? "replicates"
                       : study->replicates        ? "runs"
                                                  : "scenarios";
    if (bands->groups > 1)
        figure_add_note(figure,
                        "Bands show the range and the middle 90% and 50%, around the median.");
    figure_add_note(figure, bands->sample_size == count
                                ? arena_printf(figure->arena, "Over %d %s.", count, runs)
                                : arena_printf(figure->arena,
                                               "The range is over %d %s, and the rest over "
                                               "%d of them drawn at random.",
                                               count, runs, bands->sample_size));
    if (bands->overruns)
        figure_add_note(figure, "Some scenarios run beyond these times.");
}

// So that the groups can be compared, a column has one scale for all.
static void share_scales(const Bands *bands) {
    Chart *chart = bands->ensemble->chart;
    for (int i = 0; bands->groups > 1 && !chart->arena.failed && i < bands->panels; i++) {
        Panel *panels = chart->figure.panels + bands->risks.count + (ptrdiff_t)i * bands->groups;
        Figure row = {&chart->arena, .x = chart->figure.x, .panel_count = bands->groups};
        for (int group = 0; group < bands->groups; group++)
            row.panels[group] = panels[group];
        figure_fit(&row, chart->request->is_log, true);
        for (int group = 0; group < bands->groups; group++)
            panels[group].y = row.panels[group].y;
    }
}

pf_status ensemble_bands(Ensemble *ensemble) {
    Chart *chart = ensemble->chart;
    Bands bands = {.ensemble = ensemble};
    lay_out(&bands);
    pf_status status = ensemble_run(ensemble, true, take, &bands);
    if (status != PF_OK && status != PF_ERROR_NUMERICS)
        return status;
    risks_draw(&bands.risks);
    for (int i = 0; i < bands.panels * bands.groups; i++)
        draw_panel(&bands, i % bands.groups, i / bands.groups);
    add_notes(&bands);
    chart_set_time_axis(chart, bands.times.low, bands.times.high);
    figure_fit(&chart->figure, chart->request->is_log, false);
    share_scales(&bands);
    return status;
}
