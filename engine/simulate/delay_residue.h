// Warns where the solver's error in a stock that `delay` drains would grow into a population.
//
// A flow in proportion to a stock takes its errors away with it. One that reads the past, as in
// `recovery: delay(infection, 5)`, does not: a stock that should fade keeps a residue of about rtol
// times its peak, of either sign. That is harmless until the stock can multiply again.
#ifndef SIMULATE_DELAY_RESIDUE_H
#define SIMULATE_DELAY_RESIDUE_H

#include "ode/dynamics.h"
#include "stepper/stepper.h"

typedef struct {
    Dynamics *dynamics;
    Log *log;
    int count; // of stocks; 0 without delays, and once it has warned
    struct Residue *stocks;
    double *probe, *rates, *seeded_rates;
} DelayResidue;

// False when memory ran out.
bool delay_residue_init(DelayResidue *residue, Dynamics *dynamics, Log *log, Arena *arena);
// After each step, which ends at this time and state. `lag` is the longest.
void delay_residue_watch(DelayResidue *residue, const DenseOutput *step, double time,
                         const double *state, double lag);

#endif
