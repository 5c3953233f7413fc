// Where the elements of a quantity lie, by the coordinates of a table that it runs over.
#ifndef DRAW_PLOT_MAP_GRID_H
#define DRAW_PLOT_MAP_GRID_H

#include "assemble/system.h"
#include "draw/figure/figure.h"

typedef struct {
    const char *x_title, *y_title;
    bool is_spherical;
} MapAxes;

// False if it has no place. `name`, unless it is NULL, is given its name with * for that place.
bool map_grid_locate(Instance instance, Xy *place, MapAxes *axes, Text *name);
// The western edge of the narrowest map of these longitudes, which may lie across the date line.
double map_grid_west(const Xy *places, int count, Arena *arena);

// How a set of places is shown: as dots, or on tiles if they form a lattice or are very many.
typedef struct {
    Scale x, y;
    int columns, rows; // of tiles; 0 for dots
    bool is_coarse;    // a tile may stand for several places
} MapGrid;

// No side has more than `most_tiles`.
MapGrid map_grid_fit(const Xy *places, int count, int most_tiles);
// Counts row by row from the bottom left.
int map_grid_tile(const MapGrid *grid, Xy place);

// Of the values that fall on one tile, it shows the one farthest from zero. `held` may be NaN.
double map_grid_peak(double held, double value);

#endif
