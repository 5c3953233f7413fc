// The rules that have no formula: sums, means, extremes and plain data.
#ifndef KERNEL_AGGREGATE_H
#define KERNEL_AGGREGATE_H

#include "assemble/system.h"

// Computes `count` rows of the rule, from `row` on, into their slots.
void aggregate_rows(const Rule *rule, double *values, int row, int count);
// The derivatives of one row by each of its members.
void aggregate_partials(const Rule *rule, int row, const double *values, double *partials);

#endif
