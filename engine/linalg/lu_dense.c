#include "linalg/lu_dense.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The diagonal is the pivot unless it is smaller than this share of the best.
static const double DIAGONAL_SHARE = 0.1;

bool lu_dense_init(DenseLu *lu, int size) {
    lu->size = size;
    lu->cells = calloc((size_t)size * size + 1, sizeof *lu->cells);
    lu->swaps = calloc((size_t)size + 1, sizeof *lu->swaps);
    return lu->cells && lu->swaps;
}

void lu_dense_free(DenseLu *lu) {
    free(lu->cells);
    free(lu->swaps);
}

static double *row_of(const DenseLu *lu, int row) {
    return lu->cells + (size_t)row * lu->size;
}

static void load(DenseLu *lu, const Sparse *matrix) {
    memset(lu->cells, 0, (size_t)lu->size * lu->size * sizeof *lu->cells);
    for (int i = 0; i < lu->size; i++)
        for (int entry = matrix->starts[i]; entry < matrix->starts[i + 1]; entry++)
            row_of(lu, i)[matrix->columns[entry]] = matrix->values[entry];
}

static int choose_pivot(const DenseLu *lu, int k) {
    int best = k;
    double diagonal = fabs(row_of(lu, k)[k]), largest = diagonal;
    for (int i = k + 1; i < lu->size; i++) {
        double size = fabs(row_of(lu, i)[k]);
        if (size > largest) {
            largest = size;
            best = i;
        }
    }
    return diagonal >= DIAGONAL_SHARE * largest ? k : best;
}

static void swap(double *a, double *b, int count) {
    for (int j = 0; j < count; j++) {
        double kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

// Written in pairs, which compilers vectorise even at -O2.
static void subtract_multiple(double *restrict row, const double *restrict other, double factor,
                              int count) {
    int j = 0;
    for (; j + 1 < count; j += 2) {
        double first = row[j] - factor * other[j], second = row[j + 1] - factor * other[j + 1];
        row[j] = first;
        row[j + 1] = second;
    }
    if (j < count)
        row[j] -= factor * other[j];
}

static void eliminate_below(DenseLu *lu, int k) {
    const double *pivot = row_of(lu, k) + k;
    for (int i = k + 1; i < lu->size; i++) {
        double *cell = row_of(lu, i) + k;
        if (*cell == 0)
            continue;
        *cell *= *pivot;
        subtract_multiple(cell + 1, pivot + 1, *cell, lu->size - k - 1);
    }
}

LuStatus lu_dense_factor(DenseLu *lu, const Sparse *matrix) {
    load(lu, matrix);
    for (int k = 0; k < lu->size; k++) {
        double *row = row_of(lu, k);
        lu->swaps[k] = choose_pivot(lu, k);
        if (lu->swaps[k] != k)
            swap(row, row_of(lu, lu->swaps[k]), lu->size);
        if (!isnormal(row[k]))
            return LU_SINGULAR;
        row[k] = 1 / row[k];
        eliminate_below(lu, k);
    }
    return LU_OK;
}

static double dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int j = 0; j < count; j++)
        sum += a[j] * b[j];
    return sum;
}

void lu_dense_solve(const DenseLu *lu, double *vector) {
    for (int i = 0; i < lu->size; i++) {
        double value = vector[lu->swaps[i]];
        vector[lu->swaps[i]] = vector[i];
        vector[i] = value - dot(row_of(lu, i), vector, i);
    }
    for (int i = lu->size - 1; i >= 0; i--) {
        const double *pivot = row_of(lu, i) + i;
        vector[i] = (vector[i] - dot(pivot + 1, vector + i + 1, lu->size - i - 1)) * *pivot;
    }
}
