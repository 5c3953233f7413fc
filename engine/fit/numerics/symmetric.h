// Small dense symmetric matrices, stored whole by rows (Golub and Van Loan 2013).
#ifndef FIT_NUMERICS_SYMMETRIC_H
#define FIT_NUMERICS_SYMMETRIC_H

#include <stdbool.h>

// Puts the Cholesky factor in the lower triangle. False unless the matrix is positive definite.
bool symmetric_factor(double *matrix, int size);
void symmetric_solve(const double *factor, int size, double *vector);
// By Jacobi's method. Leaves the eigenvalues on the diagonal; column k of `vectors` goes with the
// k-th.
void symmetric_diagonalise(double *matrix, int size, double *vectors);

#endif
