#include "base/sampling/incomplete.h"

#include "base/portable.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

// An expansion needs about ten times the root of the shape in terms.
enum { MOST_TERMS = 200000, MOST_NEWTON_STEPS = 100, STIRLING_FROM = 16 };

static const double LOG_ROOT_2_PI = 0.91893853320467274178;
// A Newton step that changes a tail by no more than this share leaves an error of its square.
static const double LAST_CHANGE = 1e-7;

// Stirling's series (DLMF 5.11.1).
static double log_gamma(double x) {
    double product = 1;
    while (x < STIRLING_FROM)
        product *= x++;
    double r = 1 / (x * x);
    double series =
        (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r / 1188)))) / x;
    return (x - 0.5) * portable_log(x) - x + LOG_ROOT_2_PI + series - portable_log(product);
}

// A continued fraction, by the method of Lentz (1976).
typedef struct {
    double value, c, d;
} Fraction;

// Goes on with a / (b + ...). False once that makes no difference.
static bool extend(Fraction *fraction, double a, double b) {
    double d = b + a * fraction->d, c = b + a / fraction->c;
    fraction->d = 1 / (d == 0 ? DBL_MIN : d);
    fraction->c = c == 0 ? DBL_MIN : c;
    fraction->value *= fraction->c * fraction->d;
    return fabs(fraction->c * fraction->d - 1) > 2 * DBL_EPSILON;
}

// The density at some u, and whichever tail is the quicker to compute.
typedef struct {
    double log_density;
    double ratio; // of the tail to the density
    bool is_upper;
} Tail;

typedef struct {
    double a, b, log_norm;
} Shapes;

// DLMF 8.7.1 and 8.9.2.
static Tail gamma_tail(Shapes shapes, double u) {
    double a = shapes.a, x = portable_exp(u), log_density = a * u - x - shapes.log_norm;
    if (x < a + 1) {
        double term = 1 / a, sum = term;
        for (int k = 1; k < MOST_TERMS && term > DBL_EPSILON * sum; k++) {
            term *= x / (a + k);
            sum += term;
        }
        return (Tail){log_density, sum, false};
    }
    Fraction fraction = {x + 1 - a, x + 1 - a, 0};
    for (int k = 1; k < MOST_TERMS && extend(&fraction, k * (a - k), x + 1 - a + 2 * k); k++)
        continue;
    return (Tail){log_density, 1 / fraction.value, true};
}

// DLMF 8.17.22.
static double beta_ratio(double a, double b, double x) {
    Fraction fraction = {1, 1, 0};
    bool goes_on = extend(&fraction, -(a + b) * x / (a + 1), 1);
    for (int m = 1; m < MOST_TERMS && goes_on; m++) {
        double k = a + 2 * m;
        goes_on = extend(&fraction, m * (b - m) * x / ((k - 1) * k), 1);
        goes_on |= extend(&fraction, -(a + m) * (a + b + m) * x / (k * (k + 1)), 1);
    }
    return 1 / (a * fraction.value);
}

static double logistic(double u) {
    return 1 / (1 + portable_exp(-u));
}

static Tail beta_tail(Shapes shapes, double u) {
    double a = shapes.a, b = shapes.b, x = logistic(u);
    double log_density =
        (u < 0 ? a : -b) * u - (a + b) * portable_log(1 + portable_exp(-fabs(u))) - shapes.log_norm;
    bool is_upper = x > (a + 1) / (a + b + 2);
    return (Tail){log_density, is_upper ? beta_ratio(b, a, logistic(-u)) : beta_ratio(a, b, x),
                  is_upper};
}

// A step at most doubles the distance from the mode, since beyond it a tail may fall very steeply.
static double invert(Tail (*tail_at)(Shapes, double), Shapes shapes, double mode, double p) {
    bool is_upper = p > 0.5;
    double target = portable_log(is_upper ? 1 - p : p), u = mode, gap = INFINITY;
    for (int i = 0; i < MOST_NEWTON_STEPS && fabs(gap) > LAST_CHANGE; i++) {
        Tail tail = tail_at(shapes, u);
        double log_tail = tail.log_density + portable_log(tail.ratio);
        if (tail.is_upper != is_upper)
            log_tail = portable_log(fmax(1 - portable_exp(log_tail), DBL_MIN));
        gap = target - log_tail;
        double step = (is_upper ? -gap : gap) * portable_exp(log_tail - tail.log_density);
        u += copysign(fmin(fabs(step), fmax(1, fabs(u - mode))), step);
    }
    return u;
}

double incomplete_gamma_inverse(double shape, double p) {
    return portable_exp(
        invert(gamma_tail, (Shapes){shape, 0, log_gamma(shape)}, portable_log(shape), p));
}

double incomplete_beta_inverse(double a, double b, double p) {
    Shapes shapes = {a, b, log_gamma(a) + log_gamma(b) - log_gamma(a + b)};
    return logistic(invert(beta_tail, shapes, portable_log(a / b), p));
}
