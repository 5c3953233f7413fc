// The latest steady start of a run that is reset again and again, as in a fit.
#ifndef STEADY_MEMO_H
#define STEADY_MEMO_H

#include "steady/steady.h"

// A zeroed one is empty.
typedef struct {
    Arena arena;
    double *inputs, *stocks; // of the latest solution, with NaN for a stock that is not steady
    bool is_valid, has_dependence;
    IntList dependence; // the inputs that matter
} SteadyMemo;

// As steady_start, but solves again only if an input that matters has changed. The kernel must be
// the same each time.
pf_status steady_memo_start(SteadyMemo *memo, Evaluator *evaluator, Log *log);
void steady_memo_free(SteadyMemo *memo);

#endif
