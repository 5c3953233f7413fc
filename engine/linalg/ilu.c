#include "linalg/ilu.h"

#include "base/map.h"
#include "linalg/arrays.h"

#include <math.h>

bool incomplete_init(Incomplete *incomplete, const Sparse *matrix, const int *groups, int grouped,
                     Arena *arena) {
    *incomplete = (Incomplete){matrix, groups, grouped,
                               NEW_ARRAY(arena, double, matrix->starts[matrix->size]),
                               NEW_ARRAY(arena, int, matrix->size)};
    for (int j = 0; incomplete->entry_in_column && j < matrix->size; j++)
        incomplete->entry_in_column[j] = NONE;
    return !arena->failed;
}

static bool are_joined(const Incomplete *incomplete, int a, int b) {
    return a < incomplete->grouped && b < incomplete->grouped &&
           incomplete->groups[a] == incomplete->groups[b];
}

// Clears one entry of a row with the finished row that has its pivot in that column.
static void eliminate(Incomplete *incomplete, int row, int entry) {
    const Sparse *matrix = incomplete->matrix;
    double *factors = incomplete->factors;
    int above = matrix->columns[entry];
    double times = factors[entry] *= factors[matrix->diagonal[above]];
    for (int k = matrix->diagonal[above] + 1; k < matrix->starts[above + 1]; k++) {
        int target = incomplete->entry_in_column[matrix->columns[k]];
        if (target != NONE)
            factors[target] -= times * factors[k];
        else if (are_joined(incomplete, row, matrix->columns[k]))
            factors[matrix->diagonal[row]] -= times * factors[k];
    }
}

bool incomplete_factor(Incomplete *incomplete) {
    const Sparse *matrix = incomplete->matrix;
    array_copy(incomplete->factors, matrix->values, matrix->starts[matrix->size]);
    bool is_sound = true;
    for (int row = 0; row < matrix->size; row++) {
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            incomplete->entry_in_column[matrix->columns[k]] = k;
        for (int k = matrix->starts[row]; k < matrix->diagonal[row]; k++)
            eliminate(incomplete, row, k);
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            incomplete->entry_in_column[matrix->columns[k]] = NONE;
        double *pivot = &incomplete->factors[matrix->diagonal[row]];
        *pivot = 1 / *pivot;
        is_sound &= isnormal(*pivot) != 0;
    }
    return is_sound;
}

// Each row takes its nearest neighbour last, since that has only just been computed.
void incomplete_solve(const Incomplete *incomplete, double *vector) {
    const Sparse *matrix = incomplete->matrix;
    const double *factors = incomplete->factors;
    for (int row = 0; row < matrix->size; row++) {
        double rest = vector[row];
        for (int k = matrix->starts[row]; k < matrix->diagonal[row]; k++)
            rest -= factors[k] * vector[matrix->columns[k]];
        vector[row] = rest;
    }
    for (int row = matrix->size - 1; row >= 0; row--) {
        double rest = vector[row];
        for (int k = matrix->starts[row + 1] - 1; k > matrix->diagonal[row]; k--)
            rest -= factors[k] * vector[matrix->columns[k]];
        vector[row] = rest * factors[matrix->diagonal[row]];
    }
}
