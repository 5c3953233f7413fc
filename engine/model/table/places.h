// Where the rows of a table lie, on a plane or on the globe, and how far apart they are.
#ifndef MODEL_TABLE_PLACES_H
#define MODEL_TABLE_PLACES_H

#include "model/table/table.h"

typedef struct {
    int x, y;          // columns; NONE if the table has no places
    bool is_spherical; // they are a longitude and a latitude, in degrees
} Coordinates;

// Makes two columns the table's x and y on a plane. False after an error.
bool places_set_plane(Table *table, Word x, Word y, Log *log);
// Those, or else x and y, or else a longitude and a latitude.
Coordinates places_coordinates(const Table *table);

// On a plane the last axis is 0. On the globe they are in km from its centre.
typedef struct {
    double axes[3];
} SpacePoint;

typedef struct {
    const SpacePoint *points; // by row
    bool is_spherical;
} Places;

// False after an error. `user` is what needs them, such as 'within', and where that is written.
bool places_read(Places *places, const Table *table, Word user, Arena *arena, Log *log);
// Between two rows: in a straight line, or on the globe along a great circle, in km.
double places_distance(const Places *places, int a, int b);
// The longest straight line between places that are that far apart, allowing for rounding.
double places_chord(const Places *places, double distance);

#endif
