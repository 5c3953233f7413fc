// Brings one value up to date after some stocks have changed, at the cost of only what it reads.
// That keeps a landscape linear when an event fires in every region, each seeing the one before.
#ifndef KERNEL_REFRESH_H
#define KERNEL_REFRESH_H

#include "kernel/evaluator.h"

typedef struct {
    Evaluator *evaluator;
    Arena *arena;
    long *stamps; // for each slot: the latest `stamp` for which it was computed
    long stamp;
    IntList stack;
} Refresher;

bool refresher_init(Refresher *refresher, Evaluator *evaluator, Arena *arena);
// Call it whenever a stock has changed.
void refresher_invalidate(Refresher *refresher);
// Takes a value as it stands, until the next invalidation.
void refresher_keep(Refresher *refresher, int slot);
// NaN when memory ran out.
double refresher_value(Refresher *refresher, int slot);

#endif
