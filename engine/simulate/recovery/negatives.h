// Tells a stock that is driven below zero from the solver's noise around zero.
#ifndef SIMULATE_RECOVERY_NEGATIVES_H
#define SIMULATE_RECOVERY_NEGATIVES_H

#include "simulate/recovery/tolerance.h"
#include "stepper/stepper.h"

typedef struct {
    Dynamics *dynamics;
    Tolerance *tolerance;
    double *refilled, *rates_full, *rates_empty; // scratch
} Negatives;

// False when memory ran out.
bool negatives_init(Negatives *negatives, Dynamics *dynamics, Tolerance *tolerance, Arena *arena);
// A stock that may not be negative and truly is, or NONE.
int negatives_find(Negatives *negatives, double time, const double *state);
// Widens tolerances to take in what negatives_find has let pass. Call it between steps only, so
// that rows change nothing.
void negatives_allow_noise(Negatives *negatives, double time, const double *state);
// True if a stock is well below zero though nothing drains it there.
bool negatives_have_overshot(Negatives *negatives, double time, const double *state);

#endif
