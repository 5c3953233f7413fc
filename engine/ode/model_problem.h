// A model's dynamics as an OdeProblem, with the exact Jacobian.
#ifndef ODE_MODEL_PROBLEM_H
#define ODE_MODEL_PROBLEM_H

#include "kernel/jacobian.h"
#include "ode/dynamics.h"
#include "ode/problem.h"

// It must not move once it is set up.
typedef struct {
    OdeProblem ode;
    Dynamics *dynamics;
    int *groups; // for each stock, one of those that flows join it to: the same for all of them
    Jacobian jacobian;
    double *rates;
    double *share_slopes; // these two are NULL without `negative: prevent`
    bool *is_pinned;
    // The latest place where a rate was not finite. The time is NaN if there was none.
    double fault_time;
    double *fault_state;
} ModelProblem;

// The caller sets `ode.atol`. False when memory ran out.
bool model_problem_init(ModelProblem *problem, Dynamics *dynamics, Arena *arena);

#endif
