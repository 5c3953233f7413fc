// Shares the starts of a fit among ranks, which take them in turn. Rank 0 does all the rest.
#ifndef FIT_RANKS_H
#define FIT_RANKS_H

#include "fit/fit.h"
#include "fit/numerics/minimise.h"

// For each start.
typedef struct {
    double *points;
    Minimum *minima;
    char **causes; // NULL unless it failed
} StartResults;

// What ranks agree on if they have the same model, data, bounds and flags.
typedef struct {
    double starts, step_limit;
    double values[2]; // of the objective, where the first and the last start begin
} RankDigest;

bool ranks_owns(const Communicator *ranks, int start);
// Rank 0 tells the others to begin, and they wait for that.
pf_status ranks_begin(const Communicator *ranks);
// Brings all the results to rank 0.
pf_status ranks_gather(const Fit *fit, const RankDigest *digest, const StartResults *results);

#endif
