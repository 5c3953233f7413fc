// A = L L' for a matrix of correlations. LAPACK's is not used, since that library is optional, and
// its last digits differ with the number of threads.
#ifndef LINALG_CHOLESKY_H
#define LINALG_CHOLESKY_H

// Each matrix is a lower triangle, row after row.

// In place. A may be singular: a row that the earlier ones determine gets a column of zeros.
void cholesky_factor(double *matrix, int size);
// x = L x
void cholesky_multiply(const double *factor, int size, double *x);

#endif
