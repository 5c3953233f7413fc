#include "fit/error_model.h"

#include "base/portable.h"

#include <math.h>
#include <stddef.h>

enum { MOST_TERMS = 100000 }; // of a sum over counts
static const double LOG_ROOT_TWO_PI = 0.91893853320467274178;
static const double SERIES_FROM = 15;   // where Stirling's series is good to rounding
static const double LEAST_MEAN = 1e-12; // that the information of a count is taken at
static const double NOISE = 1e-9;       // by which the solver may miss a mean of 0
static const double NEGLIGIBLE_TAIL = 1e-12;

const char *const ERROR_MODEL_NAMES[] = {"normal",   "lognormal", "poisson", "negative_binomial",
                                         "binomial", NULL};

const char *error_model_spread_key(ErrorModel error) {
    static const char *const KEYS[] = {"sd", "sd", NULL, "size", "trials"};
    return KEYS[error];
}

// What Stirling's formula leaves out of log gamma(x), and its derivative.
static double stirling_rest(double x) {
    double r = 1 / (x * x);
    return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / x;
}

static double stirling_rest_slope(double x) {
    double r = 1 / (x * x);
    return -r * (1.0 / 12 - r * (1.0 / 120 - r * (1.0 / 252 - r / 240)));
}

// log(x (x + 1) ... (x + n - 1)), and its derivative by x. A difference of lgamma would cancel for
// a large x, and lgamma writes to a global.
static double log_rising(double x, double n, double *slope) {
    double product = 1;
    *slope = 0;
    while (n > 0 && x < SERIES_FROM) {
        product *= x;
        *slope += 1 / x;
        x++;
        n--;
    }
    double growth = log1p(n / x);
    *slope += growth + n / (2 * x * (x + n)) + stirling_rest_slope(x + n) - stirling_rest_slope(x);
    return log(product) + (x - 0.5) * growth + n * (log(x + n) - 1) +
           (stirling_rest(x + n) - stirling_rest(x));
}

static double log_factorial(double n) {
    return log_rising(1, n, &(double){0});
}

static double times_log(double count, double x) {
    return count == 0 ? 0 : count * log(x);
}

static double share(double count, double x) {
    return count == 0 ? 0 : count / x;
}

static ErrorTerms normal_terms(double residual, double sd) {
    double z = residual / sd;
    return (ErrorTerms){-z * z / 2 - log(sd) - LOG_ROOT_TWO_PI,
                        {z / sd, (z * z - 1) / sd},
                        {1 / (sd * sd), 2 / (sd * sd)}};
}

static ErrorTerms lognormal_terms(double datum, double median, double sd) {
    ErrorTerms terms = normal_terms(log(datum / median), sd);
    terms.log_density -= log(datum);
    terms.score[0] /= median;
    terms.information[0] /= median * median;
    return terms;
}

static ErrorTerms negative_binomial_terms(double count, double mean, double size) {
    double slope, rising = log_rising(size, count, &slope), excess = log1p(mean / size);
    double by_size = slope - excess + (mean - count) / (size + mean);
    return (ErrorTerms){rising - log_factorial(count) - size * excess +
                            times_log(count, mean / (size + mean)),
                        {share(count, mean) - (size + count) / (size + mean), by_size},
                        {size / (fmax(mean, LEAST_MEAN) * (size + mean)), by_size * by_size}};
}

static ErrorTerms binomial_terms(double count, double chance, double trials) {
    double rest = trials - count, other = fmax(1 - chance, 0);
    return (ErrorTerms){log_rising(rest + 1, count, &(double){0}) - log_factorial(count) +
                            times_log(count, chance) + times_log(rest, other),
                        {share(count, chance) - share(rest, other)},
                        {trials / fmax(chance * other, LEAST_MEAN)}};
}

ErrorTerms error_model_terms(ErrorModel error, double datum, double model, double spread) {
    if (error == ERROR_NORMAL)
        return normal_terms(datum - model, spread);
    if (error == ERROR_LOGNORMAL)
        return lognormal_terms(datum, model, spread);
    if (!(model >= -NOISE) || (error == ERROR_BINOMIAL && model > 1 + NOISE) ||
        (error == ERROR_NEGATIVE_BINOMIAL && !(spread > 0)))
        return (ErrorTerms){.log_density = NAN};
    model = fmax(model, 0);
    if (error == ERROR_BINOMIAL)
        return binomial_terms(datum, model, spread);
    if (error == ERROR_NEGATIVE_BINOMIAL)
        return negative_binomial_terms(datum, model, spread);
    return (ErrorTerms){times_log(datum, model) - model - log_factorial(datum),
                        {share(datum, model) - 1},
                        {1 / fmax(model, LEAST_MEAN)}};
}

static double chance_of(ErrorModel error, int count, double model, double spread) {
    return exp(error_model_terms(error, count, model, spread).log_density);
}

double error_model_size_information(double mean, double size) {
    double sum = 0, passed = 0;
    for (int count = 0; count < MOST_TERMS; count++) {
        ErrorTerms terms = negative_binomial_terms(count, mean, size);
        double chance = exp(terms.log_density);
        sum += chance * terms.information[1];
        passed += chance;
        if (passed > 0.5 && chance < NEGLIGIBLE_TAIL)
            return sum;
    }
    return NAN;
}

static double mean_of(ErrorModel error, double model, double spread) {
    return error == ERROR_BINOMIAL ? model * spread : model;
}

static double sd_of(ErrorModel error, double model, double spread) {
    switch (error) {
    case ERROR_POISSON: return sqrt(model);
    case ERROR_NEGATIVE_BINOMIAL: return sqrt(model + model * model / spread);
    case ERROR_BINOMIAL: return sqrt(spread * model * (1 - model));
    default: return spread;
    }
}

double error_model_residual(ErrorModel error, double datum, double model, double spread) {
    double gap =
        error == ERROR_LOGNORMAL ? log(datum / model) : datum - mean_of(error, model, spread);
    return share(gap, sd_of(error, model, spread));
}

// Large counts take the gamma distribution of the same mean and variance (Wilson and Hilferty
// 1931).
double error_model_quantile(ErrorModel error, double model, double spread, double p) {
    static const double LARGE_COUNT = 500;
    double z = portable_normal_quantile(p), mean = mean_of(error, model, spread);
    if (error_model_has_sd(error))
        return error == ERROR_NORMAL ? model + z * spread : model * exp(z * spread);
    if (mean > LARGE_COUNT) {
        double third = sd_of(error, model, spread) / (3 * mean);
        return mean * pow(fmax(1 - third * third + z * third, 0), 3);
    }
    int count = 0;
    for (double passed = chance_of(error, 0, model, spread); passed < p && count < MOST_TERMS;)
        passed += chance_of(error, ++count, model, spread);
    return count;
}
