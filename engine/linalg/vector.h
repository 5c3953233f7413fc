// Our own N_Vector. Some distributions build SUNDIALS without optimisation, and vector operations
// are most of what CVODE does.
//
// Its "root mean square" norm is the maximum norm. So each stock meets the tolerance on its own,
// and the error of one is not hidden by a million that rest.
#ifndef LINALG_VECTOR_H
#define LINALG_VECTOR_H

#include "linalg/vector_queue.h"

#include <sundials/sundials_nvector.h>

// These two give NULL when memory ran out. Free the vector with N_VDestroy.
N_Vector vector_new(int length, SUNContext context);
// Operations on it and its clones may wait in the queue, which must outlive them.
N_Vector vector_new_in(VectorQueue *queue, SUNContext context);

// The entries, up to date until the next operation.
double *vector_data(N_Vector vector);
const double *vector_read(N_Vector vector);
// weights = 1 / (a |x| + floors)
void vector_weigh(N_Vector weights, double a, N_Vector x, const double *floors);

#endif
