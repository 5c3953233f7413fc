// Gives each of a study's columns or metrics a panel. If they are too many, those that differ only
// in their indices share one, which shows their mean.
#ifndef DRAW_PLOT_STUDY_PANEL_MEANS_H
#define DRAW_PLOT_STUDY_PANEL_MEANS_H

#include "draw/plot/chart.h"
#include "study/study.h"

typedef struct {
    const char *titles[MAX_PANELS], *units[MAX_PANELS]; // a unit may be NULL
    int count;
    const int *panels; // for each name; MAX_PANELS if there is no room for it
    int name_count;
} PanelMeans;

// `units` is NULL, or has for each name a unit or NULL. False when memory ran out.
bool panel_means_init(PanelMeans *means, Chart *chart, HeadingList names, const char *const *units);
// From a value for each name to one for each panel. NaNs are left out of a mean.
void panel_means_apply(const PanelMeans *means, const double *values,
                       double means_by_panel[MAX_PANELS]);

#endif
