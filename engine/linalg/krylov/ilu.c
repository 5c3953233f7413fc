#include "linalg/krylov/ilu.h"

#include "base/map.h"
#include "linalg/arrays.h"

#include <math.h>

static WavefrontValues new_values(const Wavefront *wavefront, Arena *arena) {
    return (WavefrontValues){array_new(arena, (size_t)wavefront->lower.sources.count),
                             array_new(arena, (size_t)wavefront->size),
                             array_new(arena, (size_t)wavefront->upper.sources.count)};
}

bool ilu_init(Ilu *ilu, const Sparse *matrix, const int *groups, int grouped, Arena *arena) {
    *ilu = (Ilu){matrix, groups, grouped, NEW_ARRAY(arena, double, matrix->starts[matrix->size]),
                 .entry_in_column = NEW_ARRAY(arena, int, matrix->size)};
    if (!wavefront_init(&ilu->wavefront, matrix, arena))
        return false;
    for (int j = 0; j < matrix->size; j++)
        ilu->entry_in_column[j] = NONE;
    ilu->factors = new_values(&ilu->wavefront, arena);
    ilu->scaled = new_values(&ilu->wavefront, arena);
    return !arena->failed;
}

static bool are_joined(const Ilu *ilu, int a, int b) {
    return a < ilu->grouped && b < ilu->grouped && ilu->groups[a] == ilu->groups[b];
}

// Clears one entry of a row with the finished row that has its pivot in that column. Gives what
// was dropped for the diagonal to take.
static double eliminate(Ilu *ilu, int row, int entry) {
    const Sparse *matrix = ilu->matrix;
    double *entries = ilu->entries, times = entries[entry], dropped = 0;
    int above = matrix->columns[entry];
    for (int k = matrix->diagonal[above] + 1; k < matrix->starts[above + 1]; k++) {
        int target = ilu->entry_in_column[matrix->columns[k]];
        if (target != NONE)
            entries[target] -= times * entries[k];
        else if (are_joined(ilu, row, matrix->columns[k]))
            dropped += times * entries[k];
    }
    return dropped;
}

// Leaves the reciprocal of the pivot on the diagonal. False if that is no good.
static bool factor_row(Ilu *ilu, int row) {
    const Sparse *matrix = ilu->matrix;
    int first = matrix->starts[row], end = matrix->starts[row + 1];
    double dropped = 0;
    for (int k = first; k < end; k++)
        ilu->entry_in_column[matrix->columns[k]] = k;
    for (int k = first; k < matrix->diagonal[row]; k++)
        dropped += eliminate(ilu, row, k);
    double reciprocal = 1 / (ilu->entries[matrix->diagonal[row]] - dropped);
    for (int k = first; k < end; k++) {
        ilu->entry_in_column[matrix->columns[k]] = NONE;
        ilu->entries[k] *= reciprocal;
    }
    ilu->entries[matrix->diagonal[row]] = reciprocal;
    return isnormal(reciprocal);
}

static void scale_row(Ilu *ilu, int row) {
    const Sparse *matrix = ilu->matrix;
    double reciprocal = ilu->entries[matrix->diagonal[row]];
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
        ilu->entries[k] = -reciprocal * matrix->values[k];
    ilu->entries[matrix->diagonal[row]] *= -1;
}

// False unless all are finite.
static bool gather(const Ilu *ilu, WavefrontValues values) {
    const Wavefront *wavefront = &ilu->wavefront;
    wavefront_gather(&wavefront->lower, ilu->entries, values.lower);
    wavefront_gather(&wavefront->upper, ilu->entries, values.upper);
    for (int place = 0; place < wavefront->size; place++)
        values.diagonal[place] = ilu->entries[ilu->matrix->diagonal[wavefront->rows[place]]];
    return array_is_finite(ilu->entries, ilu->matrix->starts[wavefront->size]);
}

// In the wavefront's order, no row waits for the one before it.
bool ilu_factor(Ilu *ilu) {
    const Sparse *matrix = ilu->matrix;
    array_copy(ilu->entries, matrix->values, matrix->starts[matrix->size]);
    for (int place = 0; place < matrix->size; place++)
        if (!factor_row(ilu, ilu->wavefront.rows[place]))
            return false;
    if (!gather(ilu, ilu->factors))
        return false;
    for (int row = 0; row < matrix->size; row++)
        scale_row(ilu, row);
    return gather(ilu, ilu->scaled);
}

static void solve_triangles(const Ilu *ilu, double *y) {
    wavefront_subtract(&ilu->wavefront.lower, ilu->factors.lower, y, y);
    wavefront_subtract(&ilu->wavefront.upper, ilu->factors.upper, y, y);
}

void ilu_solve(const Ilu *ilu, const double *right, double *y) {
    for (int place = 0; place < ilu->wavefront.size; place++)
        y[place] = ilu->factors.diagonal[place] * right[ilu->wavefront.rows[place]];
    solve_triangles(ilu, y);
}

void ilu_solve_product(const Ilu *ilu, const double *x, double *y) {
    array_multiply(y, ilu->scaled.diagonal, x, ilu->wavefront.size);
    wavefront_subtract(&ilu->wavefront.lower, ilu->scaled.lower, x, y);
    wavefront_subtract(&ilu->wavefront.upper, ilu->scaled.upper, x, y);
    solve_triangles(ilu, y);
}
