// Orthonormal vectors, stored one after the other. The method is modified Gram-Schmidt with
// reorthogonalisation (Daniel, Gragg, Kaufman and Stewart 1976).
#ifndef LINALG_BASIS_H
#define LINALG_BASIS_H

#include <stddef.h>

typedef struct {
    double *cells;
    int length; // of each vector
    int count;
} Basis;

static inline double *basis_at(const Basis *basis, int k) {
    return basis->cells + (size_t)k * basis->length;
}

double basis_dot(const double *a, const double *b, int length);
// Takes from the vector its parts along the basis, and gives the length of what is left.
double basis_reduce(const Basis *basis, double *vector);
// Makes any vectors orthonormal. If `logs` is set, adds to it the logarithm of the length that each
// had at right angles to those before.
void basis_orthonormalise(const Basis *basis, double *logs);

#endif
