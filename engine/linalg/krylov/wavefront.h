// A sparse matrix laid out for quick products and triangular solves.
//
// The unknowns are put in levels, each of which depends only on earlier ones (level scheduling;
// Saad 2003, chapter 11). That changes no factor, but no row waits for the one before it. On a
// grid, eight rows of a level have most of their entries on a few diagonals, which are stored as
// such and need no index for each entry. The other entries are stored row by row.
#ifndef LINALG_KRYLOV_WAVEFRONT_H
#define LINALG_KRYLOV_WAVEFRONT_H

#include "linalg/sparse.h"

// Where the entries on one side of the diagonal are, in the order that a solve takes them.
typedef struct {
    IntList program;
    IntList sources; // for each value, its entry in the Sparse, or NONE for a zero
} Triangle;

typedef struct {
    int size;
    int *rows; // of the Sparse, for each place in a vector
    Triangle lower, upper;
} Wavefront;

// False when memory ran out.
bool wavefront_init(Wavefront *wavefront, const Sparse *pattern, Arena *arena);
// Zeros, with the margins that the vectors of wavefront_subtract need. NULL when memory ran out.
double *wavefront_new_vector(const Wavefront *wavefront, Arena *arena);

// Takes the triangle's values from entries that are laid out as in the Sparse.
void wavefront_gather(const Triangle *triangle, const double *entries, double *values);
// y -= T x. If y is x, this solves (I + T) y = x instead. Every value must be finite.
void wavefront_subtract(const Triangle *triangle, const double *values, const double *x, double *y);

#endif
