// The phase plane: the orbit, and where they mean something the field, nullclines and equilibria.
#include "base/suggest.h"
#include "draw/plot/direction_field.h"
#include "draw/plot/orbits.h"

#include <math.h>

enum {
    ARROW_COLUMNS = 24,
    ARROW_ROWS = 16,
    MOST_FIELD_SLOTS = 20000,    // the whole model is evaluated at every point of a field
    MOST_EQUILIBRIUM_STOCKS = 4, // with more, their projections crowd the plane
    NAMES_OFFERED = 2000,
};

static const double ASPECT = 0.68;   // height over width
static const double HEADROOM = 1.12; // how far the field reaches, in the orbit's extent
static const double NEAR = 3; // an equilibrium this many orbits away is still brought into view

typedef struct {
    Chart *chart;
    const System *system;
    Instance axes[2];
    int slots[2];
    bool are_stocks;
    Trajectory trajectory;
    Equilibria equilibria;
    Panel *panel;
} Plane;

// n["North Ridge"] is n[North Ridge] too.
static bool is_called(const char *name, const char *written) {
    for (char before = 0; *written; before = *written++) {
        bool is_quote = *written == '"' && (before == '[' || written[1] == ']');
        if (*written == *name)
            name++;
        else if (!is_quote)
            return false;
    }
    return !*name;
}

static bool find_instance(Plane *plane, Word word, Instance *found) {
    Suggestion close = {.word = word.text};
    Text name = {0};
    for (int i = 0, tried = 0; i < plane->system->quantities.count && !found->quantity; i++) {
        const Quantity *quantity = plane->system->quantities.items[i];
        for (int j = 0; member_kind_has_value(quantity->kind) && j < quantity->domain->count; j++) {
            text_truncate(&name, 0);
            if (is_called(quantity_name(quantity, j, &name), word.text))
                *found = (Instance){quantity, j};
            else if (tried++ < NAMES_OFFERED)
                suggest_offer(&close, text_string(&name));
        }
    }
    text_keep(&name, &plane->chart->arena);
    if (found->quantity)
        return true;
    Log *log = plane->chart->analysis.log;
    log_error(log, word.at, "there is no stock, flow or variable '%s'", word.text);
    if (!suggest_help(&close, log))
        log_help(log, "give whole names, as run writes them at the head of its columns");
    return false;
}

static bool find_axes(Plane *plane) {
    const Word *names = plane->chart->request->phase;
    bool has_first = find_instance(plane, names[0], &plane->axes[0]);
    if (!find_instance(plane, names[1], &plane->axes[1]) || !has_first)
        return false;
    for (int i = 0; i < 2; i++)
        plane->slots[i] = column_at(plane->axes[i].quantity->slots, plane->axes[i].element);
    plane->are_stocks = plane->slots[0] < plane->system->stock_count &&
                        plane->slots[1] < plane->system->stock_count;
    return true;
}

// A model with events, delays or rates that depend on time has none, which is no error here.
static void find_equilibria(Plane *plane) {
    if (!plane->are_stocks || plane->system->stock_count > MOST_EQUILIBRIUM_STOCKS)
        return;
    AnalysisContext analysis = {plane->chart->analysis.kernel, .arena = &plane->chart->arena,
                                .log = log_new()};
    pf_status status =
        analysis.log ? equilibria_find(analysis, &plane->equilibria) : PF_ERROR_MEMORY;
    plane->chart->arena.failed |= status == PF_ERROR_MEMORY;
    if (status != PF_OK)
        plane->equilibria.count = 0;
    log_free(analysis.log);
}

static bool is_point(const Plane *plane, const Equilibrium *equilibrium) {
    const bool *is_free = equilibrium->is_free;
    return !is_free || (!is_free[plane->slots[0]] && !is_free[plane->slots[1]]);
}

static Scale frame_axis(const Plane *plane, int axis, bool has_field) {
    bool is_log = plane->chart->request->is_log;
    Extent extent = axis ? plane->trajectory.y : plane->trajectory.x;
    if (is_log)
        figure_note_log(&plane->chart->figure, extent);
    double reach = NEAR * fmax(fabs(extent.low), fabs(extent.high));
    for (int i = 0; i < plane->equilibria.count; i++) {
        double value = plane->equilibria.items[i].state[plane->slots[axis]];
        if (is_point(plane, &plane->equilibria.items[i]) && value != 0 && fabs(value) <= reach)
            extent_add(&extent, value);
    }
    if (has_field && !is_log) {
        bool is_still = extent.high - extent.low < 0.1 * fabs(extent.high);
        extent_add(&extent, (is_still ? 2 : HEADROOM) * extent.high);
        extent_add(&extent, extent.low < 0 ? HEADROOM * extent.low : 0);
    }
    return scale_padded(extent, is_log);
}

static void draw_field(const Plane *plane) {
    Chart *chart = plane->chart;
    const Scale *x = &chart->figure.x, *y = &plane->panel->y;
    DirectionField field;
    if (direction_field_init(&field, chart->analysis.kernel, NULL, plane->slots, &chart->arena)) {
        figure_add_mark(&chart->figure, plane->panel,
                        (Mark){MARK_ARROWS,
                               {.colour = COLOUR_FAINT, .width = 0.9},
                               NULL,
                               direction_field_arrows(&field, x, y, ARROW_COLUMNS, ARROW_ROWS)});
        for (int i = 0; i < 2; i++)
            figure_add_mark(&chart->figure, plane->panel,
                            (Mark){MARK_LINE,
                                   {.colour = colour_nth(i + 1), .width = 2},
                                   arena_printf(&chart->arena, "nullcline of %s",
                                                chart_name(chart, plane->axes[i])),
                                   direction_field_nullcline(&field, x, y, i)});
    }
    direction_field_free(&field);
}

static void draw_own_orbit(const Plane *plane) {
    Figure *figure = &plane->chart->figure;
    Mark orbit = orbits_mark(plane->chart, plane->panel, &plane->trajectory,
                             (Pen){.colour = colour_nth(0), .width = 1.6});
    Mark start = {MARK_SQUARES, {.colour = colour_nth(0), .width = 8}, "start", orbit.points};
    orbit.label = "orbit";
    start.points.count = 1;
    figure_add_mark(figure, plane->panel, orbit);
    figure_add_mark(figure, plane->panel, start);
}

static Mark symbol_of(const Spectrum *spectrum) {
    Pen pen = {.colour = COLOUR_INK, .width = 10};
    if (spectrum->verdict == VERDICT_STABLE)
        return (Mark){MARK_DOTS, pen, .label = "stable equilibrium"};
    if (spectrum->verdict == VERDICT_NEUTRAL)
        return (Mark){MARK_TARGETS, pen, .label = "neutral equilibrium"};
    if (spectrum->count > 0 && spectrum->modes[spectrum->count - 1].growth < 0)
        return (Mark){MARK_DIAMONDS, {.colour = COLOUR_INK, .width = 9}, .label = "saddle"};
    return (Mark){MARK_RINGS, pen, .label = "unstable equilibrium"};
}

static bool shows(const Scale *scale, double value) {
    return value >= scale->low && value <= scale->high;
}

static void draw_equilibria(const Plane *plane) {
    Figure *figure = &plane->chart->figure;
    for (int i = 0; i < plane->equilibria.count; i++) {
        const Equilibrium *equilibrium = &plane->equilibria.items[i];
        Xy at = {equilibrium->state[plane->slots[0]], equilibrium->state[plane->slots[1]]};
        Mark symbol = symbol_of(&equilibrium->spectrum);
        if (!is_point(plane, equilibrium))
            figure_add_note(figure, "Equilibria that form a continuum are not marked.");
        else if (shows(&figure->x, at.x) && shows(&plane->panel->y, at.y))
            figure_add_point(figure, &symbol, at.x, at.y);
        figure_add_mark(figure, plane->panel, symbol);
    }
}

static void frame(Plane *plane, bool has_field) {
    Chart *chart = plane->chart;
    const char **titles[] = {&chart->figure.x_title, &chart->figure.y_title};
    for (int i = 0; i < 2; i++)
        *titles[i] = chart_label(chart, chart_name(chart, plane->axes[i]),
                                 chart_unit(plane->system, plane->axes[i]));
    plane->panel = figure_add_panel(&chart->figure, NULL);
    chart->figure.aspect = ASPECT;
    chart->figure.x = frame_axis(plane, 0, has_field);
    plane->panel->y = frame_axis(plane, 1, has_field);
}

// NULL if there is a field to draw.
static const char *why_no_field(const Plane *plane) {
    if (!plane->are_stocks || plane->slots[0] == plane->slots[1])
        return "There is no direction field, since the axes are not two stocks.";
    if (!direction_field_is_closed(plane->chart->analysis.kernel, plane->slots,
                                   &plane->chart->arena))
        return "A projection, with no direction field: the rates depend on more than these two "
               "stocks.";
    if (plane->system->slot_count > MOST_FIELD_SLOTS)
        return "The model is too large for a direction field.";
    return NULL;
}

pf_status chart_phase(Chart *chart) {
    Plane plane = {.chart = chart, .system = chart->analysis.kernel->system};
    if (!find_axes(&plane))
        return PF_ERROR_INPUT;
    pf_status status = orbits_follow(chart->analysis, plane.axes, &plane.trajectory);
    if (plane.trajectory.points.count == 0 || (status != PF_OK && status != PF_ERROR_NUMERICS))
        return status;
    const char *reason = why_no_field(&plane);
    find_equilibria(&plane);
    frame(&plane, !reason);
    if (!reason) {
        draw_field(&plane);
        orbits_scatter(chart, plane.panel, plane.axes, &plane.trajectory);
    }
    figure_add_note(&chart->figure, reason);
    draw_own_orbit(&plane);
    draw_equilibria(&plane);
    chart_note_failure(chart, status, plane.trajectory.reached);
    return status;
}
