// Finds the spectrum at an equilibrium.
#ifndef ANALYSE_MODES_H
#define ANALYSE_MODES_H

#include "analyse/field.h"
#include "analyse/spectrum.h"
#include "linalg/lapack.h"

// All of it if the model has at most SPECTRUM_MAX_DENSE stocks, and if not the leading modes.
// False if they were not found, or memory ran out, which the arena says.
bool modes_find(Field *field, const Lapack *lapack, const double *state, Spectrum *spectrum,
                Arena *arena);
// Sets `verdict` and `unstable_count` from the modes, and puts those in order.
void modes_judge(Spectrum *spectrum);
// How fast a disturbance grows that has this eigenvalue of the rates.
double modes_growth(const Field *field, Complex value);
// The Jacobian of the rates, by rows, or NULL.
double *modes_jacobian(Field *field, const double *state, Arena *arena);
// Says that modes_find failed.
pf_status modes_fail(const Field *field, const Arena *arena);

#endif
