// The scale of an axis or of a colour bar, and its ticks.
#ifndef DRAW_FIGURE_SCALE_H
#define DRAW_FIGURE_SCALE_H

#include "base/calendar.h"
#include "base/number.h"

// The least and greatest of some finite values. A zeroed Extent has none.
typedef struct {
    double low, high;
    double lowest_positive; // or 0
    bool has_values;
} Extent;

void extent_add(Extent *extent, double value);
void extent_join(Extent *extent, Extent other);

typedef struct {
    double low, high; // `low` is the lower
    bool is_log;
    bool is_whole; // only whole numbers get ticks
    // If set, what the ticks at 0, 1, 2... are called. Each is shorter than TICK_TEXT_SIZE.
    const char *const *names;
    Calendar calendar; // if it shows dates, the values are its times
} Scale;

// From end to end of the values. A constant, or what differs from one by noise, is given room.
Scale scale_tight(Extent extent, bool is_log);
// With a margin, and from zero if that costs no more than half of the length.
Scale scale_padded(Extent extent, bool is_log);

// 0 at the low end and 1 at the high end. NaN for a value that has no place on it.
double scale_share(const Scale *scale, double value);
double scale_value(const Scale *scale, double share);

enum { MAX_TICKS = 24, TICK_TEXT_SIZE = 2 * NUMBER_TEXT_SIZE };

typedef struct {
    double share;
    char text[TICK_TEXT_SIZE], exponent[TICK_TEXT_SIZE];
} Tick;

typedef struct {
    Tick items[MAX_TICKS];
    int count;
} Ticks;

// Round values, with about `most` intervals between them or fewer.
void scale_ticks(const Scale *scale, int most, Ticks *ticks);
// The same on a calendar. False if the scale is too short or too long for that.
bool scale_date_ticks(const Scale *scale, int most, Ticks *ticks);

#endif
