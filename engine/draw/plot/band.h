// The spread of many series over time: their range, two bands of quantiles and the median.
#ifndef DRAW_PLOT_BAND_H
#define DRAW_PLOT_BAND_H

#include "draw/plot/trace.h"

enum { BAND_LEVELS = 7 };

// The quantile at each level, from 0 to 1.
extern const double BAND_SHARES[BAND_LEVELS];

typedef struct {
    Trace traces[BAND_LEVELS];
    int hue; // for colour_nth; 0 at first
    bool is_unlabelled;
} Band;

// False when memory ran out.
bool band_init(Band *band, int capacity, Arena *arena);
void band_add(Band *band, double time, const double levels[BAND_LEVELS]);
void band_draw(const Band *band, Figure *figure, Panel *panel);

// The quantiles of those values that are finite, by type 7 of Hyndman and Fan (1996); NaN if none
// is. It reorders and overwrites the values, and takes linear time on average.
void band_levels(double *values, int count, double levels[BAND_LEVELS]);

#endif
