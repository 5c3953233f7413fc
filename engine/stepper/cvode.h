// CVODE's variable-order Adams-Moulton and BDF methods (Hindmarsh et al. 2005).
#ifndef STEPPER_CVODE_H
#define STEPPER_CVODE_H

#include "stepper/stepper.h"

typedef struct CvodeStepper CvodeStepper;

// The arithmetic operations that BDF's linear algebra has taken in a step. NaN until it has run.
double cvode_linear_cost(const CvodeStepper *stepper);

#endif
