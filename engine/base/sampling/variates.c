#include "base/sampling/variates.h"

#include <stdbool.h>

enum {
    FEW_TRIALS = 8,      // up to which it is quickest to draw each
    LEAST_REJECTED = 10, // the least mean for which Hörmann's constants hold
    NEAR_MODE = 24,      // terms within which a product is quicker than logarithms
    STIRLING_FROM = 16,  // where three terms of Stirling's series are right to 1e-11
};

double variate_normal(RandomStream *stream) {
    double radius = sqrt(2 * variate_exponential(stream));
    return radius * cos(2 * M_PI * random_uniform(stream));
}

// In the saddle-point form of Loader (2000), in which nothing large cancels.
static double log_poisson(double k, double mean) {
    if (k < STIRLING_FROM) {
        double factorial = 1;
        for (int i = 2; i <= (int)k; i++)
            factorial *= i;
        return k * log(mean) - mean - log(factorial);
    }
    double gap = k - mean, r = 1 / (k * k);
    double stirling_error = (1.0 / 12 - r * (1.0 / 360 - r / 1260)) / k;
    return gap - k * log1p(gap / mean) - log(2 * M_PI * k) / 2 - stirling_error;
}

// Searches upwards from the chance of 0. That of k is that of k - 1 times a / k - b.
static double invert(double u, double chance, double a, double b) {
    int k = 0;
    for (; u > chance && chance > 0; k++) {
        u -= chance;
        chance *= a / (k + 1) - b;
    }
    return k;
}

// The hat of a transformed rejection, and one point under it.
typedef struct {
    double a, b, centre, squeeze;
} Hat;

typedef struct {
    double k, height;
    bool is_sure;
} Proposal;

static inline Proposal propose(RandomStream *stream, Hat hat) {
    double u = random_uniform(stream) - 0.5, v = random_uniform(stream), edge = 0.5 - fabs(u);
    double k = floor((2 * hat.a / edge + hat.b) * u + hat.centre);
    bool is_sure = edge >= 0.07 && v <= hat.squeeze;
    return (Proposal){k, is_sure ? 0 : v / (hat.a / (edge * edge) + hat.b), is_sure};
}

double variate_poisson(RandomStream *stream, double mean) {
    if (mean < LEAST_REJECTED) {
        double u = random_uniform(stream);
        return u <= 1 - mean ? 0 : invert(u, exp(-mean), mean, 0);
    }
    double b = 0.931 + 2.53 * sqrt(mean);
    Hat hat = {-0.059 + 0.02483 * b, b, mean + 0.43, 0.9277 - 3.6224 / (b - 2)};
    for (;;) {
        Proposal point = propose(stream, hat);
        if (point.k >= 0 && (point.is_sure || log(point.height * (1.1239 + 1.1328 / (b - 3.4))) <=
                                                  log_poisson(point.k, mean)))
            return point.k;
    }
}

// True if the chance of k is at least `share` of that of the mode.
static bool is_under_binomial(double n, double p, double k, double share) {
    double q = 1 - p, mode = floor((n + 1) * p), low = k < mode ? k : mode;
    if (fabs(k - mode) > NEAR_MODE)
        return log(share) <= log_poisson(k, n * p) - log_poisson(mode, n * p) +
                                 log_poisson(n - k, n * q) - log_poisson(n - mode, n * q);
    double above = 1, below = 1, scale = 1 / mode;
    for (int i = (int)fabs(k - mode); i > 0; i--) {
        above *= (n - low - i + 1) * p * scale;
        below *= (low + i) * q * scale;
    }
    return k > mode ? share * below <= above : share * above <= below;
}

// For p of at most a half.
static double binomial_rarer(RandomStream *stream, double n, double p) {
    if (n * p < LEAST_REJECTED) {
        double u = random_uniform(stream), odds = p / (1 - p);
        double k = u <= 1 - n * p ? 0 : invert(u, exp(n * log1p(-p)), (n + 1) * odds, odds);
        return k < n ? k : n;
    }
    double spread = sqrt(n * p * (1 - p)), b = 1.15 + 2.53 * spread;
    Hat hat = {-0.0873 + 0.0248 * b + 0.01 * p, b, n * p + 0.5, 0.92 - 4.2 / b};
    for (;;) {
        Proposal point = propose(stream, hat);
        if (point.k >= 0 && point.k <= n &&
            (point.is_sure ||
             is_under_binomial(n, p, point.k, point.height * (2.83 + 5.1 / b) * spread)))
            return point.k;
    }
}

double variate_binomial(RandomStream *stream, double trials, double chance) {
    if (!(chance > 0) || chance >= 1)
        return chance >= 1 ? trials : 0;
    if (trials > FEW_TRIALS)
        return chance <= 0.5 ? binomial_rarer(stream, trials, chance)
                             : trials - binomial_rarer(stream, trials, 1 - chance);
    int count = 0;
    for (int i = 0; i < (int)trials; i++)
        count += random_uniform(stream) < chance;
    return count;
}
