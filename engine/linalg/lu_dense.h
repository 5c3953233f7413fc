// Gaussian elimination on a full matrix, with threshold pivoting (Duff, Erisman and Reid 1986).
#ifndef LINALG_LU_DENSE_H
#define LINALG_LU_DENSE_H

#include "linalg/lu.h"

typedef struct {
    int size;
    double *cells; // by rows: L below the diagonal, U above it, and on it one over each pivot
    int *swaps;    // step k exchanged row k with this one
} DenseLu;

// False when memory ran out. It must be freed either way.
bool lu_dense_init(DenseLu *lu, int size);
void lu_dense_free(DenseLu *lu);
LuStatus lu_dense_factor(DenseLu *lu, const Sparse *matrix);
void lu_dense_solve(const DenseLu *lu, double *vector);

#endif
