// The pairs of sites that lie within a distance of each other.
//
// The sites are cut into upright strips, each as wide as the distance and starting at a site, and
// sorted by y within each. A site's partners are then in a short stretch of its own strip and the
// next. The cost is a sort plus the pairs found, however the sites are spread. This is a
// fixed-radius near neighbour search (Bentley, Stanat and Williams 1977, Inf. Process. Lett.
// 6:209).
#include "model/table/form.h"
#include "model/table/read.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    Table table;
    const Table *sites;
    Point *points; // by row of `sites`
    int *from, *to;
} Within;

typedef struct {
    Point point;
    int row, strip;
} Site;

typedef struct {
    Site *sites;
    int count;
    double reach;
    int pair_count;
    int *next; // by `from`: first its number of pairs, then where its next pair goes
    int *to;   // NULL while the pairs are only counted
} Sweep;

static const char *const COLUMNS[] = {"from", "to", "distance", NULL};

static Cell within_cell(const Table *table, int row, int column) {
    const Within *within = (const Within *)table;
    int from = within->from[row], to = within->to[row];
    if (column < 2)
        return table_row(within->sites, column == 0 ? from : to);
    Point a = within->points[from], b = within->points[to];
    return (Cell){.number = hypot(a.x - b.x, a.y - b.y)};
}

static const TableForm FORM = {.cell = within_cell, .columns = COLUMNS};

// ---- The sweep

// The least that two coordinates can differ by, given that each was rounded when it was read.
static double gap(double a, double b) {
    return fmax(0, fabs(a - b) - DBL_EPSILON * fmax(fabs(a), fabs(b)));
}

static int compare(double a, double b) {
    return (a > b) - (a < b);
}

static int by_x(const void *a, const void *b) {
    return compare(((const Site *)a)->point.x, ((const Site *)b)->point.x);
}

static int by_y(const void *a, const void *b) {
    return compare(((const Site *)a)->point.y, ((const Site *)b)->point.y);
}

static int by_value(const void *a, const void *b) {
    return compare(*(const int *)a, *(const int *)b);
}

static void cut_into_strips(Sweep *sweep) {
    Site *sites = sweep->sites;
    qsort(sites, sweep->count, sizeof *sites, by_x);
    for (int start = 0, end = 0, strip = 0; start < sweep->count; start = end, strip++) {
        while (end < sweep->count && gap(sites[start].point.x, sites[end].point.x) <= sweep->reach)
            sites[end++].strip = strip;
        qsort(sites + start, end - start, sizeof *sites, by_y);
    }
}

static void add_if_near(Sweep *sweep, const Site *a, const Site *b) {
    if (hypot(gap(a->point.x, b->point.x), gap(a->point.y, b->point.y)) > sweep->reach)
        return;
    int from = a->row < b->row ? a->row : b->row;
    if (sweep->to)
        sweep->to[sweep->next[from]] = a->row + b->row - from;
    sweep->next[from]++;
    sweep->pair_count++;
}

// True if the site comes before the stretch of that strip which is level with `centre`.
static bool is_before(const Sweep *sweep, const Site *site, int strip, const Site *centre) {
    double y = site->point.y, level = centre->point.y;
    return site->strip < strip ||
           (site->strip == strip && y < level && gap(y, level) > sweep->reach);
}

static void scan_stretch(Sweep *sweep, int start, int strip, const Site *centre) {
    for (const Site *site = sweep->sites + start; site < sweep->sites + sweep->count; site++) {
        if (site->strip != strip || gap(site->point.y, centre->point.y) > sweep->reach)
            return;
        add_if_near(sweep, centre, site);
    }
}

// Stops soon after there are too many.
static void visit_pairs(Sweep *sweep) {
    sweep->pair_count = 0;
    for (int i = 0, across = 0; i < sweep->count && sweep->pair_count <= TABLE_MAX_ROWS; i++) {
        const Site *site = &sweep->sites[i];
        while (across < sweep->count &&
               is_before(sweep, &sweep->sites[across], site->strip + 1, site))
            across++;
        scan_stretch(sweep, i + 1, site->strip, site);
        scan_stretch(sweep, across, site->strip + 1, site);
    }
}

// ---- The table

static bool store_pairs(Within *within, Sweep *sweep) {
    within->table.row_count = sweep->pair_count;
    within->from = NEW_ARRAY(within->table.arena, int, sweep->pair_count);
    within->to = sweep->to = NEW_ARRAY(within->table.arena, int, sweep->pair_count);
    if (!within->from || !within->to)
        return false;
    for (int from = 0, start = 0; from < sweep->count; from++) {
        int count = sweep->next[from];
        sweep->next[from] = start;
        start += count;
    }
    visit_pairs(sweep);
    for (int from = 0, row = 0; from < sweep->count; from++) {
        qsort(within->to + row, sweep->next[from] - row, sizeof *within->to, by_value);
        while (row < sweep->next[from])
            within->from[row++] = from;
    }
    return true;
}

static bool find_pairs(Within *within, double distance, Location at, Arena *scratch, Log *log) {
    Sweep sweep = {.count = within->sites->row_count, .reach = distance * (1 + 4 * DBL_EPSILON)};
    sweep.sites = NEW_ARRAY(scratch, Site, sweep.count);
    sweep.next = NEW_ARRAY(scratch, int, sweep.count);
    if (!sweep.sites || !sweep.next)
        return false;
    for (int row = 0; row < sweep.count; row++)
        sweep.sites[row] = (Site){.point = within->points[row], .row = row};
    cut_into_strips(&sweep);
    visit_pairs(&sweep);
    if (table_check_size(sweep.pair_count, at, log))
        return store_pairs(within, &sweep);
    log_help(log, "is the distance in the same unit as 'x' and 'y'?");
    return false;
}

static Point *read_points(const Table *sites, Location at, Arena *arena, Log *log) {
    int x = table_find_column(sites, "x"), y = table_find_column(sites, "y");
    if (sites->row_count > 0 && (x == NONE || y == NONE)) {
        log_error(log, at, "'within' needs a table with the columns 'x' and 'y'");
        table_help_columns(sites, log);
        return NULL;
    }
    Point *points = NEW_ARRAY(arena, Point, sites->row_count);
    bool ok = points != NULL;
    for (int row = 0; points && row < sites->row_count && (ok || !log_is_full(log)); row++) {
        ok &= table_read_number(sites, row, x, &points[row].x, at, log);
        ok &= table_read_number(sites, row, y, &points[row].y, at, log);
    }
    return ok ? points : NULL;
}

Table *table_within(const Table *sites, double distance, Location at, Arena *arena, Log *log) {
    if (!(distance >= 0)) {
        log_error(log, at, "the distance of 'within' must be 0 or more, but is %s",
                  number_text(distance).text);
        return NULL;
    }
    Within *within = table_new(sizeof *within, &FORM, arena);
    if (!within)
        return NULL;
    within->sites = sites;
    within->points = read_points(sites, at, arena, log);
    Arena scratch = {0};
    bool ok = within->points && find_pairs(within, distance, at, &scratch, log);
    arena->failed |= scratch.failed;
    arena_free(&scratch);
    return ok ? &within->table : NULL;
}
