#include "kernel/scalar/bounds.h"

#include <math.h>

static const Interval EITHER = {0, 1};

static Interval point(double x) {
    return (Interval){x, x};
}

static bool is_zero(Interval x) {
    return x.low == 0 && x.high == 0;
}

static bool is_unknown(Interval x) {
    return isunordered(x.low, x.high);
}

// For an operation that is monotone in each argument.
static Interval corners(Op op, Interval a, Interval b) {
    return interval_join(
        interval_of(op_apply(op, a.low, b.low, 0), op_apply(op, a.high, b.high, 0)),
        interval_of(op_apply(op, a.low, b.high, 0), op_apply(op, a.high, b.low, 0)));
}

static Interval truth(Interval x) {
    if (is_unknown(x) || is_zero(x))
        return x;
    return x.low > 0 || x.high < 0 ? point(1) : EITHER;
}

Interval bounds_apply(Op op, Interval a, Interval b, Interval c) {
    if (op == OP_AND || op == OP_OR || op == OP_NOT)
        return corners(op, truth(a), truth(b));
    if (op == OP_RATIO && is_zero(b))
        return b;
    if (is_unknown(a) || (op_arity(op) == 2 && is_unknown(b)))
        return point(NAN);
    if (op == OP_IF)
        return interval_apply(op, truth(a), b, c);
    if ((op == OP_EQUAL || op == OP_NOT_EQUAL) && (a.high < b.low || b.high < a.low))
        return point(op == OP_NOT_EQUAL);
    if (op == OP_MOD) {
        Interval turns = interval_apply(OP_DIVIDE, a, b, c);
        if (floor(turns.low) == floor(turns.high))
            return corners(op, a, b);
    }
    return interval_apply(op, a, b, c);
}

// One period has all the values of a lookup that repeats.
Interval bounds_of_lookup(const Lookup *lookup, Interval x) {
    if (!lookup)
        return point(NAN);
    double first = lookup_piece(lookup, x.low), last = lookup_piece(lookup, x.high), low, high;
    Interval bounds = interval_of(lookup_value(lookup, x.low), lookup_value(lookup, x.high));
    for (int k = 0; k <= lookup->count && first + k < last; k++) {
        lookup_piece_bounds(lookup, first + k, &low, &high);
        bounds = interval_join(bounds, interval_of(lookup_on_piece(lookup, first + k, high),
                                                   lookup_value(lookup, high)));
    }
    return bounds;
}
