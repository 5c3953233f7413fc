// Solves a large sparse system by GMRES, preconditioned with incomplete factors. On a landscape,
// complete factors have many times more entries than the matrix.
#ifndef LINALG_GMRES_H
#define LINALG_GMRES_H

#include "linalg/ilu.h"

#include <sundials/sundials_linearsolver.h>

// It must not move once it is set up.
typedef struct {
    Incomplete incomplete;
    SUNLinearSolver gmres;
    N_Vector right, solution;
    long solves, iterations;
} Krylov;

// After incomplete_init on its factors. False when memory ran out. It must be freed either way.
bool krylov_init(Krylov *krylov, SUNContext context);
void krylov_free(Krylov *krylov);
// Replaces the right-hand side with the solution, both in units of the tolerance. False, with the
// vector as it was, if the iteration does not converge.
bool krylov_solve(Krylov *krylov, double *vector);
// The arithmetic operations that a solve has taken on average.
double krylov_cost(const Krylov *krylov);

#endif
