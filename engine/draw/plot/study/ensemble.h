// What the pictures of a study share: running its scenarios, and accounting for those that fail.
#ifndef DRAW_PLOT_STUDY_ENSEMBLE_H
#define DRAW_PLOT_STUDY_ENSEMBLE_H

#include "batch/messages.h"
#include "batch/pack.h"
#include "draw/plot/study/panel_means.h"

typedef void EnsembleTake(void *context, const Outcome *outcome);

typedef struct {
    Chart *chart;
    const Study *study;
    PanelMeans means; // of the columns, or for heat maps of the metrics
    EnsembleTake *take;
    void *context;
    MessageFilter filter;
    int failed_count;
    pf_status failure; // of the last scenario that failed
} Ensemble;

// Hands each outcome to `take`, in order. PF_OK unless the work was stopped or all have failed.
pf_status ensemble_run(Ensemble *ensemble, bool keeps_rows, EnsembleTake *take, void *context);
// Gives the time of one of an outcome's rows, and a value for each panel.
double ensemble_row(const Ensemble *ensemble, const Outcome *outcome, long row,
                    double values[MAX_PANELS]);
// Adds the panel, titled unless it is the only one, which titles the y axis.
Panel *ensemble_add_panel(const Ensemble *ensemble, int index);
// For one of so many equal groups of consecutive scenarios: its name, and the values that the name
// does not stand for.
const char *ensemble_label(const Ensemble *ensemble, int group, int groups);

pf_status ensemble_overlay(Ensemble *ensemble);
pf_status ensemble_bands(Ensemble *ensemble);
// `axes` are those of the study that run along x and y.
pf_status ensemble_heat(Ensemble *ensemble, const int axes[2]);

#endif
