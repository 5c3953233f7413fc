// One run's jumps: what they move, and what a stochastic stepper shares with whoever drives it.
#ifndef ODE_REACTIONS_H
#define ODE_REACTIONS_H

#include "kernel/evaluator.h"
#include "kernel/scalar/cells.h"

typedef struct Reactions {
    Evaluator *evaluator; // has every value as of the latest break
    RandomStream stream;
    double *totals; // NULL, or for each flow what it has moved in jumps
    long count;     // of jumps that were made one at a time
    long tries;     // the same, with any work that came to no jump

    // If this is set, a step may hold any number of jumps, and its dense output is right only at
    // its end. The stepper then calls it whenever a metric has changed among the evaluator's
    // values.
    void (*observe)(void *context, double time);
    void *context;
    double break_time; // the stepper has asked for a break then
} Reactions;

// The rates, amounts and shares of a network, wherever they are kept.
typedef struct {
    const ReactionNetwork *network;
    const double *values;
    const double *start; // the stocks as a leap began, if there are reactants; otherwise NULL
} ReactionValues;

// Those among the evaluator's values.
ReactionValues reactions_values(const Reactions *reactions);
// Lets one occur so many times, or with a negative number against its rate, as far as the stocks
// allow.
void reactions_fire(Reactions *reactions, ReactionValues from, const Reaction *reaction,
                    double times, double *state);

// The sum of the propensities, from the evaluator's values.
double reactions_total(const Reactions *reactions);
// Fires one, chosen in proportion to those.
void reactions_fire_any(Reactions *reactions, double *state);

// Passes on what the cells' watches have seen by this time. True if that calls for a break.
bool reactions_report(Reactions *reactions, Cells *cells, double time);

#endif
