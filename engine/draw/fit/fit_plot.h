// Pictures of a fit that has its estimates, and its page. They leave a failure in the output.
#ifndef DRAW_FIT_FIT_PLOT_H
#define DRAW_FIT_FIT_PLOT_H

#include "draw/plot/plot.h"
#include "fit/fit.h"

// For each series of observations: the data, the fitted curve and its band, and the residuals.
void fit_plot_data(Out *out, const Fit *fit, const PlotRequest *request);
// The profile of one estimate, as SVG.
void fit_plot_profile(Out *out, const Fit *fit, int estimate);
void fit_page_write(Out *out, const Fit *fit);

#endif
