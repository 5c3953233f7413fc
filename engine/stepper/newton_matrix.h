// The linear algebra of the BDF method: solves (I - gamma J) x = b with the problem's Jacobian.
//
// SUNDIALS' own matrices would have the links of kernel/jacobian.h multiplied out, and would not
// scale each unknown by its tolerance.
#ifndef STEPPER_NEWTON_MATRIX_H
#define STEPPER_NEWTON_MATRIX_H

#include "linalg/sundials.h"
#include "stepper/stepper.h"

typedef struct NewtonMatrix NewtonMatrix;

// NULL when memory ran out.
NewtonMatrix *newton_matrix_new(const OdeProblem *problem, Arena *arena);
// Makes it CVODE's linear solver. `setup` must pass what CVODE gives it on to newton_matrix_form.
bool newton_matrix_attach(NewtonMatrix *newton, void *cvode, SUNContext context,
                          CVLsLinSysFn setup);
// Frees what attaching made. This and the next accept NULL.
void newton_matrix_release(NewtonMatrix *newton);
bool newton_matrix_is_out_of_memory(const NewtonMatrix *newton);

// Takes a new Jacobian unless `may_reuse`. Gives CVODE's code for the outcome.
int newton_matrix_form(NewtonMatrix *newton, double time, const double *state, double gamma,
                       bool may_reuse);
// True if a stock has far outgrown its size at the latest Jacobian. If that was huge, as below the
// saturation of an uptake, Newton's corrections would be tiny, and pass for converged.
bool newton_matrix_is_stale(const NewtonMatrix *newton, const double *state);
// The arithmetic operations that a step takes here, on average. NaN before the first factoring.
double newton_matrix_cost(const NewtonMatrix *newton);
void newton_matrix_add_stats(const NewtonMatrix *newton, RunStats *stats);

#endif
