// The right-hand side of the ODE system, for one run.
#ifndef ODE_DYNAMICS_H
#define ODE_DYNAMICS_H

#include "ode/flux_limiter.h"
#include "ode/sliding/sliding.h"
#include "ode/snapper.h"

// A state has the stocks and then the quadratures: none, or the running total of each flow.
typedef struct {
    const Kernel *kernel;
    const RunSettings *settings;
    Evaluator evaluator;
    FluxLimiter limiter;
    Snapper snapper;
    Sliding sliding;
    struct Reactions *reactions; // NULL unless the method is stochastic
    int stock_count, quadrature_count, size;
    bool is_discrete;
    bool breaks_each_step; // it is, and there are modes, events or the like to see to between steps
    double *held_modes;
    double *step_rates; // in discrete time: as of the latest dynamics_update_modes
    double *probe_rates;
    long evaluations;
} Dynamics;

bool dynamics_init(Dynamics *dynamics, const Kernel *kernel, bool has_quadratures, Arena *arena);
void dynamics_free(Dynamics *dynamics);

// The rate of change of the state, with the modes held. False if any is not finite.
bool dynamics_rates(Dynamics *dynamics, double time, const double *state, double *rates);
// The same but quicker, since it does not leave the flows among the evaluator's values.
bool dynamics_only_rates(Dynamics *dynamics, double time, const double *state, double *rates);
// Computes the values that these NEEDED_BY flags ask for, with the modes held.
void dynamics_observe(Dynamics *dynamics, double time, const double *state, unsigned needed_by);
// Computes every value as the model's expressions say, and then puts the modes back.
void dynamics_evaluate_outputs(Dynamics *dynamics, double time, const double *state);
// Moves the modes, and computes what delays and metrics read. Makes the stocks that are empty
// exactly 0.
void dynamics_update_modes(Dynamics *dynamics, double time, double *state);
// After that, and in continuous time after snapper_measure: computes the conditions of events. They
// see a stock that is overdrawn as negative.
void dynamics_evaluate_conditions(Dynamics *dynamics, double time, const double *state);
// As dynamics_rates, but with no share of a sliding surface outside 0 to 1.
void dynamics_try_sliding(Dynamics *dynamics, double time, const double *state, double *rates);
// How many of the kernel's watched stocks are below zero, and not just by the solver's noise.
int dynamics_count_overdrawn(Dynamics *dynamics, double time, const double *state);
// The rates over a discrete step, during which a stock can also give all that it has.
bool dynamics_step_rates(Dynamics *dynamics, double time, const double *state, double *rates);
// The sum of the sizes of each stock's flows, as last computed.
void dynamics_gross(const Dynamics *dynamics, double *gross);

#endif
