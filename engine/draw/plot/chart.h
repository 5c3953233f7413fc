// What the kinds of plot share while they make a figure.
#ifndef DRAW_PLOT_CHART_H
#define DRAW_PLOT_CHART_H

#include "draw/figure/figure.h"
#include "draw/plot/plot.h"
#include "draw/plot/trace.h"

// It must not move.
typedef struct {
    Arena arena;
    Figure figure;
    const PlotRequest *request;
    AnalysisContext analysis;
    const Overrides *overrides; // or NULL
} Chart;

void chart_open(Chart *chart, const Kernel *kernel, const Overrides *overrides,
                const PlotRequest *request, Log *log);
// Heads the figure with the name, the first sentence of the doc, and what has been set.
void chart_head(Chart *chart, const char *name, const char *doc);
// Writes the figure if it has panels, unless the status is worse than a numerical failure.
void chart_close(Chart *chart, Out *out, pf_status status);

// These give "" when memory ran out.
const char *chart_name(Chart *chart, Instance instance);
// "name (unit)", or the name alone if `unit` is NULL.
const char *chart_label(Chart *chart, const char *name, const char *unit);
// NULL if it has none.
const char *chart_unit(const System *system, Instance instance);

// Adds the trace as a line, with a dot at each step if the model is discrete and they are few.
void chart_add_trace(Chart *chart, Panel *panel, const Trace *trace, Colour colour,
                     const char *label);
// NULL when memory ran out.
const Scale *chart_colour_scale(Chart *chart, Extent extent);
void chart_set_time_axis(Chart *chart, double start, double stop);
// Says at the foot how far the run came, if it failed.
void chart_note_failure(Chart *chart, pf_status status, double time);

pf_status chart_series(Chart *chart);
pf_status chart_phase(Chart *chart);
pf_status chart_map(Chart *chart);
// True if the columns are values at many places, and of few kinds.
bool chart_suits_map(const System *system);

#endif
