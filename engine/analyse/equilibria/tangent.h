// The system x' = J (x - centre), which the ordinary solver can then run.
#ifndef ANALYSE_EQUILIBRIA_TANGENT_H
#define ANALYSE_EQUILIBRIA_TANGENT_H

#include "assemble/system.h"
#include "linalg/sparse.h"

// `matrix` is laid out as kernel/jacobian.h says. The model's own flows and variables are still
// computed from the stocks, but move nothing. NULL when memory ran out.
const System *tangent_system(const System *model, const Sparse *matrix, const double *centre,
                             const double *start, Arena *arena);

#endif
