// A dense Jacobian by forward differences, for a small problem that has no exact one.
#ifndef ODE_DIFFERENCE_JACOBIAN_H
#define ODE_DIFFERENCE_JACOBIAN_H

#include "ode/problem.h"

typedef struct {
    const OdeProblem *problem;
    Sparse matrix;
    double *state, *rates, *perturbed_rates;
} DifferenceJacobian;

// These are what an OdeProblem's functions of the same purpose must do.
bool difference_jacobian_open(DifferenceJacobian *differences, const OdeProblem *problem,
                              OdeJacobian *jacobian, Arena *arena);
bool difference_jacobian_update(DifferenceJacobian *differences, double time, const double *state);

#endif
