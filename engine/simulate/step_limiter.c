#include "simulate/step_limiter.h"

#include "stepper/local_time.h"

#include <math.h>

enum {
    // A polynomial in time is integrated exactly in steps of any length, and could dip below zero
    // and back within one.
    LEAST_STEPS_IF_TIMED = 500,
    MAX_SPLITS = 100,      // of one stretch: enough to close in on both edges of any pulse
    IDLE_SEARCH_COST = 16, // in shortened steps
};

static const double SHORTEST_SHARE = 1e-15; // of the run, that a limit may be

bool step_limiter_init(StepLimiter *limiter, Dynamics *dynamics, Arena *arena) {
    *limiter = (StepLimiter){dynamics, .stride = INFINITY, .held_until = -INFINITY};
    return !dynamics->kernel->pulses_vary || dynamics->is_discrete ||
           enclosure_init(&limiter->enclosure, &dynamics->evaluator, arena);
}

// By the parabola through its ends and its middle.
static Interval bounds_of(double start, double middle, double end) {
    double slope = (end - start) / 2, bend = start + end - 2 * middle;
    double extreme = fabs(slope) < fabs(bend) ? middle - slope * (slope / bend) / 2 : middle;
    return interval_join(interval_of(start, end), interval_of(middle, extreme));
}

// Without a step, the stocks stay as they were set.
static Enclosure *cover(StepLimiter *limiter, const DenseOutput *step, double from, double to) {
    Enclosure *enclosure = &limiter->enclosure;
    enclosure->time = (ValueRange){from, to, {from, to}};
    if (!step)
        return enclosure;
    const double *lowest = limiter->dynamics->kernel->lowest, *state = dense_output_at(step, from);
    ValueRange *stocks = enclosure->stocks;
    int count = limiter->dynamics->stock_count;
    for (int i = 0; i < count; i++)
        stocks[i].start = fmax(state[i], lowest[i]);
    state = dense_output_at(step, to);
    for (int i = 0; i < count; i++)
        stocks[i].end = fmax(state[i], lowest[i]);
    state = dense_output_at(step, from + (to - from) / 2);
    for (int i = 0; i < count; i++) {
        Interval bounds = bounds_of(stocks[i].start, fmax(state[i], lowest[i]), stocks[i].end);
        stocks[i].bounds = (Interval){fmax(bounds.low, lowest[i]), bounds.high};
    }
    return enclosure;
}

static bool has_excursion(StepLimiter *limiter, const DenseOutput *step, Interval times,
                          int *splits) {
    Excursion suspected = enclosure_suspect(cover(limiter, step, times.low, times.high));
    if (suspected == EXCURSION_NONE)
        return false;
    double middle = times.low + (times.high - times.low) / 2;
    if (enclosure_confirms(cover(limiter, step, times.low, middle)) ||
        enclosure_confirms(cover(limiter, step, middle, times.high)))
        return true;
    return suspected == EXCURSION_LARGE && ++*splits <= MAX_SPLITS &&
           (has_excursion(limiter, step, (Interval){times.low, middle}, splits) ||
            has_excursion(limiter, step, (Interval){middle, times.high}, splits));
}

static double span_of(const StepLimiter *limiter) {
    return limiter->dynamics->settings->stop - limiter->dynamics->settings->start;
}

// Halves the length until the stretch has no excursion. One that no length avoids is a pole or a
// 0 / 0 at its very start, and is left to the stepper.
static double clear_length(StepLimiter *limiter, const DenseOutput *step, double from,
                           double length) {
    double shortest = fmax(SHORTEST_SHARE * span_of(limiter), 4 * SHORTEST_STEP * fabs(from));
    double clear = length;
    while (clear >= shortest &&
           has_excursion(limiter, step, (Interval){from, from + clear}, &(int){0}))
        clear /= 2;
    limiter->shortenings += clear < length;
    return clear >= shortest ? clear : length;
}

static double timed_limit(StepLimiter *limiter, double time, const double *state, double longest) {
    const Kernel *kernel = limiter->dynamics->kernel;
    for (int i = 0; kernel->pulses_vary & VARIES_STATE && i < kernel->system->stock_count; i++) {
        double value = fmax(state[i], kernel->lowest[i]);
        limiter->enclosure.stocks[i] = (ValueRange){value, value, {value, value}};
    }
    return limiter->stride = clear_length(limiter, NULL, time, fmin(longest, 2 * limiter->stride));
}

double step_limiter_max_step(StepLimiter *limiter, double time, const double *state,
                             bool is_restart) {
    Dynamics *dynamics = limiter->dynamics;
    if (dynamics->is_discrete)
        return INFINITY;
    if (is_restart) {
        limiter->shortenings = 0;
        limiter->enclosure.knows_idle = false;
    } else if (limiter->shortenings >= IDLE_SEARCH_COST && !limiter->enclosure.knows_idle) {
        dynamics_observe(dynamics, time, state, NEEDED_IN_RUN);
        enclosure_find_idle(&limiter->enclosure);
    }
    double longest =
        dynamics->kernel->reads_time ? span_of(limiter) / LEAST_STEPS_IF_TIMED : INFINITY;
    if (dynamics->kernel->pulses_vary & VARIES_TIME)
        longest = timed_limit(limiter, time, state, fmin(longest, span_of(limiter)));
    return time < limiter->held_until ? fmin(longest, limiter->short_step) : longest;
}

bool step_limiter_rejects(StepLimiter *limiter, const DenseOutput *taken, double *max_step) {
    if (!(limiter->dynamics->kernel->pulses_vary & VARIES_STATE) || limiter->dynamics->is_discrete)
        return false;
    double length = taken->to - taken->from;
    double clear = clear_length(limiter, taken, taken->from, length);
    if (clear == length)
        return false;
    limiter->held_until = taken->from + 2 * clear;
    *max_step = limiter->short_step = clear;
    return true;
}
