// A model's stocks as one problem, ready for Newton's method.
#ifndef TESTS_STEADY_POSED_H
#define TESTS_STEADY_POSED_H

#include "steady/newton.h"
#include "support/built.h"

// One stock x, from this guess and with this net flow.
#define ONE_STOCK(guess, rate) "stocks: {x: " guess "}\nflows: {f: {to: x, rate: '" rate "'}}"

typedef struct {
    Built built;
    Evaluator evaluator;
    ProblemWorkspace workspace;
    Group group;
    Problem problem;
    ConservationLaws laws;
    Newton newton;
    double *state; // at first the guess
} Posed;

Posed *posed_from(const char *yaml);
void posed_free(Posed *posed);

#endif
