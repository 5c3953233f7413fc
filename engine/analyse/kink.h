// Where min, max or a root of zero has no derivative, the Jacobian is that of one side at best.
#ifndef ANALYSE_KINK_H
#define ANALYSE_KINK_H

#include "analyse/vector_field.h"

// True if the Jacobian is another just to some side of the state. For models of at most
// SPECTRUM_MAX_DENSE stocks.
bool kink_is_at(VectorField *field, const double *state, Arena *arena);
// The sides that are tried are numbered from 0.
int kink_side_count(const VectorField *field);
// Sets `beside` to a state just to that side, and with a trace of each absent stock.
void kink_step_aside(const VectorField *field, const double *state, int side, double *beside);

#endif
