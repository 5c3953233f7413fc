// Eigenvalues of a Jacobian in which some stocks act on others that do not act back, as absent
// species and the links of a chain do. Such links change no eigenvalue, but in unlike units they
// are huge, and LAPACK's balancing leaves them so. They would make every value look like rounding.
// So the values come from the diagonal blocks of the block triangular form (Duff and Reid 1978).
#ifndef ANALYSE_BLOCKS_H
#define ANALYSE_BLOCKS_H

#include "linalg/lapack.h"

// As lapack_eigensystem, with the values, sensitivities and norm of the matrix without those links.
bool blocks_eigensystem(const Lapack *lapack, const double *matrix, int size, Eigensystem *result,
                        Arena *arena);

#endif
