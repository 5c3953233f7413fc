// What the commands write. Each costs no more than the size of the model and of its own text.
// A report that fails leaves the reason in the output, for out_close to give.
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "model/loader.h"
#include "report/out.h"
#include "simulate/run.h"

// These two carry out a new run to its end.
void report_rows(Out *out, Run *run, pf_layout layout);
void report_ledger(Out *out, Run *run, pf_format format);
void report_stats(Out *out, RunStats stats);

// Counts instances: a part with `for` is as many parts as it has rows.
size_t report_count(const System *system, pf_count what);
void report_summary(Out *out, const System *system, pf_format format);
void report_equations(Out *out, const Kernel *kernel, Log *log);

void report_library(Out *out, const Library *library);
// `name` is what `use` would find it by.
void report_component(Out *out, const Component *component, const char *name);

typedef struct {
    int passed, failed;
} TestTally;

// Loads the component with a new loader, and runs its tests. The log says why any fails.
void report_self_tests(Out *out, Loader *loader, const char *name, TestTally *tally, Log *log);

#endif
