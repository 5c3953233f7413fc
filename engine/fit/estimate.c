#include "fit/estimate.h"

#include <float.h>
#include <math.h>

static const double OPEN_REACH = 100;

void estimate_set_scale(FitEstimate *estimate) {
    estimate->unit =
        fmin(estimate->max - estimate->min, estimate->start != 0 ? fabs(estimate->start) : 1);
    estimate->stretch = 1;
    estimate->stretch = fmax(1, 1 / (estimate_coordinate(estimate, estimate->max) -
                                     estimate_coordinate(estimate, estimate->min)));
}

double estimate_coordinate(const FitEstimate *estimate, double value) {
    return estimate->stretch *
           (estimate_is_positive(estimate) ? log(value) : asinh(value / estimate->unit));
}

double estimate_value(const FitEstimate *estimate, double z) {
    if (z <= estimate_coordinate(estimate, estimate->min))
        return estimate->min;
    if (z >= estimate_coordinate(estimate, estimate->max))
        return estimate->max;
    z /= estimate->stretch;
    double value = estimate_is_positive(estimate) ? exp(z) : estimate->unit * sinh(z);
    return fmin(fmax(value, estimate->min), estimate->max);
}

double estimate_slope(const FitEstimate *estimate, double z) {
    z /= estimate->stretch;
    return (estimate_is_positive(estimate) ? exp(z) : estimate->unit * cosh(z)) / estimate->stretch;
}

double estimate_slope_growth(const FitEstimate *estimate, double z) {
    return (estimate_is_positive(estimate) ? 1 : tanh(z / estimate->stretch)) / estimate->stretch;
}

double estimate_spread_start(const FitEstimate *estimate, double share) {
    double start = estimate_coordinate(estimate, estimate->start);
    double low = estimate_coordinate(estimate, estimate->min);
    double high = estimate_coordinate(estimate, estimate->max);
    double far = estimate_coordinate(estimate, OPEN_REACH * estimate->unit);
    bool is_positive = estimate_is_positive(estimate);
    if (isinf(low))
        low = is_positive ? start - log(OPEN_REACH) : -far;
    if (isinf(high))
        high = is_positive ? start + log(OPEN_REACH) : far;
    return low + share * (high - low);
}

static PriorTerms triangular_prior(const double *corners, double x) {
    bool is_rising = x < corners[1] || corners[1] == corners[2];
    double foot = corners[is_rising ? 0 : 2], width = corners[1] - foot;
    double gap = copysign(fmax(fabs(x - foot), DBL_EPSILON * fabs(width)), width);
    return (PriorTerms){-log(gap / width), -1 / gap, 1 / (gap * gap)};
}

PriorTerms estimate_prior(const FitEstimate *estimate, double x) {
    const double *numbers = estimate->prior.numbers;
    double precision = 1 / (numbers[1] * numbers[1]);
    switch (estimate->has_prior ? estimate->prior.kind : DISTRIBUTION_UNIFORM) {
    case DISTRIBUTION_LOGUNIFORM: return (PriorTerms){log(x), 1 / x, 0};
    case DISTRIBUTION_NORMAL: {
        double gap = x - numbers[0];
        return (PriorTerms){precision * gap * gap / 2, precision * gap, precision};
    }
    case DISTRIBUTION_LOGNORMAL: {
        double gap = log(x) - numbers[0];
        return (PriorTerms){precision * gap * gap / 2 + log(x), (precision * gap + 1) / x,
                            precision / (x * x)};
    }
    case DISTRIBUTION_TRIANGULAR: return triangular_prior(numbers, x);
    default: return (PriorTerms){0};
    }
}
