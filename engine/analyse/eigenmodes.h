// Linear stability analysis at an equilibrium. A growth rate counts as zero within its error bound:
// its condition number times the error of the Jacobian (Wilkinson 1965).
#ifndef ANALYSE_EIGENMODES_H
#define ANALYSE_EIGENMODES_H

#include "analyse/spectrum.h"
#include "analyse/vector_field.h"

// All of it if the model has at most SPECTRUM_MAX_DENSE stocks, and if not the leading modes.
// False if they were not found, or memory ran out, which the arena says.
bool eigenmodes_find(VectorField *field, const double *state, Spectrum *spectrum, Arena *arena);
// Sets `verdict` and `unstable_count` from the modes, and puts those in order.
void eigenmodes_classify(Spectrum *spectrum);
// How fast a disturbance grows that has this eigenvalue of the rates.
double eigenmodes_growth(const VectorField *field, Complex value);
// The Jacobian of the rates, by rows, or NULL.
double *eigenmodes_jacobian(VectorField *field, const double *state, Arena *arena);
// Says that eigenmodes_find failed.
pf_status eigenmodes_fail(const VectorField *field, const Arena *arena);

#endif
