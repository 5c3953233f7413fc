#include "steady/linear.h"

#include "linalg/arrays.h"

#include <math.h>

static const double WORST_CONDITION = 1e12; // beyond which a matrix counts as singular
// A singular matrix is taken not to act in directions where it acts less than this.
static const double DAMPING = 1e-7;

static bool fail(LinearSystem *linear) {
    linear->arena->failed = true;
    return false;
}

bool linear_init(LinearSystem *linear, int size, const Coordinate *coordinates, int count,
                 int *entries, Arena *arena) {
    *linear = (LinearSystem){.column_scales = NEW_ARRAY(arena, double, size),
                             .probe = NEW_ARRAY(arena, double, 2 * size),
                             .arena = arena};
    if (arena->failed || !sparse_init(&linear->matrix, size, coordinates, count, entries, arena))
        return false;
    linear->lu = lu_new(&linear->matrix);
    return linear->lu || fail(linear);
}

void linear_free(LinearSystem *linear) {
    lu_free(linear->lu);
    lu_free(linear->augmented_lu);
}

static void scale_columns(LinearSystem *linear) {
    Sparse *matrix = &linear->matrix;
    double *scales = linear->column_scales;
    int entry_count = matrix->starts[matrix->size];
    array_fill(scales, 0, matrix->size);
    for (int entry = 0; entry < entry_count; entry++)
        if (fabs(matrix->values[entry]) > scales[matrix->columns[entry]])
            scales[matrix->columns[entry]] = fabs(matrix->values[entry]);
    for (int j = 0; j < matrix->size; j++)
        scales[j] = isnormal(scales[j]) ? 1 / scales[j] : 1;
    for (int entry = 0; entry < entry_count; entry++)
        matrix->values[entry] *= scales[matrix->columns[entry]];
}

double linear_max_norm(const double *vector, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++)
        if (!(fabs(vector[i]) <= largest))
            largest = isnan(vector[i]) ? INFINITY : fabs(vector[i]);
    return largest;
}

// How much the inverse magnifies a vector with no pattern (Dixon 1983). Small pivots do not tell.
static double estimate_condition(LinearSystem *linear) {
    for (int i = 0; i < linear->matrix.size; i++)
        linear->probe[i] = (double)((i + 1U) * (i + 7U) * 2654435761U) * 0x1p-32 - 0.3;
    lu_solve(linear->lu, linear->probe);
    return fmax(1, linear_max_norm(linear->probe, linear->matrix.size));
}

// The damped least-squares solution x of A x = b solves a system that is as sparse as A, and has
// A's own diagonal to pivot on:
//
//     | A   -d |  | x |     | b |
//     | d   A' |  | y |  =  | 0 |
static bool lay_out_augmented(LinearSystem *linear) {
    const Sparse *matrix = &linear->matrix;
    int size = matrix->size, count = 2 * (matrix->starts[size] + size);
    Coordinate *coordinates = NEW_ARRAY(linear->arena, Coordinate, count), *next = coordinates;
    linear->augmented_entries = NEW_ARRAY(linear->arena, int, count);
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
    if (!sparse_init(&linear->augmented, 2 * size, coordinates, count, linear->augmented_entries,
                     linear->arena))
        return false;
    linear->augmented_lu = lu_new(&linear->augmented);
    return linear->augmented_lu || fail(linear);
}

// Lengths are in the caller's terms, so the columns are scaled back.
static void fill_augmented(LinearSystem *linear) {
    const Sparse *matrix = &linear->matrix;
    const int *next = linear->augmented_entries;
    double *values = linear->augmented.values;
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

bool linear_factor(LinearSystem *linear) {
    scale_columns(linear);
    LuStatus status = lu_factor(linear->lu);
    linear->condition = status == LU_OK ? estimate_condition(linear) : INFINITY;
    linear->is_singular = linear->condition > WORST_CONDITION;
    if (status != LU_NO_MEMORY && linear->is_singular) {
        if (!linear->augmented_lu && !lay_out_augmented(linear))
            return false;
        fill_augmented(linear);
        status = lu_factor(linear->augmented_lu);
    }
    return status == LU_NO_MEMORY ? fail(linear) : status == LU_OK;
}

void linear_solve(LinearSystem *linear, double *vector) {
    int size = linear->matrix.size;
    if (linear->is_singular) {
        array_copy(linear->probe, vector, size);
        array_fill(linear->probe + size, 0, size);
        lu_solve(linear->augmented_lu, linear->probe);
        array_copy(vector, linear->probe, size);
        return;
    }
    lu_solve(linear->lu, vector);
    for (int j = 0; j < size; j++)
        vector[j] *= linear->column_scales[j];
}

void linear_keep_null_part(LinearSystem *linear, double *vector) {
    int size = linear->matrix.size;
    array_fill(linear->probe, 0, size);
    array_scale(linear->probe + size, DAMPING, vector, size);
    lu_solve(linear->augmented_lu, linear->probe);
    array_copy(vector, linear->probe, size);
}
