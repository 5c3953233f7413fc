// Everything whose crossing ends a smooth stretch: the root function of each switch, for each stock
// with `negative: prevent` its running empty or filling again, and one for the overdrawing of any
// stock that an event watches. Discrete time has none.
#ifndef ODE_ROOT_FUNCTIONS_H
#define ODE_ROOT_FUNCTIONS_H

#include "ode/dynamics.h"

// All the root functions at one time.
typedef struct {
    double time;
    double *values;
    bool *crossed; // since the modes were last moved
    bool any_crossed;
} RootValues;

// Either those of the scheduled switches, which need no state, or all the others.
typedef enum { ROOTS_SCHEDULED, ROOTS_OF_STATE } RootSet;

typedef struct {
    Dynamics *dynamics;
    RootSet set;
    LIST(const Switch *) switches;
    int count;
    int overdrawn;       // how many stocks were so already when the modes were last moved
    double *low, *high;  // the ends of the range in which each root function has not crossed
    bool *began_on_edge; // of that range
} RootFunctions;

bool root_functions_init(RootFunctions *roots, Dynamics *dynamics, RootSet set, Arena *arena);
bool root_functions_new_values(const RootFunctions *roots, RootValues *reading, Arena *arena);
// Takes the ranges from the modes, after dynamics_update_modes.
void root_functions_arm(RootFunctions *roots, double time, const double *state);
void root_functions_evaluate(const RootFunctions *roots, double time, const double *state,
                             RootValues *reading);

// The mode for a value of a switch's root function, and the range of values that have a mode. Not
// for the epoch of a delay, nor the range for == and !=.
double root_functions_mode(const Kernel *kernel, const Switch *each, double value);
void root_functions_range(const Kernel *kernel, const Switch *each, double mode, double *low,
                          double *high);

// The switch that a root function belongs to and its row there, or NULL and the stock.
const Switch *root_functions_source(const RootFunctions *roots, int root, int *row);

#endif
