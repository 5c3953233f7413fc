#include "simulate/recovery/tolerance.h"

#include "linalg/arrays.h"

#include <math.h>

typedef enum {
    ATOL_NONE,
    ATOL_FED,     // it began empty, and something flows in: a share of the first inflow
    ATOL_REMOTE,  // it began empty, and nothing flows in yet: a share of its group's largest stock
    ATOL_SIGNED,  // it has been negative, so it may cross zero again: a share of its peak
    ATOL_RAISED,  // the solver could not go on without
    ATOL_SHIFTED, // the same, but only because steps could get no shorter for a moment
} Reason;

enum { PROBE_STEPS = 3 }; // how many flows away an inflow is foreseen

static const double LEAST_ATOL = 1e-300; // its reciprocal is still finite
// A probing step, as a share of the quickest turnover time and at most of the run.
static const double PROBE_SHARE = 1e-3, PROBE_SHARE_OF_RUN = 1e-8;
// The sizes that `rtol` is applied to, where a stock's own will not do.
static const double REMOTE_SHARE = 1e-12; // of the largest stock in its group
static const double FOREIGN_SHARE = 1e-3; // of the smallest group that is not empty, as that stock
static const double SIGNED_SHARE = 1e-3;  // of its own peak
static const double OUTGROWN = 100;    // rtol times a stock's size over its tolerance, to drop it
static const double CLEAR = 1e3;       // shifts from a difficulty, in time and in size
static const double HIGH_SHARE = 0.01; // of its peak, above which a stock counts as high
// Of all that has passed through a stock: its rounding errors, and the size below which they count.
static const double NOISE_SHARE = 1e-14, SUNK_SHARE = 1e-7;

bool tolerance_init(Tolerance *tolerance, Dynamics *dynamics, const int *groups, Arena *arena) {
    const RunSettings *settings = dynamics->settings;
    size_t count = (size_t)dynamics->stock_count, size = (size_t)dynamics->size;
    *tolerance = (Tolerance){
        .dynamics = dynamics,
        .settings = settings,
        .count = dynamics->stock_count,
        .is_automatic = isnan(settings->atol),
        .rtol = settings->rtol,
        .least_atol = dynamics->is_discrete ? 0 : fmax(settings->atol, LEAST_ATOL),
        .atol = array_new(arena, size),
        .reasons = NEW_ARRAY(arena, unsigned char, count),
        .peaks = array_new(arena, count),
        .high_times = array_new(arena, count),
        .low_times = array_new(arena, count),
        .groups = groups,
        .probe = array_new(arena, size),
        .rates = array_new(arena, size),
        .gross = array_new(arena, count),
    };
    if (arena->failed)
        return false;
    array_fill(tolerance->atol, tolerance->least_atol, dynamics->size);
    array_fill(tolerance->low_times, INFINITY, dynamics->stock_count);
    return true;
}

static void set_atol(Tolerance *tolerance, int stock, Reason reason, double atol) {
    tolerance->reasons[stock] = (unsigned char)reason;
    tolerance->atol[stock] = atol > tolerance->least_atol ? atol : tolerance->least_atol;
}

static void raise_atol(Tolerance *tolerance, int stock, Reason reason, double atol) {
    if (atol > tolerance->atol[stock] && isfinite(atol))
        set_atol(tolerance, stock, reason, atol);
}

void tolerance_raise(Tolerance *tolerance, int stock, double atol) {
    if (tolerance->is_automatic)
        raise_atol(tolerance, stock, ATOL_RAISED, atol);
}

void tolerance_forget(Tolerance *tolerance, int stock) {
    if (tolerance->reasons[stock] != ATOL_SIGNED)
        set_atol(tolerance, stock, ATOL_NONE, 0);
}

// A stock that is being fed counts as already holding its first inflow.
static double size_in_group(const Tolerance *tolerance, int stock, double value) {
    Reason reason = tolerance->reasons[stock];
    if (reason == ATOL_FED)
        return fmax(fabs(value), tolerance->atol[stock] / tolerance->rtol);
    return reason == ATOL_REMOTE ? 0 : fabs(value);
}

// Gives for each group the size of its largest stock.
static const double *measure_groups(Tolerance *tolerance, const double *state) {
    double *largest = tolerance->gross;
    array_fill(largest, 0, tolerance->count);
    for (int stock = 0; stock < tolerance->count; stock++) {
        double size = size_in_group(tolerance, stock, state[stock]);
        if (size > largest[tolerance->groups[stock]])
            largest[tolerance->groups[stock]] = size;
    }
    return largest;
}

// A group that is wholly empty goes by the smallest one that is not, warily, since that may be
// counted in any unit. It is not measured again as they fill, or each would lower the next's
// tolerance.
static void measure_others(Tolerance *tolerance, const double *state) {
    const double *largest = measure_groups(tolerance, state);
    double smallest = INFINITY;
    for (int group = 0; group < tolerance->count; group++)
        if (largest[group] > 0 && largest[group] < smallest)
            smallest = largest[group];
    tolerance->foreign_size = isfinite(smallest) ? FOREIGN_SHARE * smallest : 0;
}

// Noise below zero must stay within the tolerance under which it arose.
static void set_remote_atols(Tolerance *tolerance, const double *state) {
    const double *largest = measure_groups(tolerance, state);
    double share = tolerance->rtol * REMOTE_SHARE;
    for (int stock = 0; stock < tolerance->count; stock++) {
        double size = largest[tolerance->groups[stock]];
        double atol = share * (size > 0 ? size : tolerance->foreign_size);
        if (tolerance->reasons[stock] == ATOL_REMOTE &&
            (state[stock] >= 0 || atol > tolerance->atol[stock]))
            set_atol(tolerance, stock, ATOL_REMOTE, atol);
    }
}

static double error_of_end(const Tolerance *tolerance, int stock) {
    if (stock == NONE)
        return 0;
    return fmax(tolerance->atol[stock], tolerance->rtol * tolerance->peaks[stock]);
}

// A flow's total need be no more exact than the stocks that it changes.
static void set_quadrature_atols(Tolerance *tolerance) {
    const System *system = tolerance->dynamics->kernel->system;
    for (int i = 0; tolerance->dynamics->quadrature_count > 0 && i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        for (int row = 0; rule_defines(rule, MEMBER_FLOW) && row < rule->count; row++)
            tolerance->atol[rule->first + row] =
                fmax(error_of_end(tolerance, column_at(rule->from, row)),
                     error_of_end(tolerance, column_at(rule->to, row)));
    }
}

static bool can_do_without(const Tolerance *tolerance, int stock, double time, double value) {
    double atol = tolerance->atol[stock];
    Reason reason = tolerance->reasons[stock];
    return tolerance->rtol * value > OUTGROWN * atol ||
           (reason == ATOL_FED && time > tolerance->fed_until && value > 0) ||
           (reason == ATOL_SHIFTED && time > tolerance->shifted_until && value > CLEAR * atol);
}

static void review_stock(Tolerance *tolerance, int stock, double time, double value) {
    double rtol = tolerance->rtol;
    Reason reason = tolerance->reasons[stock];
    bool is_signed =
        reason == ATOL_SIGNED || (value < 0 && tolerance->dynamics->kernel->lowest[stock] < 0);
    if (is_signed && tolerance->is_automatic)
        set_atol(tolerance, stock, ATOL_SIGNED,
                 fmax(tolerance->atol[stock], rtol * SIGNED_SHARE * tolerance->peaks[stock]));
    else if (can_do_without(tolerance, stock, time, value))
        set_atol(tolerance, stock, ATOL_NONE, 0);
}

void tolerance_note_sizes(Tolerance *tolerance, double time, const double *state) {
    for (int stock = 0; stock < tolerance->count; stock++) {
        if (fabs(state[stock]) > tolerance->peaks[stock])
            tolerance->peaks[stock] = fabs(state[stock]);
        if (state[stock] >= HIGH_SHARE * tolerance->peaks[stock]) {
            tolerance->high_times[stock] = time;
            tolerance->low_times[stock] = INFINITY;
        }
    }
}

void tolerance_review(Tolerance *tolerance, double time, const double *state) {
    bool has_remote = false;
    tolerance_note_sizes(tolerance, time, state);
    for (int stock = 0; stock < tolerance->count; stock++) {
        if (tolerance->reasons[stock] != ATOL_NONE || state[stock] < 0)
            review_stock(tolerance, stock, time, state[stock]);
        has_remote |= tolerance->reasons[stock] == ATOL_REMOTE;
    }
    if (has_remote)
        set_remote_atols(tolerance, state);
    if (tolerance->is_automatic)
        set_quadrature_atols(tolerance);
}

// Leaves the rates in `rates`, and their gross in `gross`.
static bool evaluate_rates(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    bool is_finite = dynamics_rates(dynamics, time, state, tolerance->rates);
    dynamics_gross(dynamics, tolerance->gross);
    return is_finite;
}

static double probe_step(const Tolerance *tolerance, const double *state) {
    const Dynamics *dynamics = tolerance->dynamics;
    double span = tolerance->settings->stop - tolerance->settings->start, quickest = span;
    for (int stock = 0; stock < dynamics->stock_count; stock++)
        if (tolerance->reasons[stock] == ATOL_NONE && fabs(state[stock]) > UNDERFLOW_LIMIT &&
            tolerance->gross[stock] * quickest > fabs(state[stock]))
            quickest = fabs(state[stock]) / tolerance->gross[stock];
    return fmin(PROBE_SHARE * quickest, PROBE_SHARE_OF_RUN * span);
}

// Takes a few short steps of Euler's method, to see what is about to flow into the empty stocks.
static void foresee_inflows(Tolerance *tolerance, double time, const double *state) {
    Dynamics *dynamics = tolerance->dynamics;
    array_copy(tolerance->probe, state, dynamics->size);
    bool is_finite = evaluate_rates(tolerance, time, state);
    double step = probe_step(tolerance, state);
    tolerance->fed_until = time + PROBE_STEPS * step;
    for (int k = 1; is_finite; k++) {
        for (int stock = 0; stock < dynamics->stock_count; stock++)
            if (tolerance->reasons[stock] == ATOL_REMOTE && state[stock] == 0 &&
                tolerance->gross[stock] > 0)
                set_atol(tolerance, stock, ATOL_FED,
                         tolerance->rtol * tolerance->gross[stock] * step);
        array_combine(tolerance->probe, 1, tolerance->probe, step, tolerance->rates,
                      dynamics->size);
        is_finite = k < PROBE_STEPS && evaluate_rates(tolerance, time + k * step, tolerance->probe);
    }
}

void tolerance_restart(Tolerance *tolerance, double time, const double *state) {
    bool has_empty = false;
    for (int stock = 0; tolerance->is_automatic && stock < tolerance->count; stock++) {
        if (state[stock] == 0)
            set_atol(tolerance, stock, ATOL_REMOTE, 0);
        has_empty |= state[stock] == 0;
    }
    if (has_empty) {
        foresee_inflows(tolerance, time, state);
        measure_others(tolerance, state);
    }
    tolerance_review(tolerance, time, state);
}

void tolerance_allow_shift(Tolerance *tolerance, double time, const double *state, double shift) {
    Dynamics *dynamics = tolerance->dynamics;
    // A rate that is only about to rise from zero shows a little later.
    double ahead = shift / sqrt(tolerance->rtol);
    tolerance->shifted_until = time + CLEAR * shift;
    array_copy(tolerance->probe, state, dynamics->size);
    for (int k = 0;
         k < PROBE_STEPS && evaluate_rates(tolerance, time + k * ahead, tolerance->probe); k++) {
        for (int stock = 0; stock < dynamics->stock_count; stock++)
            raise_atol(tolerance, stock, ATOL_SHIFTED, fabs(tolerance->rates[stock]) * shift);
        array_combine(tolerance->probe, 1, tolerance->probe, ahead, tolerance->rates,
                      dynamics->size);
    }
    set_quadrature_atols(tolerance);
}

void tolerance_allow_rounding(Tolerance *tolerance, double time, const double *state,
                              const double *errors) {
    const Dynamics *dynamics = tolerance->dynamics;
    if (!evaluate_rates(tolerance, time, state))
        return;
    for (int stock = 0; stock < dynamics->stock_count; stock++) {
        double allowed = tolerance->rtol * fabs(state[stock]) + tolerance->atol[stock];
        double size = fmax(tolerance->peaks[stock],
                           tolerance->gross[stock] * (time - tolerance->settings->start));
        if (fabs(errors[stock]) > allowed / OUTGROWN && fabs(state[stock]) < SUNK_SHARE * size)
            tolerance_raise(tolerance, stock, fmin(OUTGROWN * allowed, NOISE_SHARE * size));
    }
}
