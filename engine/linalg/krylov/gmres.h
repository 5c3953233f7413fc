// Solves a large sparse system by GMRES (Saad and Schultz 1986), preconditioned with incomplete
// factors. On a landscape, complete factors have many times more entries than the matrix.
#ifndef LINALG_KRYLOV_GMRES_H
#define LINALG_KRYLOV_GMRES_H

#include "linalg/krylov/ilu.h"

enum { GMRES_MOST_ITERATIONS = 40 }; // of one solve, without a restart

// It starts with `ilu` set, and all else zero.
typedef struct {
    const Ilu *ilu;
    long solves, iterations;
    Arena arena;
    double *basis[GMRES_MOST_ITERATIONS + 1]; // each is made when it is first needed
} Gmres;

// Gives back its memory. It can still be used.
void gmres_free(Gmres *gmres);
// Replaces the right-hand side with the solution, both in units of the tolerance. False, with the
// vector as it was, if the iteration does not converge or memory ran out.
bool gmres_solve(Gmres *gmres, double *vector);
// The arithmetic operations that a solve has taken on average.
double gmres_cost(const Gmres *gmres);

#endif
