// The steady start.
#ifndef STEADY_STEADY_H
#define STEADY_STEADY_H

#include "kernel/evaluator.h"
#include "patchflow.h"

// Takes an evaluator after evaluator_start, and moves its steady stocks to where their net flows
// are zero. Leaves it as evaluator_start would have if those had been their initial values. Costs
// next to nothing if no stock is steady.
pf_status steady_start(Evaluator *evaluator, Log *log);

#endif
