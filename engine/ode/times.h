// Evenly spaced times, and when two times are the same.
#ifndef ODE_TIMES_H
#define ODE_TIMES_H

#include "assemble/system.h"

#include <float.h>
#include <math.h>

// first + k * step. If both are short decimals, so is the result: 3 * 0.1 is 0.3.
double times_nth(double first, double step, double k);
// The same, but by the calendar if there is a period, of which `step` is then the mean length.
double times_nth_period(const RunSettings *run, Period period, double first, double step, double k);
// The time of the row that has this number, from 0, if the run went on for ever.
double times_row(const RunSettings *run, double row);
// True if some row has a date other than a midnight, so that all should show their time of day.
bool times_need_clock(const RunSettings *run);
// Times near this one that differ by no more differ only by rounding.
static inline double times_slack(const RunSettings *run, double time) {
    return 16 * DBL_EPSILON * (fabs(time) > fabs(run->start) ? fabs(time) : fabs(run->start));
}

enum { RUN_STEP_LIMIT = 20000000 }; // a century of hourly jumps takes about as many under BDF
// The most steps that a run may take: those that a flag gives, or else `usual` besides the steps
// that a discrete method is known to need.
double times_step_limit(const RunSettings *run, double usual);

#endif
