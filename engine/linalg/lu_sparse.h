// Sparse factors by KLU (Davis and Palamadai Natarajan 2010), which reads our rows as columns and
// so factors the transpose.
//
// Each pivot taken from a full column makes another column full, so that the factors may grow with
// the square of the size. Full columns are therefore scaled down until they are the last resort.
#ifndef LINALG_LU_SPARSE_H
#define LINALG_LU_SPARSE_H

#include "linalg/lu.h"

#include <klu.h>

typedef struct {
    Sparse scaled;  // what is factored: the matrix itself, unless it has full columns
    bool *is_full;  // for each column
    double *scales; // for each column; NULL if none is full
    Arena arena;

    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    double pivot_ratio, factor_cost, solve_cost;
    double chosen_ratio, chosen_growth; // how sound the pivots were when they were chosen
} SparseLu;

// Chooses the order of elimination. False when memory ran out. It must be freed either way.
bool lu_sparse_init(SparseLu *lu, const Sparse *matrix);
void lu_sparse_free(SparseLu *lu);
LuStatus lu_sparse_factor(SparseLu *lu, const Sparse *matrix);
void lu_sparse_solve(SparseLu *lu, double *vector);

#endif
