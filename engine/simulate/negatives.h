// Tells a stock that is driven below zero from the solver's noise around zero.
#ifndef SIMULATE_NEGATIVES_H
#define SIMULATE_NEGATIVES_H

#include "stepper/cvode.h"

// A stock that may not be negative and truly is, or NONE.
int negatives_find(Tolerance *tolerance, double time, const double *state);
// True if a stock is well below zero though nothing drains it there.
bool negatives_have_overshot(Tolerance *tolerance, double time, const double *state);
// The time from `from` to `to`, within the latest step, at which the stock reached zero.
double negatives_crossing(Solver *solver, int stock, double from, double to);
// A stock that has sunk below what a double can follow and would now grow again, or NONE.
int negatives_find_lost(Tolerance *tolerance, double time, const double *state);

#endif
