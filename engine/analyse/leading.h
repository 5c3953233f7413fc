// The fastest growing modes of a large model, by the rational Krylov method (Ruhe 1984), restarted
// with Ritz vectors (Morgan 1996). The shift follows the rightmost eigenvalues, wherever they lie.
#ifndef ANALYSE_LEADING_H
#define ANALYSE_LEADING_H

#include "analyse/vector_field.h"

// Gives a few eigenpairs of the rates, all within the conserved totals. A repeated eigenvalue may
// come only once. False if not even the first converged, or memory ran out, which the arena says.
bool leading_find(VectorField *field, const double *state, Eigensystem *result, Arena *arena);

#endif
