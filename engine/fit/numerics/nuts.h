// The No-U-Turn sampler of Hoffman and Gelman (2014), with the multinomial draws and the criterion
// of Betancourt (2017). Warm-up tunes the step by dual averaging, and a dense metric in windows.
#ifndef FIT_NUMERICS_NUTS_H
#define FIT_NUMERICS_NUTS_H

#include "fit/numerics/objective.h"

#include <stdint.h>

typedef struct {
    const double *centre, *covariance; // a first idea of the distribution
    int draw_count;
    uint64_t key;
    double *draws; // filled in, one after the other
    int divergences;
} Chain;

// The objective is minus the log density, and has no bounds. PF_ERROR_NUMERICS if it has no value
// near the centre.
pf_status nuts_sample(const Objective *objective, Chain *chain);

#endif
