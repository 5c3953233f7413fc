#include "draw/plot/map_grid.h"

#include "model/table/places.h"

#include <math.h>
#include <stdlib.h>

static const double LATTICE_SLACK = 1e-3;               // as a share of the spacing
static const double SPARSEST = 4;                       // cells of a lattice for each place
static const double DOT_MARGIN = 0.08, NARROWEST = 0.3; // as shares of the longer side

enum { MOST_DOTS = 2000 }; // scattered places; more are shown on tiles

static bool read_place(const Domain *loop, int element, Xy *place, MapAxes *axes) {
    const Table *table = loop->tables[column_at(loop->parents, element)];
    Coordinates columns = places_coordinates(table);
    if (columns.x == NONE)
        return false;
    int row = column_at(loop->rows, element);
    *place =
        (Xy){table_cell(table, row, columns.x).number, table_cell(table, row, columns.y).number};
    *axes = columns.is_spherical ? (MapAxes){"longitude", "latitude", true}
                                 : (MapAxes){table_column_name(table, columns.x),
                                             table_column_name(table, columns.y), false};
    return isfinite(place->x) && isfinite(place->y);
}

bool map_grid_locate(Instance instance, Xy *place, MapAxes *axes, Text *name) {
    const Domain *own = instance.quantity->domain, *loop = own;
    while (loop->depth > 0 &&
           !read_place(loop, domain_ancestor(own, instance.element, loop), place, axes))
        loop = loop->parent;
    if (loop->depth > 0 && name)
        quantity_starred_name(instance.quantity, instance.element, loop, name);
    return loop->depth > 0;
}

static int by_x(const void *a, const void *b) {
    return (((const Xy *)a)->x > ((const Xy *)b)->x) - (((const Xy *)a)->x < ((const Xy *)b)->x);
}

// The map starts after the widest gap between longitudes. On a tie, as in a grid of the whole
// globe, they stay as they are written.
double map_grid_west(const Xy *places, int count, Arena *arena) {
    Xy *sorted = arena_copy(arena, places, (size_t)count, sizeof *places);
    if (!sorted || count == 0)
        return 0;
    qsort(sorted, (size_t)count, sizeof *sorted, by_x);
    double west = sorted[0].x, widest = (1 + LATTICE_SLACK) * (west + 360 - sorted[count - 1].x);
    for (int i = 1; i < count; i++)
        if (sorted[i].x - sorted[i - 1].x > widest) {
            widest = sorted[i].x - sorted[i - 1].x;
            west = sorted[i].x;
        }
    return west;
}

// The places along one axis.
typedef struct {
    Extent extent;
    double spacing;
    double cells; // infinite unless they are evenly spaced
} Spread;

static Spread spread_along(const Xy *places, int count, bool is_y) {
    Spread spread = {0};
    Extent offsets = {0};
    for (int i = 0; i < count; i++)
        extent_add(&spread.extent, is_y ? places[i].y : places[i].x);
    for (int i = 0; i < count; i++)
        extent_add(&offsets, (is_y ? places[i].y : places[i].x) - spread.extent.low);
    spread.spacing = offsets.lowest_positive > 0 ? offsets.lowest_positive : 1;
    spread.cells = round(offsets.high / spread.spacing) + 1;
    for (int i = 0; i < count; i++) {
        double steps = ((is_y ? places[i].y : places[i].x) - spread.extent.low) / spread.spacing;
        spread.cells = fabs(steps - round(steps)) <= LATTICE_SLACK ? spread.cells : INFINITY;
    }
    return spread;
}

// Each tile has the same whole number of cells, so the last may reach past the lattice.
static Scale tile_lattice(Spread spread, int most_tiles, int *tiles) {
    double each = ceil(spread.cells / most_tiles), low = spread.extent.low - spread.spacing / 2;
    *tiles = (int)ceil(spread.cells / each);
    return (Scale){low, low + *tiles * each * spread.spacing,
                   .is_whole =
                       spread.spacing == 1 && spread.extent.low == floor(spread.extent.low)};
}

static Scale around(Extent extent, double longest) {
    double length = fmax(extent.high - extent.low, NARROWEST * longest) + 2 * DOT_MARGIN * longest;
    double middle = extent.low / 2 + extent.high / 2;
    return (Scale){.low = middle - length / 2, .high = middle + length / 2};
}

MapGrid map_grid_fit(const Xy *places, int count, int most_tiles) {
    Spread x = spread_along(places, count, false), y = spread_along(places, count, true);
    MapGrid grid = {0};
    if (x.cells * y.cells <= fmin(SPARSEST, fmax(1, count / 16.0)) * count) {
        grid.x = tile_lattice(x, most_tiles, &grid.columns);
        grid.y = tile_lattice(y, most_tiles, &grid.rows);
        grid.is_coarse = grid.columns < x.cells || grid.rows < y.cells;
        return grid;
    }
    double longest = fmax(x.extent.high - x.extent.low, y.extent.high - y.extent.low);
    longest = longest > 0 ? longest : fmax(1, fmax(fabs(x.extent.low), fabs(y.extent.low)));
    grid.x = around(x.extent, longest);
    grid.y = around(y.extent, longest);
    grid.is_coarse = count > MOST_DOTS;
    if (grid.is_coarse)
        grid.columns = grid.rows = (int)fmin(most_tiles, sqrt(count / 2.0));
    return grid;
}

static int tile_along(const Scale *scale, double value, int tiles) {
    return (int)fmin(fmax(scale_share(scale, value) * tiles, 0), tiles - 1);
}

int map_grid_tile(const MapGrid *grid, Xy place) {
    return tile_along(&grid->y, place.y, grid->rows) * grid->columns +
           tile_along(&grid->x, place.x, grid->columns);
}

double map_grid_peak(double held, double value) {
    return isnan(held) || fabs(value) > fabs(held) ? value : held;
}
