// A model linearised about the equilibrium nearest its start.
#ifndef ANALYSE_EQUILIBRIA_LINEAR_H
#define ANALYSE_EQUILIBRIA_LINEAR_H

#include "analyse/context.h"

// The kernel has the same start, columns and run settings, and its stocks may go negative. Fails
// as equilibria_find does, and with PF_ERROR_NUMERICS if there is no equilibrium or no derivative.
pf_status linear_compile(AnalysisContext analysis, const Kernel **kernel);

#endif
