#include "linalg/ilu.h"

#include "base/map.h"
#include "linalg/arrays.h"

#include <math.h>

bool ilu_init(Ilu *ilu, const Sparse *matrix, const int *groups, int grouped, Arena *arena) {
    *ilu = (Ilu){matrix, groups, grouped, NEW_ARRAY(arena, double, matrix->starts[matrix->size]),
                 NEW_ARRAY(arena, int, matrix->size)};
    for (int j = 0; ilu->entry_in_column && j < matrix->size; j++)
        ilu->entry_in_column[j] = NONE;
    return !arena->failed;
}

static bool are_joined(const Ilu *ilu, int a, int b) {
    return a < ilu->grouped && b < ilu->grouped && ilu->groups[a] == ilu->groups[b];
}

// Clears one entry of a row with the finished row that has its pivot in that column.
static void eliminate(Ilu *ilu, int row, int entry) {
    const Sparse *matrix = ilu->matrix;
    double *factors = ilu->factors;
    int above = matrix->columns[entry];
    double times = factors[entry] *= factors[matrix->diagonal[above]];
    for (int k = matrix->diagonal[above] + 1; k < matrix->starts[above + 1]; k++) {
        int target = ilu->entry_in_column[matrix->columns[k]];
        if (target != NONE)
            factors[target] -= times * factors[k];
        else if (are_joined(ilu, row, matrix->columns[k]))
            factors[matrix->diagonal[row]] -= times * factors[k];
    }
}

bool ilu_factor(Ilu *ilu) {
    const Sparse *matrix = ilu->matrix;
    array_copy(ilu->factors, matrix->values, matrix->starts[matrix->size]);
    bool is_sound = true;
    for (int row = 0; row < matrix->size; row++) {
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            ilu->entry_in_column[matrix->columns[k]] = k;
        for (int k = matrix->starts[row]; k < matrix->diagonal[row]; k++)
            eliminate(ilu, row, k);
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            ilu->entry_in_column[matrix->columns[k]] = NONE;
        double *pivot = &ilu->factors[matrix->diagonal[row]];
        *pivot = 1 / *pivot;
        is_sound &= isnormal(*pivot) != 0;
    }
    return is_sound;
}

// Each row takes its nearest neighbour last, since that has only just been computed.
void ilu_solve(const Ilu *ilu, double *vector) {
    const Sparse *matrix = ilu->matrix;
    const double *factors = ilu->factors;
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
