#include "linalg/sparse.h"

#include <stdlib.h>

// The caller's coordinates, followed by those of the diagonal.
typedef struct {
    const Coordinate *given;
    int given_count, size;
} Coordinates;

static Coordinate coordinate_at(Coordinates all, int k) {
    return k < all.given_count ? all.given[k]
                               : (Coordinate){k - all.given_count, k - all.given_count};
}

// A stable counting sort of `in`, or of all the coordinates if that is NULL.
static void sort_by(Coordinates all, bool by_row, const int *in, int *out, int *places) {
    int count = all.given_count + all.size;
    for (int i = 0; i <= all.size; i++)
        places[i] = 0;
    for (int k = 0; k < count; k++)
        places[1 + (by_row ? coordinate_at(all, k).row : coordinate_at(all, k).column)]++;
    for (int i = 0; i < all.size; i++)
        places[i + 1] += places[i];
    for (int i = 0; i < count; i++) {
        int k = in ? in[i] : i;
        out[places[by_row ? coordinate_at(all, k).row : coordinate_at(all, k).column]++] = k;
    }
}

// Numbers the distinct coordinates, and writes their columns to `columns`. Gives how many there
// are.
static int number_entries(Sparse *matrix, Coordinates all, const int *sorted, int *entries,
                          int *columns) {
    int entry = -1;
    Coordinate latest = {-1, -1};
    for (int i = 0; i < all.given_count + all.size; i++) {
        Coordinate next = coordinate_at(all, sorted[i]);
        if (next.row != latest.row || next.column != latest.column)
            columns[++entry] = next.column;
        if (next.row != latest.row)
            matrix->starts[next.row] = entry;
        *(sorted[i] < all.given_count ? &entries[sorted[i]] : &matrix->diagonal[next.row]) = entry;
        latest = next;
    }
    return matrix->starts[all.size] = entry + 1;
}

bool sparse_init(Sparse *matrix, int size, const Coordinate *coordinates, int count, int *entries,
                 Arena *arena) {
    *matrix = (Sparse){.size = size,
                       .starts = NEW_ARRAY(arena, int, size + 1),
                       .diagonal = NEW_ARRAY(arena, int, size)};
    size_t total = (size_t)count + (size_t)size;
    int *by_column = calloc(2 * total + 1, sizeof(int));
    arena->failed |= !by_column;
    if (by_column && matrix->starts && matrix->diagonal) {
        Coordinates all = {coordinates, count, size};
        int *sorted = by_column + total;
        sort_by(all, false, NULL, by_column, matrix->starts);
        sort_by(all, true, by_column, sorted, matrix->starts);
        int entry_count = number_entries(matrix, all, sorted, entries, by_column);
        matrix->columns = arena_copy(arena, by_column, (size_t)entry_count, sizeof(int));
        matrix->values = NEW_ARRAY(arena, double, entry_count);
    }
    free(by_column);
    return matrix->columns && matrix->values;
}

double sparse_row_times(const Sparse *matrix, int row, const double *vector) {
    double total = 0;
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
        total += matrix->values[k] * vector[matrix->columns[k]];
    return total;
}

void sparse_multiply(const Sparse *matrix, const double *vector, double *product, int rows) {
    for (int row = 0; row < rows; row++)
        product[row] = sparse_row_times(matrix, row, vector);
}
