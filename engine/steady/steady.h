// The steady start.
#ifndef STEADY_STEADY_H
#define STEADY_STEADY_H

#include "kernel/evaluator.h"
#include "patchflow.h"

// Takes an evaluator after evaluator_start, and moves its steady stocks to where their net flows
// are zero. Leaves it as evaluator_start would have if those had been their initial values. Costs
// next to nothing if no stock is steady.
pf_status steady_start(Evaluator *evaluator, Log *log);
// The same where some stock is steady. Says whether it warned of the solution.
pf_status steady_solve(Evaluator *evaluator, Log *log, bool *has_doubts);
// Gives the value of each steady stock, and NaN for the others, as evaluator_start takes them.
void steady_copy_stocks(const Evaluator *evaluator, double *pinned);

#endif
