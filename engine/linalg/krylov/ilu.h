// Incomplete LU factors, ILU(0) (Meijerink and van der Vorst 1977): those of Gaussian elimination,
// less every entry that the matrix lacks. Between stocks that flows join, what is dropped goes to
// the diagonal instead (modified ILU; Gustafsson 1978). That makes the factors exact for a change
// spread evenly over a landscape, which plain dropping gets most wrong.
#ifndef LINALG_KRYLOV_ILU_H
#define LINALG_KRYLOV_ILU_H

#include "linalg/krylov/wavefront.h"

// A matrix in the wavefront's order.
typedef struct {
    double *lower, *diagonal, *upper;
} WavefrontValues;

// The matrix A is about M = D (I + L) (I + U), where D holds the pivots.
typedef struct {
    const Sparse *matrix;
    const int *groups; // for the first `grouped` unknowns
    int grouped;
    double *entries; // in the matrix's pattern, while factoring
    int *entry_in_column;
    Wavefront wavefront;
    WavefrontValues factors; // L, 1 / D and U
    WavefrontValues scaled;  // A / D, with the signs off the diagonal changed
} Ilu;

// False when memory ran out.
bool ilu_init(Ilu *ilu, const Sparse *matrix, const int *groups, int grouped, Arena *arena);
// From the matrix as it now stands. False if a pivot is no good.
bool ilu_factor(Ilu *ilu);

// Here x and y are vectors of the wavefront, and `right` is in the matrix's own order.
// Solves M y = right.
void ilu_solve(const Ilu *ilu, const double *right, double *y);
// Solves M y = A x.
void ilu_solve_product(const Ilu *ilu, const double *x, double *y);

#endif
