// Writes a system as SBML Level 3 Version 2.
#ifndef EXCHANGE_SBML_SBML_H
#define EXCHANGE_SBML_SBML_H

#include "kernel/kernel.h"
#include "report/out.h"

// Solves the steady start, if there is one. If that fails, or if the model has something that SBML
// cannot say, it logs why, writes nothing and leaves the status in the output.
void sbml_write(Out *out, const Kernel *kernel, Log *log);

#endif
