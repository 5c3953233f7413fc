// What changes each stock, and by how much: the terms of its equation, or the lines of its ledger.
#ifndef REPORT_BALANCES_H
#define REPORT_BALANCES_H

#include "assemble/system.h"

typedef struct BalanceTerm {
    Instance cause; // a flow or an event
    double amount;
    struct BalanceTerm *next;
} BalanceTerm;

typedef struct {
    BalanceTerm *first, *last;
} Balance;

typedef struct {
    Balance *of_stock;
    Arena *arena;
} Balances;

// Adds each flow to both its ends, in the order declared. `amounts` has an entry for each slot;
// if it is NULL, each flow counts as 1, and the branches of a split flow keep their own names.
// False when memory ran out.
bool balances_of_flows(Balances *balances, const System *system, const double *amounts,
                       Arena *arena);
// The stock may be NONE. Successive terms of a stock that have one cause become one.
void balances_add(Balances *balances, int stock, Instance cause, double amount);

#endif
