// Interval arithmetic (Moore 1966): bounds on a result from bounds on the arguments. They are
// rounded as the operation itself is, and not outwards.
#ifndef BASE_OPERATIONS_INTERVAL_H
#define BASE_OPERATIONS_INTERVAL_H

#include "base/operations/op.h"

typedef struct {
    double low, high;
} Interval;

// The least interval that holds both numbers. One that is NaN is left out.
Interval interval_of(double a, double b);
Interval interval_join(Interval a, Interval b);
// Tighter than a product, whose factors may differ.
Interval interval_square(Interval a);
// As op_apply. Zero times anything is zero.
Interval interval_apply(Op op, Interval a, Interval b, Interval c);

#endif
