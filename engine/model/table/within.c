// The pairs of sites that lie within a distance of each other.
//
// Along each axis the sites are cut into slabs, each as thick as the distance and starting at a
// site. A site's partners are then in its own cell or one that touches it. The cost is a sort plus
// the pairs found, however the sites are spread. This is a fixed-radius near neighbour search
// (Bentley, Stanat and Williams 1977, Inf. Process. Lett. 6:209). On the globe it is done in space,
// by chords, where the poles and the date line are nothing special.
#include "model/table/form.h"
#include "model/table/places.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { AXES = 3 };

typedef struct {
    Table table;
    const Table *sites;
    Places places;
    int *from, *to;
} Within;

typedef struct {
    double along; // the axis that is being cut
    int row, slabs[AXES];
} Site;

typedef struct {
    const SpacePoint *points;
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
    return (Cell){.number = places_distance(&within->places, from, to)};
}

static const TableForm FORM = {.cell = within_cell, .columns = COLUMNS, .has_ends = true};

// ---- The sweep

// The least that two coordinates can differ by, given that each was rounded when it was read.
static double gap(double a, double b) {
    return fmax(0, fabs(a - b) - DBL_EPSILON * fmax(fabs(a), fabs(b)));
}

static int compare(double a, double b) {
    return (a > b) - (a < b);
}

static int by_axis(const void *a, const void *b) {
    return compare(((const Site *)a)->along, ((const Site *)b)->along);
}

static int compare_cells(const int *a, const int *b) {
    int axis = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return compare(a[axis], b[axis]);
}

static int by_cell(const void *a, const void *b) {
    return compare_cells(((const Site *)a)->slabs, ((const Site *)b)->slabs);
}

static int by_value(const void *a, const void *b) {
    return compare(*(const int *)a, *(const int *)b);
}

static void cut_into_slabs(Sweep *sweep, int axis) {
    Site *sites = sweep->sites;
    for (int i = 0; i < sweep->count; i++)
        sites[i].along = sweep->points[sites[i].row].axes[axis];
    qsort(sites, sweep->count, sizeof *sites, by_axis);
    for (int start = 0, end = 0, slab = 0; start < sweep->count; start = end, slab++)
        while (end < sweep->count && gap(sites[start].along, sites[end].along) <= sweep->reach)
            sites[end++].slabs[axis] = slab;
}

static void add_if_near(Sweep *sweep, int a, int b) {
    const double *p = sweep->points[a].axes, *q = sweep->points[b].axes;
    if (hypot(hypot(gap(p[0], q[0]), gap(p[1], q[1])), gap(p[2], q[2])) > sweep->reach)
        return;
    int from = a < b ? a : b;
    if (sweep->to)
        sweep->to[sweep->next[from]] = a + b - from;
    sweep->next[from]++;
    sweep->pair_count++;
}

// Pairs a site with the later ones in three cells along the last axis, a step away in the other
// two.
// `*start` only moves on, as the sites are taken in order.
static void scan_cells(Sweep *sweep, int site, const int step[2], int *start) {
    const Site *sites = sweep->sites;
    const int *own = sites[site].slabs;
    int first[] = {own[0] + step[0], own[1] + step[1], own[2] - 1};
    int last[] = {first[0], first[1], own[2] + 1};
    while (*start < sweep->count &&
           (*start <= site || compare_cells(sites[*start].slabs, first) < 0))
        ++*start;
    for (int i = *start; i < sweep->count && compare_cells(sites[i].slabs, last) <= 0; i++)
        add_if_near(sweep, sites[site].row, sites[i].row);
}

// Stops soon after there are too many.
static void visit_pairs(Sweep *sweep) {
    static const int STEPS[][2] = {{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}};
    int starts[COUNT_OF(STEPS)] = {0};
    sweep->pair_count = 0;
    for (int site = 0; site < sweep->count && sweep->pair_count <= TABLE_MAX_ROWS; site++)
        for (int k = 0; k < COUNT_OF(STEPS); k++)
            scan_cells(sweep, site, STEPS[k], &starts[k]);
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
    Sweep sweep = {within->places.points, .count = within->sites->row_count,
                   .reach = places_chord(&within->places, distance)};
    sweep.sites = NEW_ARRAY(scratch, Site, sweep.count);
    sweep.next = NEW_ARRAY(scratch, int, sweep.count);
    if (!sweep.sites || !sweep.next)
        return false;
    for (int row = 0; row < sweep.count; row++)
        sweep.sites[row].row = row;
    for (int axis = 0; axis < (within->places.is_spherical ? AXES : 2); axis++)
        cut_into_slabs(&sweep, axis);
    qsort(sweep.sites, sweep.count, sizeof *sweep.sites, by_cell);
    visit_pairs(&sweep);
    if (table_check_size(sweep.pair_count, at, log))
        return store_pairs(within, &sweep);
    log_help(log, "is the distance in %s?",
             within->places.is_spherical ? "km" : "the same unit as 'x' and 'y'");
    return false;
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
    Arena scratch = {0};
    bool ok = places_read(&within->places, sites, (Word){"within", at}, arena, log) &&
              find_pairs(within, distance, at, &scratch, log);
    arena->failed |= scratch.failed;
    arena_free(&scratch);
    return ok ? &within->table : NULL;
}
