// Interval arithmetic where no mode is held, so that an operation may jump within its arguments.
// Bounds close in on the value as the arguments' do, and are NaN where an argument's are.
#ifndef KERNEL_SCALAR_BOUNDS_H
#define KERNEL_SCALAR_BOUNDS_H

#include "base/operations/interval.h"
#include "model/lookup.h"

Interval bounds_apply(Op op, Interval a, Interval b, Interval c);
// NaN if the lookup is NULL.
Interval bounds_of_lookup(const Lookup *lookup, Interval x);

#endif
