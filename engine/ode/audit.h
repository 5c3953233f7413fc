// Checks that some changes to the stocks leave every conserved total as it is, on balance.
#ifndef ODE_AUDIT_H
#define ODE_AUDIT_H

#include "ode/weights.h"

// What a flow or an event does to a total: the weight times the amount, as that stands.
typedef struct {
    Instance cause;
    const double *amount;
    double weight;
} AuditTerm;

// One element of a total. Its weights and terms end where those of the next begin.
typedef struct {
    Instance total;
    int weights_end, terms_end;
} AuditedTotal;

// What moves between stocks of equal weight has no term, and a total without terms is left out. So
// most models have nothing to check during the run.
typedef struct {
    const Evaluator *evaluator;
    Arena *arena;
    bool is_of_rates;
    double *weight_of; // for each stock, in the total being listed
    Weights weights;
    LIST(AuditTerm) terms;
    LIST(AuditedTotal) totals;
} Audit;

// Calls audit_add for one of a total's flows or events.
typedef void AuditLister(Audit *audit, int item, const void *context);

// These take the weights from the evaluator's values. They give false when memory ran out, or after
// logging that a total is no weighted sum of stocks.
bool audit_init_flows(Audit *audit, const Evaluator *evaluator, Arena *arena, Log *log);
bool audit_init_events(Audit *audit, const Evaluator *evaluator, AuditLister *list,
                       const void *context, Arena *arena, Log *log);
// The amount leaves one stock and enters the other. Either may be NONE.
void audit_add(Audit *audit, Instance cause, const double *amount, int from, int to);

// The first of `totals` that is out of balance, or NONE.
int audit_find_breach(const Audit *audit);
void audit_report(const Audit *audit, int breach, Log *log);

#endif
