#include "draw/figure/scale.h"

#include <float.h>
#include <math.h>

static const double NOISE = 1e-7;  // a relative change that the solver's error may explain
static const double MARGIN = 0.04; // at each end, as a share of the axis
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

static Scale log_scale(Extent extent) {
    if (extent.lowest_positive == 0)
        return (Scale){1, 10, .is_log = true};
    double low = bounded(extent.lowest_positive, SMALLEST), high = bounded(extent.high, SMALLEST);
    double room = is_flat(1, high / low) && isfinite(high / low) ? 3 : 1;
    return (Scale){low / room, high * room, .is_log = true};
}

Scale scale_tight(Extent extent, bool is_log) {
    if (is_log)
        return log_scale(extent);
    double low = bounded(extent.low, -LARGEST), high = bounded(extent.high, -LARGEST);
    if (!is_flat(low, high))
        return (Scale){.low = low, .high = high};
    if (fabs(high) <= 2 * SMALLEST)
        return (Scale){.low = 0, .high = 1};
    return (Scale){.low = fmin(0, 1.25 * low), .high = fmax(0, 1.25 * high)};
}

Scale scale_padded(Extent extent, bool is_log) {
    Scale scale = scale_tight(extent, is_log);
    if (!is_log && scale.low > 0 && scale.low <= scale.high / 2)
        scale.low = 0;
    if (!is_log && scale.high < 0 && scale.high >= scale.low / 2)
        scale.high = 0;
    double low = scale_value(&scale, -MARGIN), high = scale_value(&scale, 1 + MARGIN);
    scale.low = scale.low == 0 || (is_log && low < DBL_MIN) ? scale.low : low;
    scale.high = isfinite(high) ? high : scale.high;
    return scale;
}

double scale_share(const Scale *scale, double value) {
    if (!isfinite(value) || (scale->is_log && value <= 0))
        return NAN;
    if (scale->is_log)
        return (log(value) - log(scale->low)) / (log(scale->high) - log(scale->low));
    return (value - scale->low) / (scale->high - scale->low);
}

double scale_value(const Scale *scale, double share) {
    if (scale->is_log)
        return exp((1 - share) * log(scale->low) + share * log(scale->high));
    return scale->low + share * (scale->high - scale->low);
}
