// Incomplete LU factors, ILU(0) (Meijerink and van der Vorst 1977): those of Gaussian elimination,
// less every entry that the matrix lacks. Between stocks that flows join, what is dropped goes to
// the diagonal instead (modified ILU; Gustafsson 1978). That makes the factors exact for a change
// spread evenly over a landscape, which plain dropping gets most wrong.
#ifndef LINALG_ILU_H
#define LINALG_ILU_H

#include "linalg/sparse.h"

typedef struct {
    const Sparse *matrix;
    const int *groups; // for the first `grouped` unknowns
    int grouped;
    double *factors; // in the matrix's pattern; the diagonal holds the reciprocals of the pivots
    int *entry_in_column;
} Ilu;

// False when memory ran out.
bool ilu_init(Ilu *ilu, const Sparse *matrix, const int *groups, int grouped, Arena *arena);
// From the matrix as it now stands. False if a pivot is no good.
bool ilu_factor(Ilu *ilu);
// Replaces the right-hand side with roughly the solution.
void ilu_solve(const Ilu *ilu, double *vector);

#endif
