// A model linearised about the equilibrium nearest its start: the system x' = J (x - centre). The
// model's own flows and variables are still computed from the stocks, but move nothing.
#ifndef ANALYSE_EQUILIBRIA_LINEARISE_H
#define ANALYSE_EQUILIBRIA_LINEARISE_H

#include "analyse/context.h"

// The kernel has the same start, columns and run settings, and its stocks may go negative. Fails
// as equilibria_find does, and with PF_ERROR_NUMERICS if there is no equilibrium or no derivative.
pf_status linearise_compile(AnalysisContext analysis, const Kernel **kernel);

#endif
