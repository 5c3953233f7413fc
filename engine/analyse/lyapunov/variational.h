// Carries a frame along in continuous time, by the variational equations.
#ifndef ANALYSE_LYAPUNOV_VARIATIONAL_H
#define ANALYSE_LYAPUNOV_VARIATIONAL_H

#include "analyse/lyapunov/frame.h"
#include "analyse/lyapunov/saltation.h"
#include "linalg/sundials.h"

typedef struct {
    Frame *frame;
    Saltation saltation;
    Basis straight;   // the disturbances of the state last evaluated, made orthonormal
    double *overlaps; // of each of those with the Jacobian times each
    double *floors;   // of the errors that are allowed
    Method method;
    long seen_steps, seen_failures; // when stiffness was last looked for

    SUNContext context;
    void *cvode;
    N_Vector state;
    SUNNonlinearSolver fixed_point;
    SUNLinearSolver linear;
    SUNMatrix matrix;
} Variational;

// False when memory ran out. It must be freed either way.
bool variational_init(Variational *solver, Frame *frame, Arena *arena);
void variational_free(Variational *solver);
pf_status variational_advance(Variational *solver, double time);

#endif
