// Solves linear systems with a sparse matrix: densely if it is small or full, and by KLU if not.
#ifndef LINALG_LU_H
#define LINALG_LU_H

#include "linalg/sparse.h"

typedef struct Lu Lu;

typedef enum { LU_OK, LU_SINGULAR, LU_NO_MEMORY } LuStatus;

// The matrix must outlive the Lu and keep its pattern. NULL when memory ran out.
Lu *lu_new(const Sparse *matrix);
void lu_free(Lu *lu);
bool lu_is_dense(const Lu *lu);

// Factors the matrix as its values now stand. The caller scales it: pivots are chosen by size,
// with a preference for the diagonal.
LuStatus lu_factor(Lu *lu);
// Replaces the right-hand side with the solution.
void lu_solve(Lu *lu, double *vector);

// Of the latest factors: the arithmetic operations that factoring took, and that a solve takes.
double lu_factor_cost(const Lu *lu);
double lu_solve_cost(const Lu *lu);

#endif
