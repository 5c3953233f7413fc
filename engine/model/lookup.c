// Without `repeats`, piece 0 lies before the first point and piece i starts at point i - 1. With
// it, piece 0 starts at the first point, and each period has count - 1 pieces. An x given twice
// makes an empty piece.
#include "model/lookup.h"

#include <math.h>

// A piece of a repeating lookup: it starts at `point`, that many periods on.
typedef struct {
    double period;
    int point;
} Place;

static int last_point(const Lookup *lookup) {
    return lookup->count - 1;
}

static double period_length(const Lookup *lookup) {
    return lookup->x[last_point(lookup)] - lookup->x[0];
}

static double period_start(const Lookup *lookup, double period) {
    if (period == 1)
        return lookup->x[last_point(lookup)];
    return lookup->x[0] + period * period_length(lookup);
}

// Never falls from one place to the next, whatever the rounding. Pieces are found by comparing
// with these very numbers, so a piece and its bounds cannot disagree.
static double edge(const Lookup *lookup, Place place) {
    double x = lookup->x[place.point], end = period_start(lookup, place.period + 1);
    if (x == lookup->x[0])
        return period_start(lookup, place.period);
    if (x == lookup->x[last_point(lookup)])
        return end;
    double shifted = x + place.period * period_length(lookup);
    return fmin(fmax(shifted, period_start(lookup, place.period)), end);
}

static Place place_of(const Lookup *lookup, double piece) {
    double pieces = last_point(lookup), point = fmod(piece, pieces);
    if (point < 0)
        point += pieces;
    return (Place){(piece - point) / pieces, (int)point};
}

static double period_of(const Lookup *lookup, double x) {
    double period = floor((x - lookup->x[0]) / period_length(lookup));
    if (x < period_start(lookup, period))
        return period - 1;
    return x < period_start(lookup, period + 1) ? period : period + 1;
}

static double repeating_piece(const Lookup *lookup, double x) {
    double period = period_of(lookup, x);
    if (!isfinite(period * lookup->count))
        return NAN;
    int low = 0, high = last_point(lookup);
    while (high - low > 1) {
        int middle = low + (high - low) / 2;
        *(edge(lookup, (Place){period, middle}) <= x ? &low : &high) = middle;
    }
    return period * last_point(lookup) + low;
}

static int points_up_to(const Lookup *lookup, double x) {
    int low = 0, high = lookup->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (lookup->x[middle] <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double lookup_piece(const Lookup *lookup, double x) {
    if (isnan(x))
        return NAN;
    return lookup->repeats ? repeating_piece(lookup, x) : points_up_to(lookup, x);
}

// The point at which the piece starts, or -1 before the first.
static int first_point(const Lookup *lookup, double piece) {
    if (lookup->repeats)
        return place_of(lookup, piece).point;
    return piece < 1 ? -1 : piece > lookup->count ? last_point(lookup) : (int)piece - 1;
}

static double piece_start(const Lookup *lookup, double piece) {
    if (lookup->repeats)
        return edge(lookup, place_of(lookup, piece));
    return piece < 1 ? -INFINITY : piece > lookup->count ? INFINITY : lookup->x[(int)piece - 1];
}

void lookup_piece_bounds(const Lookup *lookup, double piece, double *low, double *high) {
    *low = isfinite(piece) ? piece_start(lookup, piece) : NAN;
    *high = isfinite(piece) ? piece_start(lookup, piece + 1) : NAN;
}

static double slope_after(const Lookup *lookup, int point) {
    if (lookup->is_step || point < 0 || point == last_point(lookup))
        return 0;
    double width = lookup->x[point + 1] - lookup->x[point];
    return width > 0 ? (lookup->y[point + 1] - lookup->y[point]) / width : 0;
}

void lookup_polynomial(const Lookup *lookup, int point, double coefficients[4]) {
    double secant = slope_after(lookup, point);
    coefficients[0] = lookup->y[point < 0 ? 0 : point];
    coefficients[1] = secant;
    coefficients[2] = coefficients[3] = 0;
    if (!lookup->slopes || secant == 0)
        return;
    double width = lookup->x[point + 1] - lookup->x[point];
    double left = lookup->slopes[point], right = lookup->slopes[point + 1];
    coefficients[1] = left;
    coefficients[2] = (3 * secant - 2 * left - right) / width;
    coefficients[3] = (left + right - 2 * secant) / width / width;
}

double lookup_slope(const Lookup *lookup, double piece, double x) {
    if (!isfinite(piece))
        return NAN;
    double c[4];
    lookup_polynomial(lookup, first_point(lookup, piece), c);
    if (c[2] == 0 && c[3] == 0)
        return c[1];
    double along = x - piece_start(lookup, piece);
    return c[1] + along * (2 * c[2] + 3 * along * c[3]);
}

double lookup_on_piece(const Lookup *lookup, double piece, double x) {
    if (!isfinite(piece) || isnan(x))
        return NAN;
    double c[4];
    lookup_polynomial(lookup, first_point(lookup, piece), c);
    if (c[1] == 0 && c[2] == 0 && c[3] == 0)
        return c[0];
    double along = x - piece_start(lookup, piece);
    return c[0] + along * (lookup->slopes ? c[1] + along * (c[2] + along * c[3]) : c[1]);
}

const Lookup *lookup_member(const Lookup *family, double member) {
    return !family->members ? family : isnan(member) ? NULL : &family->members[(int)member];
}

double lookup_member_piece(const Lookup *family, const Lookup *member, double piece) {
    if (member->x == family->x || !isfinite(piece))
        return piece;
    return lookup_piece(member, piece_start(family, piece));
}

double lookup_value(const Lookup *lookup, double x) {
    return lookup_on_piece(lookup, lookup_piece(lookup, x), x);
}

double lookup_member_value(const Lookup *family, double x, double member) {
    const Lookup *own = lookup_member(family, member);
    return own ? lookup_value(own, x) : NAN;
}

bool lookup_jumps(const Lookup *lookup) {
    if (lookup->members)
        return lookup->has_jumping_member;
    // What the piece before ends on. Before the first comes the level start, or the last piece.
    int last = last_point(lookup), end = last;
    while (end > 0 && lookup->x[end - 1] == lookup->x[last])
        end--;
    double before = lookup->y[!lookup->repeats ? 0 : lookup->is_step ? end - 1 : end];
    for (int i = 0; i < last; i++) {
        if (lookup->x[i] == lookup->x[i + 1])
            continue;
        if (lookup->y[i] != before)
            return true;
        before = lookup->y[lookup->is_step ? i : i + 1];
    }
    return !lookup->repeats && lookup->y[last] != before;
}
