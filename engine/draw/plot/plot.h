// Pictures of what a model does. As SVG each is one element, without an XML declaration, and a page
// may hold several.
#ifndef DRAW_PLOT_PLOT_H
#define DRAW_PLOT_PLOT_H

#include "analyse/continuation/scan.h"
#include "patchflow.h"
#include "report/out.h"
#include "study/study.h"

// A zeroed PlotRequest asks for the picture that suits best, as SVG.
typedef struct {
    pf_picture format;
    const char *title; // NULL for the name and the doc; "" for no heading
    bool is_log;
    bool wants_series;       // even where maps or heat maps would be drawn
    Word phase[2];           // the names on the axes of a phase plane
    const double *map_times; // ascending
    int map_count;
    Location map_at;
    bool maps_dates;       // `map_times` are dates
    pf_progress *progress; // or NULL
    void *context;
} PlotRequest;

// These leave a failure in the output. A run that fails midway is drawn as far as it came, and
// gives PF_ERROR_NUMERICS.

// `overrides` are those that the kernel was assembled with.
void plot_model(Out *out, const Kernel *kernel, const Overrides *overrides,
                const PlotRequest *request, Log *log);
// Gives the number of scenarios that failed, which is a failure only if it is all of them.
int plot_study(Out *out, const Study *study, const PlotRequest *request, Log *log);
void plot_scan(Out *out, const Scan *scan, const Overrides *overrides, const PlotRequest *request,
               Log *log);

#endif
