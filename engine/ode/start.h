// Computes and checks what is known before a run: parameters, initial values and event times.
#ifndef ODE_START_H
#define ODE_START_H

#include "kernel/evaluator.h"

// Runs evaluator_start, and logs each value that is out of bounds or not a number. False if there
// is one. With `has_errors` the model is already known to be wrong, and NaN is no news.
bool start_check(Evaluator *evaluator, bool has_errors, Log *log);

#endif
