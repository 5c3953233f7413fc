// A sweep of two parameters: a heat map for each metric.
#include "draw/figure/text_metrics.h"
#include "draw/plot/map_grid.h"
#include "draw/plot/study/ensemble.h"
#include "linalg/arrays.h"

#include <math.h>

enum { TILE_BUDGET = 100000, MOST_LISTED = 6 }; // tiles in all; values that get a tick each

// One side of the maps.
typedef struct {
    int axis;
    int tiles, levels_each;
} Sweep;

typedef struct {
    Ensemble *ensemble;
    Sweep x, y;
    double *values[MAX_PANELS]; // for each tile
    Extent extents[MAX_PANELS];
    bool has_blanks;
} Heat;

static Sweep sweep_along(const Ensemble *ensemble, int axis) {
    double levels = ensemble->study->axes.items[axis].level_count;
    double each = ceil(levels / floor(sqrt((double)TILE_BUDGET / ensemble->means.count)));
    return (Sweep){axis, (int)ceil(levels / each), (int)each};
}

// Whether its values are listed along the axis, rather than lying on a scale.
static bool is_listed(const Axis *axis) {
    return axis->kind == AXIS_LIST || axis->level_count <= MOST_LISTED ||
           fabs(axis->range.to - axis->range.from) <= 1e-9 * fabs(axis->range.to) ||
           (axis->range.is_log && axis->range.to <= 0);
}

// A falling range is turned round, since a scale rises.
static int tile_of(const Study *study, Sweep sweep, int scenario) {
    const Axis *axis = &study->axes.items[sweep.axis];
    int level = scenario_level(study, scenario, sweep.axis);
    bool falls = !is_listed(axis) && axis->range.to < axis->range.from;
    return (falls ? axis->level_count - 1 - level : level) / sweep.levels_each;
}

static void take(void *context, const Outcome *outcome) {
    Heat *heat = context;
    const Study *study = heat->ensemble->study;
    int tile = tile_of(study, heat->y, outcome->scenario) * heat->x.tiles +
               tile_of(study, heat->x, outcome->scenario);
    double values[MAX_PANELS];
    panel_means_apply(&heat->ensemble->means, outcome->metrics, values);
    for (int i = 0; i < heat->ensemble->means.count; i++) {
        heat->values[i][tile] = map_grid_peak(heat->values[i][tile], values[i]);
        extent_add(&heat->extents[i], values[i]);
        heat->has_blanks |= !isfinite(values[i]);
    }
}

// A tile for each value, however they are spaced.
static Scale list_scale(Chart *chart, const Axis *axis, Sweep sweep) {
    const Font font = {.size = 1};
    const double longest = 9; // in sizes of the font
    int count = sweep.tiles * sweep.levels_each;
    const char **names = NEW_ARRAY(&chart->arena, const char *, count);
    for (int i = 0; names && i < count; i++) {
        Choice choice =
            i < axis->level_count ? scenario_swept(axis, i) : (Choice){0, NAN, {.text = ""}};
        NumberText number = number_text(choice.number);
        names[i] = text_metrics_fit(isnan(choice.number) ? choice.text.text : number.text, font,
                                    longest, &chart->arena);
    }
    return (Scale){-0.5, count - 0.5, .names = names};
}

// Each value lies in the middle of its tile.
static Scale scale_of(const Heat *heat, Sweep sweep) {
    const Axis *axis = &heat->ensemble->study->axes.items[sweep.axis];
    if (is_listed(axis))
        return list_scale(heat->ensemble->chart, axis, sweep);
    Scale ends = {fmin(axis->range.from, axis->range.to), fmax(axis->range.from, axis->range.to),
                  .is_log = axis->range.is_log};
    double steps = axis->level_count - 1;
    return (Scale){scale_value(&ends, -0.5 / steps),
                   scale_value(&ends, (sweep.tiles * sweep.levels_each - 0.5) / steps),
                   .is_log = ends.is_log};
}

static const char *title_of(const Study *study, Sweep sweep) {
    return study->factors.items[study->axes.items[sweep.axis].first_factor].heading;
}

static void draw(const Heat *heat) {
    const Ensemble *ensemble = heat->ensemble;
    Chart *chart = ensemble->chart;
    Figure *figure = &chart->figure;
    Scale y = scale_of(heat, heat->y);
    for (int i = 0; i < ensemble->means.count; i++) {
        const char *title = chart_label(chart, ensemble->means.titles[i], ensemble->means.units[i]);
        if (ensemble->study->overrides.metrics.count == 0)
            title = arena_printf(&chart->arena, "final %s", title);
        Panel *panel = figure_add_panel(figure, title);
        panel->y = y;
        panel->shading = (Shading){chart_colour_scale(chart, heat->extents[i]),
                                   NULL,
                                   heat->values[i],
                                   NULL,
                                   heat->x.tiles,
                                   heat->y.tiles};
    }
    figure->columns = ensemble->means.count == 1 ? 1 : ensemble->means.count <= 8 ? 2 : 3;
    figure->aspect = 0.75;
    figure->x = scale_of(heat, heat->x);
    figure->x_title = title_of(ensemble->study, heat->x);
    figure->y_title = title_of(ensemble->study, heat->y);
    if (heat->has_blanks)
        figure_add_note(figure, "Grey is where there is no value.");
    if (heat->x.levels_each > 1 || heat->y.levels_each > 1)
        figure_add_note(figure, "Each tile covers several scenarios, and shows the value that is "
                                "farthest from zero.");
}

pf_status ensemble_heat(Ensemble *ensemble, const int axes[2]) {
    Heat heat = {ensemble, .x = sweep_along(ensemble, axes[0]),
                 .y = sweep_along(ensemble, axes[1])};
    int tiles = heat.x.tiles * heat.y.tiles;
    for (int i = 0; i < ensemble->means.count; i++)
        if ((heat.values[i] = NEW_ARRAY(&ensemble->chart->arena, double, tiles)))
            array_fill(heat.values[i], NAN, tiles);
    pf_status status = ensemble_run(ensemble, false, take, &heat);
    if (status == PF_OK)
        draw(&heat);
    return status;
}
