// All that differs between SUNDIALS 6 and 7.
#ifndef LINALG_SUNDIALS_H
#define LINALG_SUNDIALS_H

#include <cvode/cvode.h>

// What a callback gives back.
enum { SUNDIALS_SUCCESS = 0, SUNDIALS_TRY_AGAIN = 1, SUNDIALS_GIVE_UP = -1 };

// A context and an integrator that print nothing. NULL when memory ran out.
SUNContext sundials_context_new(void);
void *sundials_cvode_new(int method, SUNContext context);

#endif
