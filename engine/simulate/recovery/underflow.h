// Warns of a population that has fallen below what a double can follow, and would grow again.
#ifndef SIMULATE_RECOVERY_UNDERFLOW_H
#define SIMULATE_RECOVERY_UNDERFLOW_H

#include "simulate/recovery/tolerance.h"

typedef struct {
    Dynamics *dynamics;
    const Tolerance *tolerance;
    Log *log;
    double *probe, *rates, *gross; // scratch
    bool *has_faded; // for each stock: it was seen to sink towards the limit, and not just emptied
    bool has_warned;
} Underflow;

// False when memory ran out.
bool underflow_init(Underflow *underflow, Dynamics *dynamics, const Tolerance *tolerance, Log *log,
                    Arena *arena);
// Call it when an event has given a stock a new value.
void underflow_forget(Underflow *underflow, int stock);
void underflow_watch(Underflow *underflow, double time, const double *state);

#endif
