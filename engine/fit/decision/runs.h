// The means of a study's metrics over its scenarios, as a function of the choices.
#ifndef FIT_DECISION_RUNS_H
#define FIT_DECISION_RUNS_H

#include "fit/decision/decision.h"
#include "simulate/scenario_run.h"
#include "study/variant.h"

// Every scenario with its model assembled. It does not change once it is made.
typedef struct {
    const Decision *decision;
    LIST(Variant *) variants;
    const Variant **variant_of; // for each scenario
    double **inputs;            // for each scenario; the first are the choices'
} DecisionRuns;

// It must be freed either way.
pf_status decision_runs_init(DecisionRuns *runs, const Decision *decision, Arena *arena, Log *log);
void decision_runs_free(DecisionRuns *runs);
// `shares` places each choice between its bounds. Fails, as the log says, if any scenario does.
pf_status decision_runs_measure(const DecisionRuns *runs, const double *shares, double *means,
                                LaneCache *cache, Tasks *tasks, Log *log);
double decision_value(const DecisionChoice *choice, double share);

#endif
