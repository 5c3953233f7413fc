// What an analysis works on.
#ifndef ANALYSE_CONTEXT_H
#define ANALYSE_CONTEXT_H

#include "kernel/kernel.h"
#include "patchflow.h"

typedef struct {
    const Kernel *kernel;
    const double *inputs; // NULL, or a value for each of the system's inputs
    Arena *arena;         // for the result
    Log *log;
    pf_progress *progress; // or NULL
    void *context;
} AnalysisContext;

// False if the analysis is to stop.
static inline bool analysis_context_report(const AnalysisContext *analysis, double done) {
    return !analysis->progress || analysis->progress(analysis->context, done);
}

#endif
