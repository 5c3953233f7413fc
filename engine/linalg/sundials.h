// All that differs between SUNDIALS 6 and 7.
#ifndef LINALG_SUNDIALS_H
#define LINALG_SUNDIALS_H

#include <cvode/cvode.h>

// A context and an integrator that print nothing. NULL when memory ran out.
SUNContext sundials_context_new(void);
void *sundials_cvode_new(int method, SUNContext context);

#endif
