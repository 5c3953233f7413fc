#include "simulate/recovery/tolerance.h"

#include "linalg/arrays.h"

#include <float.h>
#include <math.h>

typedef enum {
    ATOL_NONE,
    ATOL_SHIFTED, // the error that a slight shift in time would make
    ATOL_REMOTE,  // the same, for an empty stock too far down a chain to foresee its inflow
    ATOL_ROUNDED, // the rounding errors of its flows, or what they have left below zero
    ATOL_SIGNED,  // it has been negative, so it may swing about zero and settle there
} Reason;

enum { PROBE_STEPS = 4 }; // how many flows away an inflow is foreseen

static const double LEAST_ATOL = 1e-300; // its reciprocal is still finite
// The first moment after a restart, as a share of the quickest turnover and at most of the run.
static const double MOMENT_SHARE = 1e-3, MOMENT_SHARE_OF_RUN = 1e-8;
// Of what enters the head of a chain in a turnover: the size to which its far end is followed.
static const double REMOTE_SHARE = 1e-12;
// The size to which a signed stock is followed, as a share of its peak.
static const double SIGNED_SHARE = 1e-3;
static const double OUTGROWN = 100;    // rtol times a stock's size over its tolerance, to drop it
static const double CLEAR = 1e3;       // shifts from a difficulty, in time and in size
static const double HIGH_SHARE = 0.01; // of its peak, above which a stock counts as high
// Of all that has passed through a stock: its rounding errors, and the size below which they count.
static const double NOISE_SHARE = 1e-14, SUNK_SHARE = 1e-7;

bool tolerance_init(Tolerance *tolerance, Dynamics *dynamics, Arena *arena) {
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
    tolerance->remote_count += (reason == ATOL_REMOTE) - (tolerance->reasons[stock] == ATOL_REMOTE);
    tolerance->reasons[stock] = (unsigned char)reason;
    tolerance->atol[stock] = atol > tolerance->least_atol ? atol : tolerance->least_atol;
}

static void raise_atol(Tolerance *tolerance, int stock, Reason reason, double atol) {
    if (atol > tolerance->atol[stock] && isfinite(atol))
        set_atol(tolerance, stock, reason, atol);
}

void tolerance_raise(Tolerance *tolerance, int stock, double atol) {
    if (tolerance->is_automatic)
        raise_atol(tolerance, stock, ATOL_ROUNDED, atol);
}

void tolerance_forget(Tolerance *tolerance, int stock) {
    if (tolerance->reasons[stock] != ATOL_SIGNED)
        set_atol(tolerance, stock, ATOL_NONE, 0);
}

static double error_of_end(const Tolerance *tolerance, int stock) {
    if (stock == NONE)
        return 0;
    return fmax(tolerance->atol[stock], tolerance->rtol * tolerance->peaks[stock]);
}

// A flow's total need be no more exact than the stocks that it changes.
static void set_quadrature_atols(Tolerance *tolerance) {
    const System *system = tolerance->dynamics->kernel->system;
    for (int slot = system->stock_count; slot < tolerance->dynamics->size; slot++) {
        const Rule *rule = system_rule(system, slot);
        tolerance->atol[slot] =
            fmax(error_of_end(tolerance, column_at(rule->from, slot - rule->first)),
                 error_of_end(tolerance, column_at(rule->to, slot - rule->first)));
    }
}

// A sensitivity fades where its stock settles, and is then all rounding. It matters only beside
// that stock, since it is taken by the logarithm of an input.
static void set_sensitivity_atols(Tolerance *tolerance, const double *state) {
    int own = tolerance->count - tolerance->dynamics->kernel->system->sensitivity_count;
    for (int i = own; i < tolerance->count; i++) {
        double allowed = tolerance->rtol * fabs(state[i % own]) + tolerance->atol[i % own];
        if (state[i % own] != 0)
            set_atol(tolerance, i, ATOL_SIGNED, SIGNED_SHARE * allowed);
    }
}

static bool can_do_without(const Tolerance *tolerance, int stock, double time, double value) {
    double atol = tolerance->atol[stock];
    return tolerance->rtol * value > OUTGROWN * atol ||
           (tolerance->reasons[stock] == ATOL_SHIFTED && time > tolerance->shifted_until &&
            value > CLEAR * atol);
}

static void review_stock(Tolerance *tolerance, int stock, double time, double value) {
    bool is_signed = tolerance->reasons[stock] == ATOL_SIGNED ||
                     (value < 0 && tolerance->dynamics->kernel->lowest[stock] < 0);
    if (is_signed && tolerance->is_automatic)
        set_atol(
            tolerance, stock, ATOL_SIGNED,
            fmax(tolerance->atol[stock], tolerance->rtol * SIGNED_SHARE * tolerance->peaks[stock]));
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
    tolerance_note_sizes(tolerance, time, state);
    for (int stock = 0; stock < tolerance->count; stock++)
        if (tolerance->reasons[stock] != ATOL_NONE || state[stock] < 0)
            review_stock(tolerance, stock, time, state[stock]);
    set_sensitivity_atols(tolerance, state);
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

// An error in time that will do, and how far ahead to look for the rates that it applies to.
typedef struct {
    double error, ahead;
    bool is_for_all; // and not only for the stocks that would fill from nothing within it
} Shift;

// With the rates at the probe. Gives the least gross rate of the empty stocks that these are the
// first to feed, or infinity.
static double raise_by_rates(Tolerance *tolerance, const double *state, Shift shift) {
    double least = INFINITY;
    for (int stock = 0; stock < tolerance->count; stock++) {
        double gross = tolerance->gross[stock], rate = fabs(tolerance->rates[stock]);
        if (state[stock] == 0 && gross > 0 && tolerance->reasons[stock] == ATOL_NONE)
            least = fmin(least, gross);
        double atol = shift.error * (state[stock] == 0 ? gross : rate);
        if ((shift.is_for_all || atol > fabs(state[stock])) &&
            tolerance->reasons[stock] != ATOL_REMOTE)
            raise_atol(tolerance, stock, ATOL_SHIFTED, atol);
    }
    return least;
}

// A few short steps of Euler's method, from the rates as they stand, show what is about to flow.
// If the last still reaches further empty stocks, any of the rest may follow. Otherwise nothing
// feeds those, and they need no tolerance.
static void allow_shift(Tolerance *tolerance, double time, const double *state, Shift shift) {
    int size = tolerance->dynamics->size;
    double ahead = fmax(shift.ahead, 2 * DBL_EPSILON * fabs(time)), first = INFINITY;
    tolerance->shifted_until = time + fmax(CLEAR * shift.error, PROBE_STEPS * ahead);
    array_copy(tolerance->probe, state, size);
    for (int k = 1; k <= PROBE_STEPS; k++) {
        double least = raise_by_rates(tolerance, state, shift);
        if (isinf(least) && k > 1)
            return;
        first = isinf(first) ? least : first;
        array_combine(tolerance->probe, 1, tolerance->probe, ahead, tolerance->rates, size);
        if (k < PROBE_STEPS && !evaluate_rates(tolerance, time + k * ahead, tolerance->probe))
            return;
    }
    double atol = tolerance->rtol * REMOTE_SHARE * first * tolerance->turnover;
    for (int stock = 0; tolerance->is_automatic && stock < tolerance->count; stock++)
        if (state[stock] == 0)
            raise_atol(tolerance, stock, ATOL_REMOTE, atol);
}

// The shortest time in which a stock's flows move as much as it holds, if it is not as good as
// empty.
static double quickest_turnover(const Tolerance *tolerance, const double *state, double span) {
    double quickest = span, least = tolerance->rtol * MOMENT_SHARE_OF_RUN * span;
    for (int stock = 0; stock < tolerance->count; stock++) {
        double size = fabs(state[stock]), gross = tolerance->gross[stock];
        if (tolerance->reasons[stock] == ATOL_NONE && size > UNDERFLOW_LIMIT &&
            gross * quickest > size && size > gross * least)
            quickest = size / gross;
    }
    return quickest;
}

static double moment(const Tolerance *tolerance) {
    double span = tolerance->settings->stop - tolerance->settings->start;
    return fmin(MOMENT_SHARE * tolerance->turnover, MOMENT_SHARE_OF_RUN * span);
}

// A stock may rest only because what drives it starts empty, as at the top of a swing. Its rate a
// moment later tells how soon it will have moved by its own size. Leaves the rates as they were.
static void foresee_turnover(Tolerance *tolerance, double time, const double *state) {
    bool is_filling = false;
    for (int stock = 0; stock < tolerance->count; stock++)
        is_filling |= state[stock] == 0 && tolerance->rates[stock] != 0;
    if (!is_filling)
        return;
    double ahead = moment(tolerance), *probe = tolerance->probe;
    array_combine(probe, 1, state, ahead, tolerance->rates, tolerance->dynamics->size);
    bool is_finite = evaluate_rates(tolerance, time, probe);
    for (int stock = 0; is_finite && stock < tolerance->count; stock++) {
        double size = fabs(state[stock]), rate = fabs(tolerance->rates[stock]);
        if (size > UNDERFLOW_LIMIT && probe[stock] == state[stock] && rate * ahead > size)
            tolerance->turnover = fmin(tolerance->turnover, sqrt(size * ahead / rate));
    }
    evaluate_rates(tolerance, time, state);
}

void tolerance_restart(Tolerance *tolerance, double time, const double *state) {
    if (tolerance->is_automatic && evaluate_rates(tolerance, time, state)) {
        double span = tolerance->settings->stop - tolerance->settings->start;
        tolerance->turnover = quickest_turnover(tolerance, state, span);
        foresee_turnover(tolerance, time, state);
        double ahead = moment(tolerance);
        allow_shift(tolerance, time, state, (Shift){tolerance->rtol * ahead, ahead, false});
    }
    tolerance_review(tolerance, time, state);
}

// A rate that is only about to rise from zero shows a little later.
void tolerance_allow_shift(Tolerance *tolerance, double time, const double *state, double shift) {
    if (evaluate_rates(tolerance, time, state))
        allow_shift(tolerance, time, state, (Shift){shift, shift / sqrt(tolerance->rtol), true});
    set_quadrature_atols(tolerance);
}

// With the remote stocks emptied, what is left of their rates comes from outside.
bool tolerance_follow_faint(Tolerance *tolerance, double time, const double *state,
                            const double *before) {
    if (tolerance->remote_count == 0 || time < tolerance->shifted_until)
        return false;
    const unsigned char *reasons = tolerance->reasons;
    double *rates = tolerance->rates;
    for (int stock = 0; stock < tolerance->count; stock++)
        tolerance->probe[stock] = reasons[stock] == ATOL_REMOTE ? 0 : state[stock];
    if (!dynamics_only_rates(tolerance->dynamics, time, tolerance->probe, rates))
        return false;
    double span = tolerance->settings->stop - tolerance->settings->start;
    bool was_missed = false;
    for (int stock = 0; stock < tolerance->count; stock++) {
        double inflow = fabs(rates[stock]);
        if (reasons[stock] != ATOL_REMOTE || inflow == 0 ||
            tolerance->rtol * inflow * span >= tolerance->atol[stock] ||
            fabs(before[stock]) > inflow * span)
            continue;
        set_atol(tolerance, stock, ATOL_SHIFTED, tolerance->rtol * inflow * moment(tolerance));
        was_missed |= before[stock] == 0;
    }
    return was_missed;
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
