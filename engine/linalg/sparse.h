// A square sparse matrix, in compressed sparse row format.
#ifndef LINALG_SPARSE_H
#define LINALG_SPARSE_H

#include "base/arena.h"

// Row i has the entries from starts[i] to starts[i + 1], sorted by column, the diagonal among them.
typedef struct {
    int size;
    int *starts, *columns;
    int *diagonal; // the entry of each row that is on it
    double *values;
} Sparse;

typedef struct {
    int row, column;
} Coordinate;

// Lays out a zero matrix with an entry at each coordinate, which may repeat, and sets entries[k] to
// the entry of coordinate k. Linear in time. False when memory ran out.
bool sparse_init(Sparse *matrix, int size, const Coordinate *coordinates, int count, int *entries,
                 Arena *arena);

double sparse_row_times(const Sparse *matrix, int row, const double *vector);
// Multiplies the vector by the first `rows` rows.
void sparse_multiply(const Sparse *matrix, const double *vector, double *product, int rows);

#endif
