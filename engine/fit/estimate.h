// One quantity to be estimated, and the coordinate z in which it is searched for: its logarithm if
// it cannot be negative, and otherwise asinh(x / unit), which is the same far from zero. A range
// that is narrower than 1 in that coordinate is stretched to 1.
#ifndef FIT_ESTIMATE_H
#define FIT_ESTIMATE_H

#include "base/log.h"
#include "study/sample.h"

typedef struct {
    const char *name;
    Word path;
    double min, max, start;
    bool has_prior;
    Distribution prior;
    bool is_closed_form; // an sd whose best value follows from the residuals
    double unit, stretch;
} FitEstimate;

static inline bool estimate_is_positive(const FitEstimate *estimate) {
    return estimate->min >= 0;
}

// After the bounds and the start are known.
void estimate_set_scale(FitEstimate *estimate);
double estimate_coordinate(const FitEstimate *estimate, double value);
double estimate_value(const FitEstimate *estimate, double z);
// dx/dz, and the derivative of its logarithm.
double estimate_slope(const FitEstimate *estimate, double z);
double estimate_slope_growth(const FitEstimate *estimate, double z);
// Where starts lie: for a share from 0 to 1, a coordinate between the bounds. An open bound stands
// a factor of 100 from the start.
double estimate_spread_start(const FitEstimate *estimate, double share);

// Minus the log prior density but for a constant, its derivative by x, and its information on x.
typedef struct {
    double value, slope, curvature;
} PriorTerms;

PriorTerms estimate_prior(const FitEstimate *estimate, double x);

#endif
