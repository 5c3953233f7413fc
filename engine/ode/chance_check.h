// Checks of a model with chance.
#ifndef ODE_CHANCE_CHECK_H
#define ODE_CHANCE_CHECK_H

#include "kernel/evaluator.h"

// After the start: false if the numbers of a random input are wrong, which it logs. With
// `has_errors`, a NaN is taken to come of those.
bool chance_check_start(const Evaluator *evaluator, bool has_errors, Log *log);
// True if the model has chance in it, after an error for each cause. `refusal` leads up to the
// cause: "SBML cannot hold this model".
bool chance_check_refuse(const System *system, const char *refusal, Log *log);

#endif
