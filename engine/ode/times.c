#include "ode/times.h"

#include <math.h>

static const double LARGEST_SCALE = 1e9;  // a short decimal has up to nine places
static const double LARGEST_EXACT = 9e15; // whole numbers up to about 2^53 are exact
// An exact stochastic run has a limit of its own on its jumps, and may take several steps for each.
static const double STEPS_FOR_JUMPS = 1e8;

enum { TELLING_ROWS = 50 }; // enough to meet months and years of every length

static bool is_decimal(double x, double scale) {
    return round(x * scale) / scale == x;
}

double times_nth(double first, double step, double k) {
    double scale = 1;
    while (scale <= LARGEST_SCALE && !(is_decimal(first, scale) && is_decimal(step, scale)))
        scale *= 10;
    double scaled = round(first * scale) + k * round(step * scale);
    return scale <= LARGEST_SCALE && fabs(scaled) < LARGEST_EXACT ? scaled / scale
                                                                  : first + k * step;
}

double times_nth_period(const RunSettings *run, Period period, double first, double step,
                        double k) {
    double time = period.count > 0 ? period_nth(period, &run->calendar, first, k) : NAN;
    return isnan(time) ? times_nth(first, step, k) : time;
}

double times_row(const RunSettings *run, double row) {
    return times_nth_period(run, run->period, run->start, run->every, row);
}

bool times_need_clock(const RunSettings *run) {
    for (int row = 0; row <= TELLING_ROWS; row++) {
        double time = row < TELLING_ROWS ? fmin(times_row(run, row), run->stop) : run->stop;
        if (!date_is_midnight(calendar_date(&run->calendar, time)))
            return true;
    }
    return false;
}

double times_step_limit(const RunSettings *run, double usual) {
    if (run->max_steps > 0)
        return run->max_steps;
    if (method_is(run->method, TRAIT_STOCHASTIC) && !method_is(run->method, TRAIT_DISCRETE))
        return usual + STEPS_FOR_JUMPS;
    double known =
        method_is(run->method, TRAIT_DISCRETE) ? ceil((run->stop - run->start) / run->dt) : 0;
    return usual + (known > 0 ? known : 0);
}
