#include "draw/figure/scale.h"

#include <float.h>
#include <math.h>

static const double NOISE = 1e-7; // a relative change that the solver's error may explain
static const double MARGIN = 0.04;
// Keeps differences and margins finite, and steps between ticks normal.
static const double LARGEST = DBL_MAX / 4, SMALLEST = 1e-305;

void extent_add(Extent *extent, double value) {
    if (!isfinite(value))
        return;
    if (!extent->has_values || value < extent->low)
        extent->low = value;
    if (!extent->has_values || value > extent->high)
        extent->high = value;
    if (value > 0 && (extent->lowest_positive == 0 || value < extent->lowest_positive))
        extent->lowest_positive = value;
    extent->has_values = true;
}

void extent_join(Extent *extent, Extent other) {
    if (!other.has_values)
        return;
    extent_add(extent, other.low);
    extent_add(extent, other.high);
    if (other.lowest_positive > 0)
        extent_add(extent, other.lowest_positive);
}

static double bounded(double value, double least) {
    return fmin(fmax(value, least), LARGEST);
}

static bool is_flat(double low, double high) {
    return high - low <= fmax(NOISE * fmax(fabs(low), fabs(high)), SMALLEST);
}

static Ruler log_ruler(Extent extent) {
    if (extent.lowest_positive == 0)
        return (Ruler){1, 10, .is_log = true};
    double low = bounded(extent.lowest_positive, SMALLEST), high = bounded(extent.high, SMALLEST);
    double room = is_flat(1, high / low) && isfinite(high / low) ? 3 : 1;
    return (Ruler){low / room, high * room, .is_log = true};
}

Ruler ruler_tight(Extent extent, bool is_log) {
    if (is_log)
        return log_ruler(extent);
    double low = bounded(extent.low, -LARGEST), high = bounded(extent.high, -LARGEST);
    if (!is_flat(low, high))
        return (Ruler){.low = low, .high = high};
    if (fabs(high) <= 2 * SMALLEST)
        return (Ruler){.low = 0, .high = 1};
    return (Ruler){.low = fmin(0, 1.25 * low), .high = fmax(0, 1.25 * high)};
}

Ruler ruler_roomy(Extent extent, bool is_log) {
    Ruler ruler = ruler_tight(extent, is_log);
    if (!is_log && ruler.low > 0 && ruler.low <= ruler.high / 2)
        ruler.low = 0;
    if (!is_log && ruler.high < 0 && ruler.high >= ruler.low / 2)
        ruler.high = 0;
    double low = ruler_value(&ruler, -MARGIN), high = ruler_value(&ruler, 1 + MARGIN);
    ruler.low = ruler.low == 0 || (is_log && low < DBL_MIN) ? ruler.low : low;
    ruler.high = isfinite(high) ? high : ruler.high;
    return ruler;
}

double ruler_share(const Ruler *ruler, double value) {
    if (!isfinite(value) || (ruler->is_log && value <= 0))
        return NAN;
    if (ruler->is_log)
        return (log(value) - log(ruler->low)) / (log(ruler->high) - log(ruler->low));
    return (value - ruler->low) / (ruler->high - ruler->low);
}

double ruler_value(const Ruler *ruler, double share) {
    if (ruler->is_log)
        return exp((1 - share) * log(ruler->low) + share * log(ruler->high));
    return ruler->low + share * (ruler->high - ruler->low);
}
