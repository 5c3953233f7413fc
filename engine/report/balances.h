// What changes each stock, and by how much: the terms of its equation, or the lines of its ledger.
#ifndef REPORT_BALANCES_H
#define REPORT_BALANCES_H

#include "assemble/system.h"

typedef struct {
    Instance cause; // a flow or an event
    double amount;
} BalanceTerm;

typedef struct {
    BalanceTerm *items;
    int count;
} Balance;

typedef struct {
    Balance *of_stock; // for each stock
    bool is_counting;
} Balances;

// Adds every term, the same each time that it is called.
typedef void BalanceSource(Balances *balances, const void *context);

// False when memory ran out.
bool balances_build(Balances *balances, const System *system, BalanceSource *add_terms,
                    const void *context, Arena *arena);
// The stock may be NONE. Successive terms to a stock from one cause become one.
void balances_add(Balances *balances, int stock, Instance cause, double amount);
// Adds each flow to both its ends, in the order declared. `amounts` has an entry for each slot;
// if it is NULL, each flow counts as 1.
void balances_add_flows(Balances *balances, const System *system, const double *amounts);

#endif
