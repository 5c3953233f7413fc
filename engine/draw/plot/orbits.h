// Paths through the plane of two values.
#ifndef DRAW_PLOT_ORBITS_H
#define DRAW_PLOT_ORBITS_H

#include "draw/plot/chart.h"

typedef struct {
    XyList points;  // in order, and no more than a fixed number
    Extent x, y;    // of every row, kept or not
    double reached; // the time of the last row
    long stride, rows;
    Arena *arena;
} Trajectory;

// Runs the model from its own start.
pf_status orbits_follow(AnalysisContext analysis, Instance axes[2], Trajectory *trajectory);
// As a line with an arrowhead, or as dots if the points are too far apart to be joined.
Mark orbits_mark(const Chart *chart, const Panel *panel, const Trajectory *trajectory, Pen pen);
// Adds orbits from other starts of two stocks, each as far as can be from those before it. One that
// fails is drawn as far as it came.
void orbits_scatter(Chart *chart, Panel *panel, Instance axes[2], const Trajectory *own);

#endif
