// The net rates alone, as fast as they can be had: what a stepper spends its time on.
#ifndef KERNEL_RATES_H
#define KERNEL_RATES_H

#include "kernel/evaluator.h"

// Sets an entry of `net` for each stock, with the modes held. It leaves the evaluator's moving
// values, the stocks among them, unspecified. False if a net rate is not finite.
bool rates_evaluate(Evaluator *evaluator, double time, const double *stocks, double *net);

#endif
