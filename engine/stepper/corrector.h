// The fixed-point iteration of the Adams method.
//
// CVODE's own stops after one round when it can. But Adams with one round is stable only for steps
// about a tenth as long, and CVODE then stays at such steps. Two rounds halve the number of steps
// even where nothing is stiff.
#ifndef STEPPER_CORRECTOR_H
#define STEPPER_CORRECTOR_H

#include "linalg/sundials.h"

// For vectors like this one. NULL when memory ran out. Free it with SUNNonlinSolFree.
SUNNonlinearSolver corrector_new(N_Vector like);

#endif
