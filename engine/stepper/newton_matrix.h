// The linear algebra of the BDF method: solves (I - gamma J) x = b with the exact Jacobian.
#ifndef STEPPER_NEWTON_MATRIX_H
#define STEPPER_NEWTON_MATRIX_H

#include "kernel/jacobian.h"
#include "linalg/gmres.h"
#include "linalg/lu.h"
#include "linalg/sundials.h"
#include "ode/tolerance.h"

typedef struct {
    const Tolerance *tolerance;
    Jacobian jacobian;
    Sparse matrix; // the Jacobian's pattern, with each unknown measured in its own `scales`
    double *scales, *solution;
    Lu *lu; // NULL while the systems are solved by iteration
    Gmres gmres;
    struct Balance *balances; // for each group of stocks
    SUNLinearSolver linear;
    SUNMatrix placeholder; // CVODE wants a matrix with a direct solver, but never looks inside
    long jacobians, factorings;
    bool is_out_of_memory;
} Implicit;

// False when memory ran out.
bool implicit_init(Implicit *implicit, const Tolerance *tolerance, SUNContext context,
                   Arena *arena);
void implicit_free(Implicit *implicit);
// `setup` must pass what CVODE gives it on to implicit_prepare.
bool implicit_attach(Implicit *implicit, void *cvode, CVLsLinSysFn setup);
// Forms the matrix, with a new Jacobian unless `may_reuse`. Gives CVODE's code for the outcome.
int implicit_prepare(Implicit *implicit, double time, const double *state, double gamma,
                     bool may_reuse);
// The arithmetic operations that a step takes here, on average. Only after a factoring.
double implicit_cost(const Implicit *implicit);
const char *implicit_solver_name(const Implicit *implicit);

#endif
