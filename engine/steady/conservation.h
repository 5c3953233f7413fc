// Finds the weighted sums of stocks that the flows never change: the left null space (Sauro and
// Ingalls 2004), not of the stoichiometry but of the net flows at random states. So a source and a
// sink that always cancel count, as births that replace deaths do.
#ifndef STEADY_CONSERVATION_H
#define STEADY_CONSERVATION_H

#include "steady/problem.h"

typedef struct {
    int member;
    double weight;
} ConservationTerm;

typedef struct {
    LIST(ConservationTerm) terms;
    double value; // at the guess
} ConservationLaw;

typedef LIST(ConservationLaw) ConservationLaws;

// They are independent of one another. In a large group only the plain sums of stocks that flows
// join are found. False when memory ran out.
bool conservation_find(ConservationLaws *laws, Problem *problem, Arena *arena);

// Gives each total the value that it has in the state.
void conservation_take_values(ConservationLaws *laws, const double *state);
// What the state lacks of the total.
double conservation_shortfall(const ConservationLaw *law, const double *state);
// The largest shortfall, relative to its total.
double conservation_worst_drift(const ConservationLaws *laws, const double *state);

#endif
