// Finds the inputs that the steady start depends on, so that scenarios can share one solution.
#ifndef STEADY_DEPENDENCE_H
#define STEADY_DEPENDENCE_H

#include "kernel/evaluator.h"

// Lists them by their number. Runs that agree in these have the same steady stocks, at the same
// values. The kernel must have no delays or demands. False when memory ran out.
bool dependence_list_inputs(Evaluator *evaluator, IntList *inputs, Arena *arena);

#endif
