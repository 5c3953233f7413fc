#include "simulate/recovery/underflow.h"

#include "linalg/arrays.h"
#include "ode/label.h"

#include <math.h>

enum { MIXING_ROUNDS = 200 }; // of the power method, towards the stable stage distribution

static const double TRACE = 1e-200; // a population small enough to disturb nothing
static const double FADED =
    1e-100; // from here to the limit takes more steps than between two looks

bool underflow_init(Underflow *underflow, Dynamics *dynamics, const Tolerance *tolerance, Log *log,
                    Arena *arena) {
    size_t size = (size_t)dynamics->size;
    *underflow = (Underflow){dynamics,
                             tolerance,
                             log,
                             array_new(arena, size),
                             array_new(arena, size),
                             array_new(arena, size),
                             NEW_ARRAY(arena, bool, size),
                             false};
    return !arena->failed;
}

void underflow_forget(Underflow *underflow, int stock) {
    underflow->has_faded[stock] = false;
}

static void note_fading(Underflow *underflow, const double *state) {
    const Tolerance *tolerance = underflow->tolerance;
    for (int stock = 0; stock < tolerance->count; stock++)
        if (state[stock] > UNDERFLOW_LIMIT)
            underflow->has_faded[stock] = state[stock] < FADED && tolerance->peaks[stock] > TRACE;
}

// Its last steps may have left it a little below zero.
static bool has_underflowed(const Underflow *underflow, const double *state, int stock) {
    const Tolerance *tolerance = underflow->tolerance;
    return state[stock] < UNDERFLOW_LIMIT && state[stock] > -TRACE && underflow->has_faded[stock] &&
           tolerance->atol[stock] < TRACE;
}

// One of those stocks that grows at the probe, or NONE.
static int find_growing(Underflow *underflow, double time, const double *state) {
    const double *rates = underflow->rates;
    if (!dynamics_rates(underflow->dynamics, time, underflow->probe, underflow->rates))
        return NONE;
    for (int stock = 0; stock < underflow->dynamics->stock_count; stock++)
        if (has_underflowed(underflow, state, stock) && rates[stock] > 0 &&
            rates[stock] < sqrt(TRACE))
            return stock;
    return NONE;
}

// A short step of those stocks alone, with the rates that find_growing left.
static void mix_traces(Underflow *underflow, const double *state) {
    int count = underflow->dynamics->stock_count;
    double *probe = underflow->probe, *gross = underflow->gross, step = INFINITY;
    dynamics_gross(underflow->dynamics, gross);
    for (int stock = 0; stock < count; stock++)
        if (has_underflowed(underflow, state, stock) && gross[stock] > 0 &&
            gross[stock] < sqrt(TRACE))
            step = fmin(step, probe[stock] / gross[stock] / 2);
    for (int stock = 0; stock < count; stock++)
        if (has_underflowed(underflow, state, stock) && gross[stock] < sqrt(TRACE))
            probe[stock] += step * underflow->rates[stock];
}

// From equal traces, a stage may rise only because the one before it is emptying into it.
static int find_returning(Underflow *underflow, double time, const double *state) {
    bool has_any = false;
    for (int stock = 0; stock < underflow->dynamics->stock_count && !has_any; stock++)
        has_any = has_underflowed(underflow, state, stock);
    for (int stock = 0; has_any && stock < underflow->dynamics->stock_count; stock++)
        underflow->probe[stock] = has_underflowed(underflow, state, stock) ? TRACE : state[stock];
    int growing = has_any ? find_growing(underflow, time, state) : NONE;
    for (int round = 0; round < MIXING_ROUNDS && growing != NONE; round++) {
        mix_traces(underflow, state);
        growing = find_growing(underflow, time, state);
    }
    return growing;
}

void underflow_watch(Underflow *underflow, double time, const double *state) {
    note_fading(underflow, state);
    int stock = underflow->has_warned ? NONE : find_returning(underflow, time, state);
    if (stock == NONE)
        return;
    const System *system = underflow->dynamics->kernel->system;
    underflow->has_warned = true;
    log_warning(underflow->log, system_slot_location(system, stock),
                "'%s' fell below 1e-290, where it cannot be followed, and would be growing again "
                "by time %s",
                label_slot(system, stock).text, number_text(time).text);
    log_help(underflow->log, "its return is not to be trusted; an event can make it extinct, or a "
                             "small inflow keep it alive");
}
