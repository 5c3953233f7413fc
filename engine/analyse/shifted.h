// Solves (J - shift) x = b for a complex shift, with the sparse Jacobian last computed.
#ifndef ANALYSE_SHIFTED_H
#define ANALYSE_SHIFTED_H

#include "analyse/spectrum.h"
#include "analyse/vector_field.h"

typedef struct {
    const Jacobian *jacobian;
    int parts; // of each unknown: 1 for a real shift, 2 for a complex one
    Sparse matrix;
    Lu *lu;
    double *solution;
    Arena arena;
} Shifted;

// It must be freed whatever this gives.
LuStatus shifted_init(Shifted *shifted, const Jacobian *jacobian, Complex shift);
void shifted_free(Shifted *shifted);
// Replaces b with x. With a real shift `im` is left alone.
void shifted_solve(Shifted *shifted, double *re, double *im);

#endif
