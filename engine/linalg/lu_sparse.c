#include "linalg/lu_sparse.h"

#include <math.h>

enum { ORDERING_AMD = 0, SCALING_NONE = -1 };

// Pivots are kept until they are this much less sound than when they were chosen.
static const double DECAY = 1e-3;
// The most that an entry of a full column may be, beside the largest other entry of its row.
static const double FULL_COLUMN_SHARE = 1e-6, LEAST_SCALE = 1e-100;
static const double FULL = 10; // entries over the root of the size: what AMD leaves to the end

static bool find_full_columns(SparseLu *lu, const Sparse *matrix) {
    int size = matrix->size, entry_count = matrix->starts[size];
    int *counts = NEW_ARRAY(&lu->arena, int, size);
    lu->is_full = NEW_ARRAY(&lu->arena, bool, size);
    if (lu->arena.failed)
        return false;
    for (int entry = 0; entry < entry_count; entry++)
        counts[matrix->columns[entry]]++;
    bool has_any = false;
    for (int j = 0; j < size; j++)
        has_any |= lu->is_full[j] = counts[j] > FULL * sqrt(size);
    if (has_any) {
        lu->scales = NEW_ARRAY(&lu->arena, double, size);
        lu->scaled.values = NEW_ARRAY(&lu->arena, double, entry_count);
    }
    return !lu->arena.failed;
}

bool lu_sparse_init(SparseLu *lu, const Sparse *matrix) {
    *lu = (SparseLu){.scaled = *matrix};
    klu_defaults(&lu->common);
    lu->common.ordering = ORDERING_AMD;
    lu->common.scale = SCALING_NONE;
    lu->symbolic = klu_analyze(matrix->size, matrix->starts, matrix->columns, &lu->common);
    return lu->symbolic && find_full_columns(lu, matrix);
}

void lu_sparse_free(SparseLu *lu) {
    klu_free_numeric(&lu->numeric, &lu->common);
    klu_free_symbolic(&lu->symbolic, &lu->common);
    arena_free(&lu->arena);
}

static void lower_scales_for_row(SparseLu *lu, const Sparse *matrix, int row) {
    double most = 0;
    for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++)
        if (!lu->is_full[matrix->columns[entry]])
            most = fmax(most, FULL_COLUMN_SHARE * fabs(matrix->values[entry]));
    for (int entry = matrix->starts[row]; entry < matrix->starts[row + 1]; entry++) {
        int column = matrix->columns[entry];
        double size = fabs(matrix->values[entry]);
        if (lu->is_full[column] && isnormal(most) && size * lu->scales[column] > most)
            lu->scales[column] = fmax(most / size, LEAST_SCALE);
    }
}

static void scale_full_columns(SparseLu *lu, const Sparse *matrix) {
    for (int j = 0; j < matrix->size; j++)
        lu->scales[j] = 1;
    for (int i = 0; i < matrix->size; i++)
        if (!lu->is_full[i])
            lower_scales_for_row(lu, matrix, i);
    for (int entry = 0; entry < matrix->starts[matrix->size]; entry++)
        lu->scaled.values[entry] = matrix->values[entry] * lu->scales[matrix->columns[entry]];
}

// As if no column had been scaled. 0 if a pivot is zero or not finite.
static double pivot_ratio(const SparseLu *lu) {
    const double *pivots = lu->numeric->Udiag;
    double least = INFINITY, most = 0;
    for (int k = 0; k < lu->scaled.size; k++) {
        double size = fabs(pivots[k]) / (lu->scales ? lu->scales[lu->numeric->Pnum[k]] : 1);
        if (!isnormal(size))
            return 0;
        least = size < least ? size : least;
        most = size > most ? size : most;
    }
    return least / most;
}

// False if the factors are of no use.
static bool measure_pivots(SparseLu *lu) {
    const Sparse *matrix = &lu->scaled;
    lu->pivot_ratio = pivot_ratio(lu);
    return lu->pivot_ratio > 0 && klu_rgrowth(matrix->starts, matrix->columns, matrix->values,
                                              lu->symbolic, lu->numeric, &lu->common);
}

static bool factor_with_last_pivots(SparseLu *lu) {
    const Sparse *matrix = &lu->scaled;
    return lu->numeric &&
           klu_refactor(matrix->starts, matrix->columns, matrix->values, lu->symbolic, lu->numeric,
                        &lu->common) &&
           measure_pivots(lu) && lu->pivot_ratio >= DECAY * lu->chosen_ratio &&
           lu->common.rgrowth >= DECAY * lu->chosen_growth;
}

static void measure_costs(SparseLu *lu) {
    const klu_numeric *numeric = lu->numeric;
    lu->solve_cost = 2 * ((double)numeric->lnz + numeric->unz + numeric->nzoff);
    lu->factor_cost = lu->solve_cost;
    if (klu_flops(lu->symbolic, lu->numeric, &lu->common))
        lu->factor_cost += lu->common.flops;
}

static LuStatus factor_afresh(SparseLu *lu) {
    const Sparse *matrix = &lu->scaled;
    klu_free_numeric(&lu->numeric, &lu->common);
    lu->numeric =
        klu_factor(matrix->starts, matrix->columns, matrix->values, lu->symbolic, &lu->common);
    if (!lu->numeric)
        return lu->common.status == KLU_SINGULAR ? LU_SINGULAR : LU_NO_MEMORY;
    if (!measure_pivots(lu)) {
        klu_free_numeric(&lu->numeric, &lu->common);
        return LU_SINGULAR;
    }
    lu->chosen_ratio = lu->pivot_ratio;
    lu->chosen_growth = lu->common.rgrowth;
    measure_costs(lu);
    return LU_OK;
}

LuStatus lu_sparse_factor(SparseLu *lu, const Sparse *matrix) {
    if (lu->scales)
        scale_full_columns(lu, matrix);
    return factor_with_last_pivots(lu) ? LU_OK : factor_afresh(lu);
}

void lu_sparse_solve(SparseLu *lu, double *vector) {
    // KLU fails here only if it is given no factors.
    (void)klu_tsolve(lu->symbolic, lu->numeric, lu->scaled.size, 1, vector, &lu->common);
    for (int j = 0; lu->scales && j < lu->scaled.size; j++)
        vector[j] *= lu->scales[j];
}
