// CVODE's variable-order Adams-Moulton and BDF methods (Hindmarsh et al. 2005). Beyond the table of
// operations, they tell `auto` what it needs to choose between them.
#ifndef STEPPER_CVODE_H
#define STEPPER_CVODE_H

#include "stepper/stepper.h"

typedef struct CvodeStepper CvodeStepper;

// The size of a derivative of the state, times that power of the latest step, in units of the
// tolerance. NaN if the method's order is lower.
double cvode_derivative_norm(CvodeStepper *stepper, int degree);
// The arithmetic operations that BDF's linear algebra has taken in a step. NaN until it has run.
double cvode_linear_cost(const CvodeStepper *stepper);

#endif
