#include "base/sampling/distribution.h"

#include "base/portable.h"
#include "base/sampling/incomplete.h"

#include <math.h>
#include <stddef.h>

const char *const DISTRIBUTION_NAMES[] = {"uniform",    "loguniform", "normal", "lognormal",
                                          "triangular", "beta",       "gamma",  NULL};

int distribution_number_count(DistributionKind kind) {
    return kind == DISTRIBUTION_TRIANGULAR ? 3 : 2;
}

const char *distribution_form(DistributionKind kind) {
    static const char *const FORMS[] = {
        [DISTRIBUTION_UNIFORM] = "[lowest, highest]",
        [DISTRIBUTION_LOGUNIFORM] = "[lowest, highest]",
        [DISTRIBUTION_NORMAL] = "[mean, standard deviation]",
        [DISTRIBUTION_LOGNORMAL] = "[mean, standard deviation], both of the natural logarithm",
        [DISTRIBUTION_TRIANGULAR] = "[lowest, likeliest, highest]",
        [DISTRIBUTION_BETA] = "[a, b], whose mean is a / (a + b)",
        [DISTRIBUTION_GAMMA] = "[shape, scale], whose mean is shape * scale",
    };
    return FORMS[kind];
}

static bool is_bad_shape(double shape) {
    return shape < INCOMPLETE_LEAST_SHAPE || shape > INCOMPLETE_MOST_SHAPE;
}

static const char *range_fault(const Distribution *distribution, bool may_lack_spread) {
    double a = distribution->numbers[0], b = distribution->numbers[1], c = distribution->numbers[2];
    DistributionKind kind = distribution->kind;
    double highest = kind == DISTRIBUTION_TRIANGULAR ? c : b;
    if (a > highest || (a == highest && !may_lack_spread))
        return "the lowest value must be below the highest";
    if (isinf(b - a) || isinf(c - a))
        return "the range is wider than the largest number";
    if (kind == DISTRIBUTION_TRIANGULAR && (b < a || b > c))
        return "the likeliest value must lie between the lowest and the highest";
    return kind == DISTRIBUTION_LOGUNIFORM && a <= 0 ? "the lowest value must be above 0" : NULL;
}

const char *distribution_fault(const Distribution *distribution, bool may_lack_spread) {
    double a = distribution->numbers[0], b = distribution->numbers[1];
    bool is_bad_scale = b < 0 || (b == 0 && !may_lack_spread);
    switch (distribution->kind) {
    case DISTRIBUTION_NORMAL:
    case DISTRIBUTION_LOGNORMAL:
        return is_bad_scale ? "the standard deviation must be above 0" : NULL;
    case DISTRIBUTION_BETA:
        return is_bad_shape(a) || is_bad_shape(b) ? "a and b must be from 1e-6 to 1e8" : NULL;
    case DISTRIBUTION_GAMMA:
        if (is_bad_shape(a))
            return "the shape must be from 1e-6 to 1e8";
        return is_bad_scale ? "the scale must be above 0" : NULL;
    default: return range_fault(distribution, may_lack_spread);
    }
}

static double between(double low, double high, double share) {
    return low + (high - low) * share;
}

static double triangular_quantile(double low, double mode, double high, double p) {
    double width = high - low, rising = width > 0 ? (mode - low) / width : 0;
    return p < rising ? low + width * sqrt(p * rising)
                      : high - width * sqrt((1 - p) * (1 - rising));
}

double distribution_quantile(const Distribution *distribution, double p) {
    double a = distribution->numbers[0], b = distribution->numbers[1];
    switch (distribution->kind) {
    case DISTRIBUTION_UNIFORM: return between(a, b, p);
    case DISTRIBUTION_LOGUNIFORM: return portable_exp(between(portable_log(a), portable_log(b), p));
    case DISTRIBUTION_NORMAL: return a + b * portable_normal_quantile(p);
    case DISTRIBUTION_LOGNORMAL: return portable_exp(a + b * portable_normal_quantile(p));
    case DISTRIBUTION_BETA: return incomplete_beta_inverse(a, b, p);
    case DISTRIBUTION_GAMMA: return b * incomplete_gamma_inverse(a, p);
    default: return triangular_quantile(a, b, distribution->numbers[2], p);
    }
}

double distribution_at_normal(const Distribution *distribution, double z) {
    double normal = distribution->numbers[0] + distribution->numbers[1] * z;
    if (distribution->kind == DISTRIBUTION_NORMAL)
        return normal;
    if (distribution->kind == DISTRIBUTION_LOGNORMAL)
        return exp(normal);
    return distribution_quantile(distribution, fmin(erfc(-z * M_SQRT1_2) / 2, 1 - 0x1p-53));
}
