// Evenly spaced times, and when two times are the same.
#ifndef ODE_TIMES_H
#define ODE_TIMES_H

#include "assemble/system.h"

// first + k * step. If both are short decimals, so is the result: 3 * 0.1 is 0.3.
double times_nth(double first, double step, double k);
// Times near this one that differ by no more differ only by rounding.
double times_slack(const RunSettings *run, double time);

#endif
