// Carries a frame along in continuous time, by the variational equations.
#ifndef ANALYSE_LYAPUNOV_VARIATIONAL_H
#define ANALYSE_LYAPUNOV_VARIATIONAL_H

#include "analyse/lyapunov/frame.h"
#include "analyse/lyapunov/saltation.h"
#include "ode/difference_jacobian.h"
#include "stepper/stepper.h"

// It must not move once it is set up.
typedef struct {
    Frame *frame;
    Saltation saltation;
    Basis orthonormal; // the disturbances of the state last evaluated, made so
    double *overlaps;  // of each of those with the Jacobian times each
    double *atol;
    double *probe_rates;

    RunSettings settings;
    OdeProblem problem;
    DifferenceJacobian jacobian;
    Stepper stepper;
    int failures; // of steps, in a row
} Variational;

// False when memory ran out. It must be freed either way.
bool variational_init(Variational *solver, Frame *frame, Arena *arena);
void variational_free(Variational *solver);
pf_status variational_advance(Variational *solver, double time);

#endif
