#include "base/operations/interval.h"

#include <math.h>

static const Interval EVERYTHING = {-INFINITY, INFINITY};

Interval interval_of(double a, double b) {
    return a < b || isnan(b) ? (Interval){a, isnan(b) ? a : b} : (Interval){b, isnan(a) ? b : a};
}

Interval interval_join(Interval a, Interval b) {
    return (Interval){interval_of(a.low, b.low).low, interval_of(a.high, b.high).high};
}

static bool is_point(Interval a) {
    return !(a.low < a.high);
}

static bool holds_zero(Interval a) {
    return a.low <= 0 && a.high >= 0;
}

static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static Interval product(Interval a, Interval b) {
    return interval_join(interval_of(times(a.low, b.low), times(a.low, b.high)),
                         interval_of(times(a.high, b.low), times(a.high, b.high)));
}

static Interval magnitude(Interval a) {
    Interval sizes = interval_of(fabs(a.low), fabs(a.high));
    return (Interval){holds_zero(a) ? 0 : sizes.low, sizes.high};
}

Interval interval_square(Interval a) {
    return product(magnitude(a), magnitude(a));
}

// For an operation that is monotone in each argument.
static Interval at_corners(Op op, Interval a, Interval b) {
    Interval near = interval_of(op_apply(op, a.low, b.low, 0), op_apply(op, a.high, b.low, 0));
    return is_point(b) ? near
                       : interval_join(near, interval_of(op_apply(op, a.low, b.high, 0),
                                                         op_apply(op, a.high, b.high, 0)));
}

// Of a sine or cosine that has a crest at this angle.
static Interval wave(Op op, Interval a, double crest) {
    double from = (a.low - crest) / (2 * M_PI), to = (a.high - crest) / (2 * M_PI);
    Interval ends = at_corners(op, a, (Interval){0});
    return (Interval){ceil(from - 0.5) <= to - 0.5 ? -1 : ends.low,
                      ceil(from) <= to ? 1 : ends.high};
}

static Interval power(Interval a, Interval b) {
    Interval ends = at_corners(OP_POWER, a, b);
    if (!holds_zero(a))
        return ends;
    bool is_odd_pole = b.low < 0 && fabs(fmod(b.low, 2)) == 1;
    return is_odd_pole ? EVERYTHING : interval_join(ends, at_corners(OP_POWER, (Interval){0}, b));
}

static Interval from_edge(Interval a, double edge) {
    return (Interval){a.low < edge && a.high >= edge ? edge : a.low, a.high};
}

Interval interval_apply(Op op, Interval a, Interval b, Interval c) {
    if (op == OP_IF)
        return !is_point(a) ? interval_join(b, c) : a.low != 0 ? b : c;
    if (op == OP_MULTIPLY)
        return product(a, b);
    Interval sum = op == OP_ADD ? (Interval){a.low + b.low, a.high + b.high}
                                : (Interval){a.low - b.high, a.high - b.low};
    if ((op == OP_ADD || op == OP_SUBTRACT) && sum.low <= sum.high)
        return sum;
    b = op_arity(op) == 1 ? (Interval){0} : b;
    if (is_point(a) && is_point(b)) {
        double value = op_apply(op, a.low, b.low, 0);
        return (Interval){value, value};
    }
    switch (op) {
    case OP_DIVIDE:
    case OP_RATIO: return holds_zero(b) && !is_point(b) ? EVERYTHING : at_corners(op, a, b);
    case OP_POWER: return power(a, b);
    case OP_ABS:
    case OP_COSH: return at_corners(op, magnitude(a), b);
    case OP_SIN: return wave(op, a, M_PI_2);
    case OP_COS: return wave(op, a, 0);
    case OP_TAN: return holds_zero(wave(OP_COS, a, 0)) ? EVERYTHING : at_corners(op, a, b);
    case OP_LOG:
    case OP_LOG10:
    case OP_SQRT: return at_corners(op, from_edge(a, 0), b);
    case OP_LOG1P: return at_corners(op, from_edge(a, -1), b);
    case OP_ASIN:
    case OP_ACOS: return at_corners(op, (Interval){fmax(a.low, -1), fmin(a.high, 1)}, b);
    case OP_MOD: return interval_join(b, (Interval){0});
    case OP_EQUAL:
    case OP_NOT_EQUAL:
    case OP_AND:
    case OP_OR:
    case OP_NOT: return (Interval){0, 1};
    default: return at_corners(op, a, b);
    }
}
