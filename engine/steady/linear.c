#include "steady/linear.h"

#include <math.h>
#include <string.h>

static const double WORST_CONDITION = 1e12;
// A singular matrix is taken not to act in directions where it acts less than this.
static const double DAMPING = 1e-7;

static bool fail(Linear *linear) {
    linear->arena->failed = true;
    return false;
}

bool linear_init(Linear *linear, int size, const Coordinate *coordinates, int count, int *entries,
                 Arena *arena) {
    *linear = (Linear){.column_scales = NEW_ARRAY(arena, double, size),
                       .probe = NEW_ARRAY(arena, double, 2 * size),
                       .arena = arena};
    if (arena->failed || !sparse_init(&linear->matrix, size, coordinates, count, entries, arena))
        return false;
    linear->lu = lu_new(&linear->matrix);
    return linear->lu || fail(linear);
}

void linear_free(Linear *linear) {
    lu_free(linear->lu);
    lu_free(linear->doubled_lu);
}

static void scale_columns(Linear *linear) {
    Sparse *matrix = &linear->matrix;
    double *scales = linear->column_scales;
    int entry_count = matrix->starts[matrix->size];
    memset(scales, 0, (size_t)matrix->size * sizeof *scales);
    for (int entry = 0; entry < entry_count; entry++)
        if (fabs(matrix->values[entry]) > scales[matrix->columns[entry]])
            scales[matrix->columns[entry]] = fabs(matrix->values[entry]);
    for (int j = 0; j < matrix->size; j++)
        scales[j] = isnormal(scales[j]) ? 1 / scales[j] : 1;
    for (int entry = 0; entry < entry_count; entry++)
        matrix->values[entry] *= scales[matrix->columns[entry]];
}

// How much the inverse magnifies a vector that has no pattern. Small pivots alone do not tell.
static double estimate_condition(Linear *linear) {
    for (int i = 0; i < linear->matrix.size; i++)
        linear->probe[i] = (double)((i + 1U) * (i + 7U) * 2654435761U) * 0x1p-32 - 0.3;
    lu_solve(linear->lu, linear->probe);
    double largest = 1;
    for (int i = 0; i < linear->matrix.size; i++)
        if (!(fabs(linear->probe[i]) <= largest))
            largest = isnan(linear->probe[i]) ? INFINITY : fabs(linear->probe[i]);
    return largest;
}

// The damped least-squares solution x of A x = b solves a system that is as sparse as A, and has
// A's own diagonal to pivot on:
//
//     | A   -d |  | x |     | b |
//     | d   A' |  | y |  =  | 0 |
static bool lay_out_doubled(Linear *linear) {
    const Sparse *matrix = &linear->matrix;
    int size = matrix->size, count = 2 * (matrix->starts[size] + size);
    Coordinate *coordinates = NEW_ARRAY(linear->arena, Coordinate, count), *next = coordinates;
    linear->doubled_entries = NEW_ARRAY(linear->arena, int, count);
    if (linear->arena->failed)
        return false;
    for (int i = 0; i < size; i++) {
        *next++ = (Coordinate){i, size + i};
        *next++ = (Coordinate){size + i, i};
        for (int entry = matrix->starts[i]; entry < matrix->starts[i + 1]; entry++) {
            *next++ = (Coordinate){i, matrix->columns[entry]};
            *next++ = (Coordinate){size + matrix->columns[entry], size + i};
        }
    }
    if (!sparse_init(&linear->doubled, 2 * size, coordinates, count, linear->doubled_entries,
                     linear->arena))
        return false;
    linear->doubled_lu = lu_new(&linear->doubled);
    return linear->doubled_lu || fail(linear);
}

// Lengths are in the caller's terms, so the columns are scaled back.
static void fill_doubled(Linear *linear) {
    const Sparse *matrix = &linear->matrix;
    const int *next = linear->doubled_entries;
    double *values = linear->doubled.values;
    for (int i = 0; i < matrix->size; i++) {
        values[*next++] = -DAMPING;
        values[*next++] = DAMPING;
        for (int entry = matrix->starts[i]; entry < matrix->starts[i + 1]; entry++) {
            double value = matrix->values[entry] / linear->column_scales[matrix->columns[entry]];
            values[*next++] = value;
            values[*next++] = value;
        }
    }
}

bool linear_factor(Linear *linear) {
    scale_columns(linear);
    LuStatus status = lu_factor(linear->lu);
    linear->condition = status == LU_OK ? estimate_condition(linear) : INFINITY;
    linear->is_singular = linear->condition > WORST_CONDITION;
    if (status != LU_NO_MEMORY && linear->is_singular) {
        if (!linear->doubled_lu && !lay_out_doubled(linear))
            return false;
        fill_doubled(linear);
        status = lu_factor(linear->doubled_lu);
    }
    return status == LU_NO_MEMORY ? fail(linear) : status == LU_OK;
}

void linear_solve(Linear *linear, double *vector) {
    int size = linear->matrix.size;
    size_t bytes = (size_t)size * sizeof *vector;
    if (linear->is_singular) {
        memcpy(linear->probe, vector, bytes);
        memset(linear->probe + size, 0, bytes);
        lu_solve(linear->doubled_lu, linear->probe);
        memcpy(vector, linear->probe, bytes);
        return;
    }
    lu_solve(linear->lu, vector);
    for (int j = 0; j < size; j++)
        vector[j] *= linear->column_scales[j];
}

void linear_keep_null_part(Linear *linear, double *vector) {
    int size = linear->matrix.size;
    for (int i = 0; i < size; i++) {
        linear->probe[i] = 0;
        linear->probe[size + i] = DAMPING * vector[i];
    }
    lu_solve(linear->doubled_lu, linear->probe);
    memcpy(vector, linear->probe, (size_t)size * sizeof *vector);
}
