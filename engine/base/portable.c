#include "base/portable.h"

#include <math.h>

// Cody and Waite (1980): the first part of log 2 is so short that its product with an exponent is
// exact.
static const double LOG_2_HIGH = 0x1.62e42feep-1, LOG_2_LOW = 0x1.a39ef35793c76p-33;
static const double LOG_ROOT_2_PI = 0.91893853320467274178;
// Beyond EXP_RANGE, exp is 0 or infinite. The tail begins TAIL standard deviations out.
static const double EXP_RANGE = 800, TAIL = 2;
// What each expansion needs for double precision. Seeded samples depend on these.
enum { EXP_TERMS = 14, LOG_TERMS = 12, SERIES_TERMS = 30, FRACTION_TERMS = 120, NEWTON_STEPS = 7 };

double portable_exp(double x) {
    x = fmax(-EXP_RANGE, fmin(x, EXP_RANGE));
    double doublings = round(x / M_LN2);
    double rest = x - doublings * LOG_2_HIGH - doublings * LOG_2_LOW, sum = 1;
    for (int k = EXP_TERMS; k > 0; k--)
        sum = 1 + sum * rest / k;
    return ldexp(sum, (int)doublings);
}

// log m = 2 (s + s^3 / 3 + s^5 / 5 + ...), where s = (m - 1) / (m + 1).
double portable_log(double x) {
    int exponent;
    double m = frexp(x, &exponent);
    if (m < M_SQRT1_2) {
        m *= 2;
        exponent--;
    }
    double s = (m - 1) / (m + 1), sum = 0;
    for (int k = LOG_TERMS; k >= 0; k--)
        sum = sum * s * s + 1.0 / (2 * k + 1);
    return exponent * LOG_2_HIGH + (2 * s * sum + exponent * LOG_2_LOW);
}

static double log_density(double x) {
    return -x * x / 2 - LOG_ROOT_2_PI;
}

// Mills' ratio, the tail's area over the density at x: by Laplace's continued fraction in the tail,
// and otherwise by the series x + x^3 / 3 + x^5 / 15 + ... for the area between 0 and x.
static double mills_ratio(double x) {
    if (x > TAIL) {
        double fraction = x;
        for (int k = FRACTION_TERMS; k > 0; k--)
            fraction = x + k / fraction;
        return 1 / fraction;
    }
    double sum = 1;
    for (int k = SERIES_TERMS; k > 0; k--)
        sum = 1 + sum * (x * x / (2 * k + 1));
    return portable_exp(-log_density(x)) / 2 - x * sum;
}

// Newton's method on the log of the tail's area. That is concave, so from a start beyond the root
// no step overshoots.
double portable_normal_quantile(double p) {
    double log_tail = portable_log(fmin(p, 1 - p)), x = sqrt(fmax(0, -2 * (log_tail + M_LN2)));
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double ratio = mills_ratio(x);
        x += (portable_log(ratio) + log_density(x) - log_tail) * ratio;
    }
    return p < 0.5 ? -x : x;
}
