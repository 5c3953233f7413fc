// The scale of an axis or of a colour bar, and its ticks.
#ifndef DRAW_FIGURE_SCALE_H
#define DRAW_FIGURE_SCALE_H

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
} Ruler;

// From end to end of the values. A constant, or what differs from one by noise, is given room.
Ruler ruler_tight(Extent extent, bool is_log);
// With a margin, and from zero if that costs no more than half of the length.
Ruler ruler_roomy(Extent extent, bool is_log);

// 0 at the low end and 1 at the high end. NaN for a value that has no place on it.
double ruler_share(const Ruler *ruler, double value);
double ruler_value(const Ruler *ruler, double share);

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
void ruler_ticks(const Ruler *ruler, int most, Ticks *ticks);

#endif
