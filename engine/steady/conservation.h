// Finds the weighted sums of stocks that the flows never change, by trying them at random states.
// So a source and a sink that always cancel count, as births that replace deaths do.
#ifndef STEADY_CONSERVATION_H
#define STEADY_CONSERVATION_H

#include "steady/problem.h"

typedef struct {
    int member;
    double weight;
} TotalTerm;

typedef struct {
    LIST(TotalTerm) terms;
    double value; // at the guess
} Total;

typedef LIST(Total) Totals;

// They are independent of one another. In a large group only the plain sums of stocks that flows
// join are found. False when memory ran out.
bool totals_find(Totals *totals, Problem *problem, Arena *arena);

// What the state lacks of the total.
double total_shortfall(const Total *total, const double *state);
// The largest shortfall, relative to its total.
double totals_worst_drift(const Totals *totals, const double *state);

#endif
