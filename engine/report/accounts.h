// A run's ledger, sorted by stock and totalled by unit.
#ifndef REPORT_ACCOUNTS_H
#define REPORT_ACCOUNTS_H

#include "report/balances.h"
#include "simulate/run.h"

// Whatever enters the stocks of a unit is a source, and whatever leaves them a sink, even if its
// other end is a stock. A flow stays what it was declared as, and is negative if it ran backwards.
typedef struct {
    const char *name; // "" for the stocks that have no unit
    double start, sources, sinks, end;
    double imbalance; // end - (start + sources - sinks)
} UnitAccount;

typedef struct {
    Instance total;
    double start, end;
} ConservedAccount;

typedef struct {
    const System *system;
    Ledger ledger;
    Balances balances;
    UnitAccount *units; // in the order of their first stocks
    int unit_count;
    LIST(ConservedAccount) conserved;
} Accounts;

// False when memory ran out.
bool accounts_build(Accounts *accounts, const System *system, Ledger ledger, Arena *arena);
// Appends what a cause's name does not say: the ends of the pair that it is for, and that it is an
// event.
void accounts_append_remarks(Instance cause, Text *text);
// The part of the stock's change that its terms do not explain.
double accounts_imbalance(const Accounts *accounts, int stock);

#endif
