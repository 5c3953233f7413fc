#include "ode/tolerance.h"

#include "linalg/arrays.h"

#include <math.h>

typedef enum {
    FLOOR_NONE,
    FLOOR_FED,     // it began empty, and something flows in: a share of the first inflow
    FLOOR_REMOTE,  // it began empty, and nothing flows in yet: a share of its group's largest stock
    FLOOR_SIGNED,  // it has been negative, so it may cross zero again: a share of its peak
    FLOOR_RAISED,  // the solver could not go on without
    FLOOR_BLURRED, // the same, but only because steps could get no shorter for a moment
} Reason;

enum { PROBE_STEPS = 3 }; // how many flows away an inflow is foreseen

static const double LEAST_FLOOR = 1e-300;
// A probing step, as a share of the quickest turnover time and at most of the run.
static const double PROBE_SHARE = 1e-3, PROBE_SHARE_OF_RUN = 1e-8;
static const double REMOTE_SHARE = 1e-12, FOREIGN_SHARE = 1e-3, SIGNED_SHARE = 1e-3;
static const double OUTGROWN = 100;    // times its floor, in rtol times a stock's size
static const double CLEAR = 1e3;       // blurs from a difficulty, in time and in size
static const double HIGH_SHARE = 0.01; // of its peak
static const double NOISE_SHARE = 1e-14, SUNK_SHARE = 1e-7;

static int group_of(int *groups, int stock) {
    while (groups[stock] != stock)
        stock = groups[stock] = groups[groups[stock]];
    return stock;
}

static void find_groups(int *groups, const System *system) {
    for (int stock = 0; stock < system->stock_count; stock++)
        groups[stock] = stock;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (column_is_none(rule->from) || column_is_none(rule->to))
            continue;
        for (int row = 0; row < rule->count; row++) {
            int from = group_of(groups, column_at(rule->from, row));
            groups[group_of(groups, column_at(rule->to, row))] = from;
        }
    }
    for (int stock = 0; stock < system->stock_count; stock++)
        groups[stock] = group_of(groups, stock);
}

bool tolerance_init(Tolerance *tolerance, Dynamics *dynamics, Arena *arena) {
    int count = dynamics->stock_count;
    *tolerance = (Tolerance){
        .dynamics = dynamics,
        .is_automatic = isnan(dynamics->settings->atol),
        .least = fmax(dynamics->settings->atol, LEAST_FLOOR),
        .floors = NEW_ARRAY(arena, double, dynamics->size),
        .peaks = NEW_ARRAY(arena, double, count),
        .high_times = NEW_ARRAY(arena, double, count),
        .low_times = NEW_ARRAY(arena, double, count),
        .reasons = NEW_ARRAY(arena, unsigned char, count),
        .groups = NEW_ARRAY(arena, int, count),
        .probe = NEW_ARRAY(arena, double, dynamics->size),
        .gross = NEW_ARRAY(arena, double, count),
    };
    if (arena->failed)
        return false;
    array_fill(tolerance->floors, tolerance->least, dynamics->size);
    array_fill(tolerance->low_times, INFINITY, count);
    find_groups(tolerance->groups, dynamics->kernel->system);
    return true;
}

void tolerance_weights(const Tolerance *tolerance, const double *state, double *weights) {
    const Dynamics *dynamics = tolerance->dynamics;
    array_weights(weights, dynamics->settings->rtol, state, tolerance->floors, dynamics->size);
}

void tolerance_fine_weights(const Tolerance *tolerance, const double *state, double *weights) {
    tolerance_weights(tolerance, state, weights);
    for (int stock = 0; stock < tolerance->dynamics->stock_count; stock++)
        if (tolerance->reasons[stock] >= FLOOR_RAISED && state[stock] > UNDERFLOW_LIMIT)
            weights[stock] = fmax(weights[stock],
                                  1 / (CLEAR * tolerance->dynamics->settings->rtol * state[stock]));
}

bool tolerance_is_relative(const Tolerance *tolerance, int stock) {
    return tolerance->floors[stock] < UNDERFLOW_LIMIT;
}

static void set_floor(Tolerance *tolerance, int stock, Reason reason, double floor) {
    tolerance->reasons[stock] = (unsigned char)reason;
    tolerance->floors[stock] = floor > tolerance->least ? floor : tolerance->least;
}

static void raise_floor(Tolerance *tolerance, int stock, Reason reason, double floor) {
    if (floor > tolerance->floors[stock] && isfinite(floor))
        set_floor(tolerance, stock, reason, floor);
}

void tolerance_raise(Tolerance *tolerance, int stock, double floor) {
    if (tolerance->is_automatic)
        raise_floor(tolerance, stock, FLOOR_RAISED, floor);
}

void tolerance_forget(Tolerance *tolerance, int stock) {
    if (tolerance->reasons[stock] != FLOOR_SIGNED)
        set_floor(tolerance, stock, FLOOR_NONE, 0);
}

// A stock that is being fed counts as already holding its first inflow.
static double size_in_group(const Tolerance *tolerance, int stock, double value) {
    Reason reason = tolerance->reasons[stock];
    if (reason == FLOOR_FED)
        return fmax(fabs(value), tolerance->floors[stock] / tolerance->dynamics->settings->rtol);
    return reason == FLOOR_REMOTE ? 0 : fabs(value);
}

// Gives for each group the size of its largest stock.
static const double *measure_groups(Tolerance *tolerance, const double *state) {
    double *largest = tolerance->gross;
    array_fill(largest, 0, tolerance->dynamics->stock_count);
    for (int stock = 0; stock < tolerance->dynamics->stock_count; stock++) {
        double size = size_in_group(tolerance, stock, state[stock]);
        if (size > largest[tolerance->groups[stock]])
            largest[tolerance->groups[stock]] = size;
    }
    return largest;
}

// A group that is wholly empty goes by the smallest one that is not, warily, since that may be
// counted in any unit. It is not measured again as they fill, or each would lower the next's floor.
static void measure_others(Tolerance *tolerance, const double *state) {
    const double *largest = measure_groups(tolerance, state);
    double smallest = INFINITY;
    for (int group = 0; group < tolerance->dynamics->stock_count; group++)
        if (largest[group] > 0 && largest[group] < smallest)
            smallest = largest[group];
    tolerance->foreign_size = isfinite(smallest) ? FOREIGN_SHARE * smallest : 0;
}

// Noise below zero must stay within the floor under which it arose.
static void floor_remote_stocks(Tolerance *tolerance, const double *state) {
    const double *largest = measure_groups(tolerance, state);
    double share = tolerance->dynamics->settings->rtol * REMOTE_SHARE;
    for (int stock = 0; stock < tolerance->dynamics->stock_count; stock++) {
        double size = largest[tolerance->groups[stock]];
        double floor = share * (size > 0 ? size : tolerance->foreign_size);
        if (tolerance->reasons[stock] == FLOOR_REMOTE &&
            (state[stock] >= 0 || floor > tolerance->floors[stock]))
            set_floor(tolerance, stock, FLOOR_REMOTE, floor);
    }
}

static double floor_as_end(const Tolerance *tolerance, int stock) {
    if (stock == NONE)
        return 0;
    return fmax(tolerance->floors[stock],
                tolerance->dynamics->settings->rtol * tolerance->peaks[stock]);
}

// A flow's total need be no more exact than the stocks that it changes.
static void floor_quadratures(Tolerance *tolerance) {
    const System *system = tolerance->dynamics->kernel->system;
    for (int i = 0; tolerance->dynamics->quadrature_count > 0 && i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        for (int row = 0; rule_defines(rule, MEMBER_FLOW) && row < rule->count; row++)
            tolerance->floors[rule->first + row] =
                fmax(floor_as_end(tolerance, column_at(rule->from, row)),
                     floor_as_end(tolerance, column_at(rule->to, row)));
    }
}

static bool can_do_without(const Tolerance *tolerance, int stock, double time, double value) {
    double floor = tolerance->floors[stock];
    Reason reason = tolerance->reasons[stock];
    return tolerance->dynamics->settings->rtol * value > OUTGROWN * floor ||
           (reason == FLOOR_FED && time > tolerance->fed_until && value > 0) ||
           (reason == FLOOR_BLURRED && time > tolerance->blurred_until && value > CLEAR * floor);
}

static void review_stock(Tolerance *tolerance, int stock, double time, double value) {
    double rtol = tolerance->dynamics->settings->rtol;
    Reason reason = tolerance->reasons[stock];
    bool is_signed =
        reason == FLOOR_SIGNED || (value < 0 && tolerance->dynamics->kernel->lowest[stock] < 0);
    if (is_signed && tolerance->is_automatic)
        set_floor(tolerance, stock, FLOOR_SIGNED,
                  fmax(tolerance->floors[stock], rtol * SIGNED_SHARE * tolerance->peaks[stock]));
    else if (can_do_without(tolerance, stock, time, value))
        set_floor(tolerance, stock, FLOOR_NONE, 0);
}

static void note_size(Tolerance *tolerance, int stock, double time, double value) {
    if (fabs(value) > tolerance->peaks[stock])
        tolerance->peaks[stock] = fabs(value);
    if (value >= HIGH_SHARE * tolerance->peaks[stock]) {
        tolerance->high_times[stock] = time;
        tolerance->low_times[stock] = INFINITY;
    }
}

void tolerance_review(Tolerance *tolerance, double time, const double *state) {
    bool has_remote = false;
    for (int stock = 0; stock < tolerance->dynamics->stock_count; stock++) {
        note_size(tolerance, stock, time, state[stock]);
        if (tolerance->reasons[stock] != FLOOR_NONE || state[stock] < 0)
            review_stock(tolerance, stock, time, state[stock]);
        has_remote |= tolerance->reasons[stock] == FLOOR_REMOTE;
    }
    if (has_remote)
        floor_remote_stocks(tolerance, state);
    if (tolerance->is_automatic)
        floor_quadratures(tolerance);
}

// Leaves the rates in the spare ones, and their gross in `gross`.
static bool look(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    bool is_finite = dynamics_rates(dynamics, time, state, dynamics->spare_rates);
    dynamics_gross(dynamics, tolerance->gross);
    return is_finite;
}

static double probe_step(const Tolerance *tolerance, const double *state) {
    const Dynamics *dynamics = tolerance->dynamics;
    double span = dynamics->settings->stop - dynamics->settings->start, quickest = span;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (tolerance->reasons[stock] == FLOOR_NONE && fabs(state[stock]) > UNDERFLOW_LIMIT &&
            tolerance->gross[stock] * quickest > fabs(state[stock]))
            quickest = fabs(state[stock]) / tolerance->gross[stock];
    return fmin(PROBE_SHARE * quickest, PROBE_SHARE_OF_RUN * span);
}

// Takes a few short steps of Euler's method, to see what is about to flow into the empty stocks.
static void foresee_inflows(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    array_copy(tolerance->probe, state, dynamics->size);
    bool is_finite = look(tolerance, time, state);
    double step = probe_step(tolerance, state);
    tolerance->fed_until = time + PROBE_STEPS * step;
    for (int k = 1; is_finite; k++) {
        for (int stock = 0; stock < dynamics->stock_count; stock++)
            if (tolerance->reasons[stock] == FLOOR_REMOTE && state[stock] == 0 &&
                tolerance->gross[stock] > 0)
                set_floor(tolerance, stock, FLOOR_FED,
                          dynamics->settings->rtol * tolerance->gross[stock] * step);
        array_combine(tolerance->probe, 1, tolerance->probe, step, dynamics->spare_rates,
                      dynamics->size);
        is_finite = k < PROBE_STEPS && look(tolerance, time + k * step, tolerance->probe);
    }
}

void tolerance_restart(Tolerance *tolerance, double time, const double *state) {
    bool has_empty = false;
    for (int stock = 0; tolerance->is_automatic && stock < tolerance->dynamics->stock_count;
         stock++) {
        if (state[stock] == 0)
            set_floor(tolerance, stock, FLOOR_REMOTE, 0);
        has_empty |= state[stock] == 0;
    }
    if (has_empty) {
        foresee_inflows(tolerance, time, state);
        measure_others(tolerance, state);
    }
    tolerance_review(tolerance, time, state);
}

void tolerance_blur(Tolerance *tolerance, double time, const double *state, double blur) {
    Dynamics *dynamics = tolerance->dynamics;
    // A rate that is only about to rise from zero shows a little later.
    double ahead = blur / sqrt(dynamics->settings->rtol);
    tolerance->blurred_until = time + CLEAR * blur;
    array_copy(tolerance->probe, state, dynamics->size);
    for (int k = 0; k < PROBE_STEPS && look(tolerance, time + k * ahead, tolerance->probe); k++) {
        for (int stock = 0; stock < dynamics->stock_count; stock++)
            raise_floor(tolerance, stock, FLOOR_BLURRED, fabs(dynamics->spare_rates[stock]) * blur);
        array_combine(tolerance->probe, 1, tolerance->probe, ahead, dynamics->spare_rates,
                      dynamics->size);
    }
    floor_quadratures(tolerance);
}

void tolerance_admit_noise(Tolerance *tolerance, double time, const double *state,
                           const double *errors) {
    const Dynamics *dynamics = tolerance->dynamics;
    if (!look(tolerance, time, state))
        return;
    for (int stock = 0; stock < dynamics->stock_count; stock++) {
        double allowed = dynamics->settings->rtol * fabs(state[stock]) + tolerance->floors[stock];
        double size = fmax(tolerance->peaks[stock],
                           tolerance->gross[stock] * (time - dynamics->settings->start));
        if (fabs(errors[stock]) > allowed / OUTGROWN && fabs(state[stock]) < SUNK_SHARE * size)
            tolerance_raise(tolerance, stock, fmin(OUTGROWN * allowed, NOISE_SHARE * size));
    }
}
