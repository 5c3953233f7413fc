#include "simulate/recovery/negatives.h"

#include "linalg/arrays.h"

#include <math.h>

// The global error: as a multiple of what one step may have, and at most as a share of the peak.
static const double ACCUMULATION = 100, MAX_NOISE = 1e-3;
// Of a stock's peak: what may be left below zero when discrete steps have taken exactly all of it.
static const double ROUNDING = 1e-12;

bool negatives_init(Negatives *negatives, Dynamics *dynamics, Tolerance *tolerance, Arena *arena) {
    size_t size = (size_t)dynamics->size;
    *negatives = (Negatives){dynamics, tolerance, array_new(arena, size), array_new(arena, size),
                             array_new(arena, size)};
    return !arena->failed;
}

static bool is_suspect(const Negatives *negatives, const double *state, int stock) {
    const System *system = negatives->dynamics->kernel->system;
    return system->negative[stock] == NEGATIVE_ERROR &&
           state[stock] + negatives->tolerance->atol[stock] < 0;
}

// Errors were made in proportion to the stock's peak. Where the stock's own flows damp it, they
// have died away since, and a small steady drain must not hide behind them. They die no further
// once it is negative, since its flows then read it as zero.
static double global_error(const Tolerance *tolerance, int stock, double time, double rate_empty,
                           double rate_full) {
    double peak = tolerance->peaks[stock];
    double low_time = fmin(tolerance->low_times[stock], time);
    double damping = peak > 0 && rate_empty < 0 ? fmin(0, (rate_full - rate_empty) / peak) : 0;
    return fmin(ACCUMULATION * tolerance->rtol, MAX_NOISE) * peak *
               exp(damping * (low_time - tolerance->high_times[stock])) +
           ACCUMULATION * tolerance->atol[stock];
}

static int find_beyond_rounding(const Negatives *negatives, const double *state) {
    for (int stock = 0; stock < negatives->dynamics->stock_count; stock++)
        if (is_suspect(negatives, state, stock) &&
            state[stock] < -ROUNDING * negatives->tolerance->peaks[stock])
            return stock;
    return NONE;
}

int negatives_find(Negatives *negatives, double time, const double *state) {
    Dynamics *dynamics = negatives->dynamics;
    const Tolerance *tolerance = negatives->tolerance;
    int count = dynamics->stock_count;
    if (!array_any_below(state, tolerance->atol, dynamics->kernel->lowest, count))
        return NONE;
    if (dynamics->is_discrete)
        return find_beyond_rounding(negatives, state);
    double *full = negatives->rates_full, *empty = negatives->rates_empty;
    for (int stock = 0; stock < count; stock++)
        negatives->refilled[stock] =
            is_suspect(negatives, state, stock) ? tolerance->peaks[stock] : state[stock];
    dynamics_rates(dynamics, time, negatives->refilled, full);
    dynamics_rates(dynamics, time, state, empty);
    for (int stock = 0; stock < count; stock++)
        if (is_suspect(negatives, state, stock) &&
            state[stock] < -global_error(tolerance, stock, time, empty[stock], full[stock]))
            return stock;
    return NONE;
}

// True if a stock is below zero by more than its tolerance. The rates are then in `rates_empty`.
static bool evaluate_if_below(Negatives *negatives, double time, const double *state) {
    Dynamics *dynamics = negatives->dynamics;
    return array_any_below(state, negatives->tolerance->atol, dynamics->kernel->lowest,
                           dynamics->stock_count) &&
           dynamics_rates(dynamics, time, state, negatives->rates_empty);
}

void negatives_allow_noise(Negatives *negatives, double time, const double *state) {
    Tolerance *tolerance = negatives->tolerance;
    if (!evaluate_if_below(negatives, time, state))
        return;
    for (int stock = 0; stock < tolerance->count; stock++) {
        if (!is_suspect(negatives, state, stock))
            continue;
        tolerance->low_times[stock] = fmin(tolerance->low_times[stock], time);
        if (negatives->rates_empty[stock] >= 0)
            tolerance_raise(tolerance, stock, -state[stock]);
    }
}

bool negatives_have_overshot(Negatives *negatives, double time, const double *state) {
    Dynamics *dynamics = negatives->dynamics;
    const Tolerance *tolerance = negatives->tolerance;
    const double *lowest = dynamics->kernel->lowest;
    if (!evaluate_if_below(negatives, time, state))
        return false;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (negatives->rates_empty[stock] >= 0 &&
            state[stock] + tolerance->atol[stock] + tolerance->rtol * tolerance->peaks[stock] <
                lowest[stock])
            return true;
    return false;
}
