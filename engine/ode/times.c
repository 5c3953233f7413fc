#include "ode/times.h"

#include <float.h>
#include <math.h>

static const double LARGEST_SCALE = 1e9;  // a short decimal has up to nine places
static const double LARGEST_EXACT = 9e15; // whole numbers up to about 2^53 are exact

static bool is_decimal(double x, double scale) {
    return round(x * scale) / scale == x;
}

double times_nth(double first, double step, double k) {
    double scale = 1;
    while (scale <= LARGEST_SCALE && !(is_decimal(first, scale) && is_decimal(step, scale)))
        scale *= 10;
    double scaled = round(first * scale) + k * round(step * scale);
    return scale <= LARGEST_SCALE && fabs(scaled) < LARGEST_EXACT ? scaled / scale
                                                                  : first + k * step;
}

double times_slack(const RunSettings *run, double time) {
    return 16 * DBL_EPSILON * fmax(fabs(time), fabs(run->start));
}
