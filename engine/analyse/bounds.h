// A run stops where a parameter or a share that follows the stocks passes its bound. An analysis
// may come upon such states too, which the model does not claim to describe.
#ifndef ANALYSE_BOUNDS_H
#define ANALYSE_BOUNDS_H

#include "analyse/vector_field.h"

// Warns, and gives true, if a bound is broken at the state. `where` begins the message.
bool bounds_warn(VectorField *field, const double *state, const char *where);

#endif
