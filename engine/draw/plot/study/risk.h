// For each `first` metric, the share of the replicates in which it has held by each time.
#ifndef DRAW_PLOT_STUDY_RISK_H
#define DRAW_PLOT_STUDY_RISK_H

#include "draw/plot/study/ensemble.h"

enum { MOST_RISKS = 4 };

typedef struct {
    const Ensemble *ensemble;
    Extent times;
    int metrics[MOST_RISKS], count;
    int groups;  // of consecutive scenarios, each with a curve
    int *runs;   // for each group: those that did not fail
    int *counts; // by metric, group and time
} Risks;

// A study without replicates has none. Failure shows in the chart's arena.
void risks_init(Risks *risks, const Ensemble *ensemble, Extent times, int groups);
void risks_take(Risks *risks, const Outcome *outcome);
// Adds a panel for each.
void risks_draw(const Risks *risks);

#endif
