// Maps: a row of panels for each kind of value, and a panel for each time.
#include "draw/plot/chart.h"
#include "draw/plot/grouping.h"
#include "draw/plot/map_grid.h"
#include "draw/plot/sampling.h"
#include "linalg/arrays.h"

#include <math.h>
#include <string.h>

// Panels across; maps of each kind; rows of the run that may be tried; tiles in all.
enum { MOST_COLUMNS = 5, USUAL_TIMES = 4, MOST_PARTITIONS = 2000, TILE_BUDGET = 100000 };

// One kind of value.
typedef struct {
    IntList columns;
    XyList places;
    Extent extent;
    double *values[MAX_PANELS]; // at each time, for each place or tile
} Layer;

typedef struct {
    Chart *chart;
    const System *system;
    Partition kinds;
    Layer layers[MAX_PANELS + 1];
    XyList places;
    MapAxes axes;
    MapGrid grid;
    double times[MAX_PANELS];
    int time_count, taken;
    int goal;       // a run ends when this many have been taken
    double spacing; // of its rows
    double reached;
} Maps;

static void find_layers(Maps *maps, Arena *arena) {
    Text name = {0};
    for (int i = 0; i < maps->system->columns.count && !arena->failed; i++) {
        Xy place;
        text_truncate(&name, 0);
        MapAxes axes;
        if (!map_grid_locate(maps->system->columns.items[i], &place, &axes, &name) ||
            (maps->places.count > 0 && axes.is_spherical != maps->axes.is_spherical))
            continue;
        maps->axes = axes;
        Layer *layer = &maps->layers[partition_add(&maps->kinds, text_string(&name), arena)];
        (void)(LIST_PUSH(arena, &layer->columns, i) && LIST_PUSH(arena, &layer->places, place) &&
               LIST_PUSH(arena, &maps->places, place));
    }
    arena->failed |= name.failed;
    text_free(&name);
}

static void move_east_of(XyList *places, double west) {
    for (int i = 0; i < places->count; i++)
        places->items[i].x += places->items[i].x < west ? 360 : 0;
}

static void join_across_date_line(Maps *maps) {
    double west = map_grid_west(maps->places.items, maps->places.count, &maps->chart->arena);
    move_east_of(&maps->places, west);
    for (int i = 0; i < maps->kinds.count; i++)
        move_east_of(&maps->layers[i].places, west);
}

bool chart_suits_map(const System *system) {
    Arena arena = {0};
    Maps maps = {.system = system};
    find_layers(&maps, &arena);
    bool suits = !arena.failed && maps.places.count == system->columns.count &&
                 maps.places.count > MAX_PANELS * maps.kinds.count &&
                 maps.kinds.count * USUAL_TIMES <= MAX_PANELS &&
                 system->run.stop > system->run.start;
    arena_free(&arena);
    return suits;
}

// Six times from the start for one kind. For more, the ends of the four quarters.
static void choose_times(Maps *maps) {
    const RunSettings *run = &maps->system->run;
    int parts = maps->kinds.count == 1 ? USUAL_TIMES + 1 : USUAL_TIMES;
    for (int i = maps->kinds.count == 1 ? 0 : 1; i <= parts; i++) {
        double offset = (run->stop - run->start) * i / parts;
        if (method_is(run->method, TRAIT_DISCRETE))
            offset = run->dt * round(offset / run->dt);
        double time = fmin(run->start + offset, run->stop);
        if (maps->time_count == 0 || time > maps->times[maps->time_count - 1])
            maps->times[maps->time_count++] = time;
    }
}

static bool check_request(const Maps *maps) {
    const PlotRequest *request = maps->chart->request;
    const RunSettings *run = &maps->system->run;
    Log *log = maps->chart->analysis.log;
    double first = request->map_times[0], last = request->map_times[request->map_count - 1];
    if (maps->kinds.count == 0) {
        log_error(log, request->map_at, "nothing that is selected has a place on a map");
        log_help(log, "a map shows what has 'for' over a grid, or over a table with columns x and "
                      "y, or lon and lat");
    } else if (request->map_count > MAX_PANELS / maps->kinds.count) {
        log_error(log, request->map_at, "a picture has room for at most %d maps", MAX_PANELS);
        log_help(log, "give fewer times, or choose fewer kinds of value with --select");
    } else if (first < run->start || last > run->stop) {
        log_error(
            log, request->map_at, "the time %s is outside the run, which is from %s to %s",
            calendar_text(&run->calendar, first < run->start ? first : last, NUMBER_MESSAGE_DIGITS)
                .text,
            calendar_text(&run->calendar, run->start, NUMBER_MESSAGE_DIGITS).text,
            calendar_text(&run->calendar, run->stop, NUMBER_MESSAGE_DIGITS).text);
        log_help(log, "choose another time, or give --start or --stop");
    } else {
        return true;
    }
    return false;
}

static void take_layer(Maps *maps, Layer *layer, const double *row) {
    const MapGrid *grid = &maps->grid;
    int count = grid->columns ? grid->columns * grid->rows : layer->places.count;
    double *values = layer->values[maps->taken] = NEW_ARRAY(&maps->chart->arena, double, count);
    if (!values)
        return;
    array_fill(values, NAN, count);
    for (int i = 0; i < layer->places.count; i++) {
        int at = grid->columns ? map_grid_tile(grid, layer->places.items[i]) : i;
        values[at] = map_grid_peak(values[at], row[layer->columns.items[i]]);
        extent_add(&layer->extent, row[layer->columns.items[i]]);
    }
}

static bool take_row(void *context, double time, const double *row) {
    Maps *maps = context;
    maps->reached = time;
    if (time >= maps->times[maps->taken] - 1e-6 * maps->spacing) {
        for (int i = 0; i < maps->kinds.count; i++)
            take_layer(maps, &maps->layers[i], row);
        maps->taken++;
    }
    return maps->taken < maps->goal;
}

static bool are_on_rows(const Maps *maps, double spacing) {
    for (int i = maps->taken; i < maps->time_count; i++)
        if (fabs(remainder(maps->times[i] - maps->system->run.start, spacing)) > 1e-9 * spacing)
            return false;
    return true;
}

// One run serves all the times that are left if they lie on evenly spaced rows, and else the next.
static void plan_run(Maps *maps) {
    double start = maps->system->run.start, span = maps->times[maps->time_count - 1] - start;
    maps->goal = maps->time_count;
    for (int parts = 1; parts <= MOST_PARTITIONS && span > 0; parts++)
        if (are_on_rows(maps, maps->spacing = span / parts))
            return;
    maps->goal = maps->taken + 1;
    span = maps->times[maps->taken] - start;
    maps->spacing = span > 0 ? span : maps->system->run.every;
}

static pf_status take_maps(Maps *maps) {
    pf_status status = PF_OK;
    for (int runs = 0; status == PF_OK && maps->taken < maps->time_count && runs < MAX_PANELS;
         runs++) {
        plan_run(maps);
        status = sampling_run(maps->chart->analysis,
                              (Sampling){maps->spacing, .take = take_row, .context = maps});
    }
    return status;
}

// n for n[*], and foxes for region[*].foxes.
static const char *name_layer(const Maps *maps, int index) {
    const char *name = maps->kinds.names[index], *star = strstr(name, "[*]");
    Text text = {0};
    if (star[3] != '.')
        text_append_bytes(&text, name, (size_t)(star - name));
    text_append(&text, star + 3 + (star[3] == '.'));
    Instance first = maps->system->columns.items[maps->layers[index].columns.items[0]];
    return chart_label(maps->chart, text_keep(&text, &maps->chart->arena),
                       chart_unit(maps->system, first));
}

static void draw_layer(const Maps *maps, int index) {
    Chart *chart = maps->chart;
    const Layer *layer = &maps->layers[index];
    const MapGrid *grid = &maps->grid;
    const Calendar *calendar = &maps->system->run.calendar;
    Shading shading = {chart_colour_scale(chart, layer->extent), name_layer(maps, index),
                       .columns = grid->columns ? grid->columns : layer->places.count,
                       .rows = grid->rows, .sites = grid->columns ? NULL : layer->places.items};
    for (int i = 0; i < maps->taken; i++) {
        Panel *panel = figure_add_panel(
            &chart->figure,
            arena_printf(&chart->arena, "%s%s", calendar->shows_dates ? "" : "time ",
                         calendar_text(calendar, maps->times[i], 10).text));
        panel->y = grid->y;
        panel->shading = shading;
        panel->shading.values = layer->values[i];
    }
}

// With several kinds, each fills whole rows, so that its colour bar can stand beside them.
static int choose_columns(const Maps *maps, double aspect) {
    int columns = maps->taken < MOST_COLUMNS ? maps->taken : MOST_COLUMNS;
    if (maps->kinds.count == 1)
        return (int)fmin(columns, ceil(sqrt(maps->taken * aspect)));
    while (maps->taken % columns)
        columns--;
    return columns;
}

static void draw(const Maps *maps) {
    Figure *figure = &maps->chart->figure;
    const MapGrid *grid = &maps->grid;
    double aspect = (grid->y.high - grid->y.low) / (grid->x.high - grid->x.low);
    // The projection is equirectangular, and true to scale at the middle latitude.
    if (maps->axes.is_spherical)
        aspect /= fabs(cos((grid->y.low + grid->y.high) / 2 * M_PI / 180));
    figure->aspect = fmin(fmax(aspect, 0.25), 3);
    figure->columns = choose_columns(maps, figure->aspect);
    figure->x = grid->x;
    figure->x_title = maps->axes.x_title;
    figure->y_title = maps->axes.y_title;
    for (int i = 0; i < maps->kinds.count; i++)
        draw_layer(maps, i);
    if (grid->is_coarse)
        figure_add_note(figure, "Each tile covers several places, and shows the value that is "
                                "farthest from zero.");
    if (maps->places.count < maps->system->columns.count)
        figure_add_note(figure, "Selected values that have no x and y are left out.");
}

pf_status chart_map(Chart *chart) {
    Maps maps = {.chart = chart, .system = chart->analysis.kernel->system};
    find_layers(&maps, &chart->arena);
    if (chart->arena.failed)
        return PF_ERROR_MEMORY;
    if (chart->request->map_count > 0 && !check_request(&maps))
        return PF_ERROR_INPUT;
    maps.time_count = chart->request->map_count;
    if (maps.time_count > 0)
        array_copy(maps.times, chart->request->map_times, maps.time_count);
    else
        choose_times(&maps);
    if (maps.axes.is_spherical)
        join_across_date_line(&maps);
    double tiles_each = (double)TILE_BUDGET / (maps.time_count * maps.kinds.count);
    maps.grid = map_grid_fit(maps.places.items, maps.places.count, (int)sqrt(tiles_each));
    pf_status status = take_maps(&maps);
    if (maps.taken > 0)
        draw(&maps);
    chart_note_failure(chart, status, maps.reached);
    return status;
}
