// What a picture is to show.
#ifndef API_PLOT_H
#define API_PLOT_H

#include "draw/plot/plot.h"

struct pf_plot {
    Arena arena; // holds what the order points to
    PlotRequest request;
};

#endif
