#include "simulate/negatives.h"

#include "linalg/arrays.h"

#include <math.h>

enum { MIXING_ROUNDS = 200 };

// The errors of a whole run, as a multiple of what one step may have, and at most as a share.
static const double ACCUMULATION = 100, MOST_NOISE = 1e-3;
static const double TRACE = 1e-200; // a population small enough to disturb nothing

static bool is_suspect(const Tolerance *tolerance, const double *state, int stock) {
    return tolerance->dynamics->kernel->system->negative[stock] == NEGATIVE_ERROR &&
           state[stock] + tolerance->floors[stock] < 0;
}

// Errors were made in proportion to the stock's peak. Where the stock's own flows damp it, they
// have died away since, and a small steady drain must not hide behind them. They die no further
// once it is negative, since its flows then read it as zero.
static double noise(const Tolerance *tolerance, int stock, double rate_empty, double rate_full) {
    const RunSettings *settings = tolerance->dynamics->settings;
    double peak = tolerance->peaks[stock];
    double damping = peak > 0 ? fmin(0, (rate_full - rate_empty) / peak) : 0;
    return fmin(ACCUMULATION * settings->rtol, MOST_NOISE) * peak *
               exp(damping * (tolerance->low_times[stock] - tolerance->high_times[stock])) +
           ACCUMULATION * tolerance->floors[stock];
}

int negatives_find(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    int count = dynamics->stock_count;
    if (!array_any_below(state, tolerance->floors, dynamics->kernel->lowest, count))
        return NONE;
    double *full = dynamics->spare_rates, *empty = tolerance->probe;
    for (int stock = 0; stock < count; stock++)
        tolerance->gross[stock] =
            is_suspect(tolerance, state, stock) ? tolerance->peaks[stock] : state[stock];
    dynamics_rates(dynamics, time, tolerance->gross, full);
    dynamics_rates(dynamics, time, state, empty);
    for (int stock = 0; stock < count; stock++) {
        if (!is_suspect(tolerance, state, stock))
            continue;
        tolerance->low_times[stock] = fmin(tolerance->low_times[stock], time);
        double limit = empty[stock] < 0 ? noise(tolerance, stock, empty[stock], full[stock])
                                        : noise(tolerance, stock, 0, 0);
        if (state[stock] < -limit)
            return stock;
        if (empty[stock] >= 0)
            tolerance_raise(tolerance, stock, -state[stock]);
    }
    return NONE;
}

bool negatives_have_overshot(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    const double *lowest = dynamics->kernel->lowest;
    if (!array_any_below(state, tolerance->floors, lowest, dynamics->stock_count) ||
        !dynamics_rates(dynamics, time, state, dynamics->spare_rates))
        return false;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (dynamics->spare_rates[stock] >= 0 &&
            state[stock] + tolerance->floors[stock] +
                    dynamics->settings->rtol * tolerance->peaks[stock] <
                lowest[stock])
            return true;
    return false;
}

double negatives_crossing(Solver *solver, int stock, double from, double to) {
    for (int round = 0; round < 60; round++) {
        double middle = from + (to - from) / 2;
        *(solver_state_at(solver, middle)[stock] < 0 ? &to : &from) = middle;
    }
    return from;
}

static bool has_sunk(const Tolerance *tolerance, const double *state, int stock) {
    return fabs(state[stock]) < UNDERFLOW_LIMIT && tolerance->peaks[stock] > TRACE &&
           tolerance_is_relative(tolerance, stock);
}

// One of the sunk stocks that grows at the probe, or NONE.
static int find_riser(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    const double *rates = dynamics->spare_rates;
    if (!dynamics_rates(dynamics, time, tolerance->probe, dynamics->spare_rates))
        return NONE;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (has_sunk(tolerance, state, stock) && rates[stock] > 0 && rates[stock] < sqrt(TRACE))
            return stock;
    return NONE;
}

// A short step of the sunk stocks alone, with the rates that find_riser left.
static void mix_traces(Tolerance *tolerance, const double *state) {
    const Dynamics *dynamics = tolerance->dynamics;
    double *probe = tolerance->probe, *gross = tolerance->gross, step = INFINITY;
    dynamics_gross(dynamics, gross);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (has_sunk(tolerance, state, stock) && gross[stock] > 0 && gross[stock] < sqrt(TRACE))
            step = fmin(step, probe[stock] / gross[stock] / 2);
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (has_sunk(tolerance, state, stock) && gross[stock] < sqrt(TRACE))
            probe[stock] += step * dynamics->spare_rates[stock];
}

// From equal traces, a stage may rise only because the one before it is emptying into it.
int negatives_find_lost(Tolerance *tolerance, double time, const double *state) {
    bool has_any = false;
    for (int stock = 0; stock < tolerance->dynamics->stock_count; stock++) {
        has_any |= has_sunk(tolerance, state, stock);
        tolerance->probe[stock] = has_sunk(tolerance, state, stock) ? TRACE : state[stock];
    }
    int riser = has_any ? find_riser(tolerance, time, state) : NONE;
    for (int round = 0; round < MIXING_ROUNDS && riser != NONE; round++) {
        mix_traces(tolerance, state);
        riser = find_riser(tolerance, time, state);
    }
    return riser;
}
