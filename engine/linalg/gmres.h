// Solves a large sparse system by GMRES (Saad and Schultz 1986), preconditioned with incomplete
// factors. On a landscape, complete factors have many times more entries than the matrix.
#ifndef LINALG_GMRES_H
#define LINALG_GMRES_H

#include "linalg/ilu.h"

#include "linalg/sundials.h"
#include "linalg/vector.h"

typedef struct {
    Ilu *ilu;
    VectorSpace *space;
    SUNLinearSolver spgmr;
    N_Vector right, solution;
    long solves, iterations;
} Gmres;

// False when memory ran out. It must be freed either way.
bool gmres_init(Gmres *gmres, Ilu *ilu);
void gmres_free(Gmres *gmres);
// Replaces the right-hand side with the solution, both in units of the tolerance. False, with the
// vector as it was, if the iteration does not converge.
bool gmres_solve(Gmres *gmres, double *vector);
// The arithmetic operations that a solve has taken on average.
double gmres_cost(const Gmres *gmres);

#endif
