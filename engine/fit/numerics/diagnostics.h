// What the draws of one quantity say, with the rank-normalised split R-hat and the bulk effective
// size of Vehtari, Gelman, Simpson, Carpenter and Buerkner (2021).
#ifndef FIT_NUMERICS_DIAGNOSTICS_H
#define FIT_NUMERICS_DIAGNOSTICS_H

#include <stdbool.h>

typedef struct {
    double mean, sd, q025, median, q975, rhat, ess;
} DrawSummary;

// The chains lie one after the other, with at least 4 draws each. False when memory ran out.
bool diagnostics_summarise(const double *draws, int chains, int length, DrawSummary *summary);

#endif
