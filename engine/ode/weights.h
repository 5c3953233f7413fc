// The weight of each stock in a conserved total, found by following its rules back to the stocks.
#ifndef ODE_WEIGHTS_H
#define ODE_WEIGHTS_H

#include "kernel/evaluator.h"

typedef struct {
    int slot;
    double weight;
} Weight;

typedef LIST(Weight) Weights;

// Appends the stocks that the slot adds up, some perhaps several times. False if it is no sum with
// constant weights. `pending` is an empty list to work in, which is left empty.
bool weights_find(const Evaluator *evaluator, int slot, Weights *weights, Weights *pending,
                  Arena *arena);

#endif
