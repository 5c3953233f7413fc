// The size of the Jacobian's largest eigenvalue, by the power method on differences of the rates,
// as in RKC (Sommeijer, Shampine and Verwer 1997).
#ifndef STEPPER_SPECTRAL_RADIUS_H
#define STEPPER_SPECTRAL_RADIUS_H

#include "ode/problem.h"

typedef struct {
    const OdeProblem *problem;
    double *direction; // tends to the eigenvector, in units of the tolerance
    double *weights, *rates, *perturbed, *change;
} SpectralRadius;

// False when memory ran out.
bool spectral_radius_init(SpectralRadius *radius, const OdeProblem *problem, Arena *arena);
// 0 if a rate is not finite.
double spectral_radius_at(SpectralRadius *radius, double time, const double *state);

#endif
