// Keeps counted stocks to whole numbers.
#ifndef SIMULATE_CHANCE_WHOLE_H
#define SIMULATE_CHANCE_WHOLE_H

#include "kernel/evaluator.h"
#include "patchflow.h"

// Rounds the stocks among the evaluator's values, with one warning for all.
void whole_round_start(Evaluator *evaluator, Log *log);
// Rounds what an event gives a counted stock. Warns unless `*has_warned`, which it then sets.
double whole_round_event(const Evaluator *evaluator, Instance event, double value, bool *has_warned,
                         Log *log);
// Fails if a count is past what a double can hold exactly.
pf_status whole_check(const System *system, double time, const double *state, Log *log);

#endif
