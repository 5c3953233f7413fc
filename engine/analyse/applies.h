// The analyses need rates that depend on the stocks alone.
#ifndef ANALYSE_APPLIES_H
#define ANALYSE_APPLIES_H

#include "kernel/evaluator.h"
#include "patchflow.h"

// Logs each reason why `analysis` does not apply, and then gives PF_ERROR_INPUT. The evaluator has
// just computed every value. A term that a parameter of 0 switches off is no reason.
pf_status applies_check(const Evaluator *evaluator, const char *analysis, Log *log);

#endif
