// From a loaded component to something that can be run.
#ifndef ODE_PREPARE_H
#define ODE_PREPARE_H

#include "assemble/assemble.h"
#include "kernel/kernel.h"
#include "patchflow.h"

// Assembles and compiles, then checks the starting values. `top` is NULL if it could not be loaded.
// `earlier_errors` is the log's count from before the loading: any error since then fails this too.
// Assembling adds indices to the loader's tables, so one loader serves one thread at a time.
pf_status prepare_kernel(const Component *top, const Overrides *overrides, int earlier_errors,
                         Arena *arena, Log *log, const Kernel **kernel);

#endif
