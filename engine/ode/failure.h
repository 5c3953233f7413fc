// Says why a run cannot go on: when, what is to blame, and what to try. Each function reads the
// time and the values from the evaluator, and gives PF_ERROR_NUMERICS.
#ifndef ODE_FAILURE_H
#define ODE_FAILURE_H

#include "kernel/evaluator.h"
#include "patchflow.h"

// Some stock or flow is NaN or infinite.
pf_status failure_not_finite(const Evaluator *evaluator, Log *log);
pf_status failure_negative(const Evaluator *evaluator, int stock, Log *log);
pf_status failure_blow_up(const Evaluator *evaluator, int stock, Log *log);
// One of the stock's flows is about to be infinite.
pf_status failure_pole(const Evaluator *evaluator, int stock, Log *log);
// The steps have shrunk to nothing, most of all on account of this stock.
pf_status failure_stuck(const Evaluator *evaluator, int stock, Log *log);
// With `source` NULL, `row` is a stock that runs empty and fills again.
pf_status failure_chatter(const Evaluator *evaluator, const Switch *source, int row, Log *log);
pf_status failure_in_event(const Evaluator *evaluator, Instance event, int stock, double value,
                           Log *log);
pf_status failure_ever_faster(const Evaluator *evaluator, Instance event, Log *log);
pf_status failure_in_condition(const Evaluator *evaluator, Instance event, Log *log);
pf_status failure_in_delay(const Evaluator *evaluator, const Delay *delay, int row, Log *log);
pf_status failure_step_limit(double time, double limit, Log *log);

#endif
