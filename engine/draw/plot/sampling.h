// Runs a model with the rows and columns that a picture needs, rather than its own.
#ifndef DRAW_PLOT_SAMPLING_H
#define DRAW_PLOT_SAMPLING_H

#include "analyse/equilibria/equilibria.h"

typedef struct {
    double every;
    Instance *columns; // NULL keeps the model's
    int column_count;
    // Returns false when it has had enough.
    bool (*take)(void *context, double time, const double *row);
    void *context;
    Period period; // if the rows follow the calendar
} Sampling;

// PF_OK, or why the run failed.
pf_status sampling_run(AnalysisContext analysis, Sampling sampling);
// A spacing that includes the model's own rows and gives at least this many. For Euler's method,
// every step.
double sampling_spacing(const RunSettings *run, double rows);

#endif
