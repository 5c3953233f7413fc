// Our own N_Vector. Some distributions build SUNDIALS without optimisation, and vector operations
// are most of what CVODE does.
//
// Its "root mean square" norm is the maximum norm. So each stock meets the tolerance on its own,
// and the error of one is not hidden by a million that rest.
#ifndef LINALG_VECTOR_H
#define LINALG_VECTOR_H

#include "linalg/vector_queue.h"

#include <sundials/sundials_nvector.h>

// Vectors of one length, with a SUNContext of their own.
typedef struct VectorSpace VectorSpace;

// Operations on long vectors wait in a queue, which `team` may share out. NULL when
// memory ran out. Free it after all that was made with its vectors or their context.
VectorSpace *vector_space_new(int length, ThreadTeam *team);
void vector_space_free(VectorSpace *space);
// SUNDIALS 6 crashes if a clone fails. So it is given a stand-in, whose entries mean nothing: ask
// this after each call that may clone.
bool vector_space_has_failed(const VectorSpace *space);
// NULL when memory ran out. It lasts as long as the space.
N_Vector vector_new(VectorSpace *space);

// The entries, up to date until the next operation.
double *vector_data(N_Vector vector);
const double *vector_read(N_Vector vector);
// weights = 1 / (a |x| + atol)
void vector_weigh(N_Vector weights, double a, N_Vector x, const double *atol);

#endif
