// The fastest growing modes of a large model, by a restarted rational Krylov method.
#ifndef ANALYSE_LEADING_H
#define ANALYSE_LEADING_H

#include "analyse/vector_field.h"
#include "linalg/lapack.h"

// Gives a few eigenpairs of the rates, all within the conserved totals. A repeated eigenvalue may
// come only once. False if not even the first converged, or memory ran out, which the arena says.
bool leading_find(VectorField *field, const Lapack *lapack, const double *state,
                  Eigensystem *result, Arena *arena);

#endif
