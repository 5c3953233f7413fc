// Draws from the distributions that stochastic runs need. Counts are doubles, whole up to 2^53.
#ifndef BASE_SAMPLING_VARIATES_H
#define BASE_SAMPLING_VARIATES_H

#include "base/random.h"

#include <math.h>

// With a mean of 1.
static inline double variate_exponential(RandomStream *stream) {
    return -log(random_uniform(stream));
}

// Standard, by Box and Muller (1958). It always takes two numbers of the stream.
double variate_normal(RandomStream *stream);

// These are exact, and take a bounded time on average. Small means go by inversion, and the rest
// by transformed rejection with a squeeze: BTRS and PTRS of Hörmann (1993, J. Stat. Comput. Simul.
// 46:101 and Insur. Math. Econ. 12:39). The mean must be finite.
double variate_binomial(RandomStream *stream, double trials, double chance);
double variate_poisson(RandomStream *stream, double mean);

#endif
