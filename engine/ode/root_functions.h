// Everything whose crossing ends a smooth stretch: the guard of each switch, and for each stock
// with `negative: prevent` its running empty or filling again.
#ifndef ODE_ROOT_FUNCTIONS_H
#define ODE_ROOT_FUNCTIONS_H

#include "ode/dynamics.h"

// All the guards at one time.
typedef struct {
    double time;
    double *values;
    bool *crossed; // since the latches were last moved
    bool any_crossed;
} Reading;

typedef struct {
    Dynamics *dynamics;
    int count;
    double *low, *high; // the ends of the range in which each guard has not crossed
} Guards;

bool guards_init(Guards *guards, Dynamics *dynamics, Arena *arena);
bool guards_new_reading(const Guards *guards, Reading *reading, Arena *arena);
// Takes the ranges from the latches, after dynamics_settle.
void guards_arm(Guards *guards);
void guards_read(const Guards *guards, double time, const double *state, Reading *reading);

// The switch that a guard belongs to and its row there, or NULL and the stock.
const Switch *guards_source(const Guards *guards, int guard, int *row);
// True if a guard has crossed other than those that follow a delay into its next epoch.
bool guards_have_news(const Guards *guards, const Reading *reading);

#endif
