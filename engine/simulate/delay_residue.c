#include "simulate/delay_residue.h"

#include "linalg/arrays.h"
#include "ode/label.h"

#include <math.h>

// The residue: in tolerances, and at most as a share of the peak. Below that share a stock is low.
static const double ACCUMULATION = 100, LOW_SHARE = 1e-3;

typedef struct Residue {
    double peak;
    double mark;     // its largest size since it was last tested
    bool is_drained; // by something that does not vanish with it
} Residue;

bool delay_residue_init(DelayResidue *residue, Dynamics *dynamics, Log *log, Arena *arena) {
    *residue = (DelayResidue){.dynamics = dynamics, .log = log};
    if (dynamics->kernel->channel_count == 0 || dynamics->is_discrete)
        return true;
    residue->count = dynamics->stock_count;
    residue->stocks = NEW_ARRAY(arena, Residue, residue->count);
    residue->probe = array_new(arena, (size_t)dynamics->size);
    residue->rates = array_new(arena, (size_t)dynamics->size);
    residue->seeded_rates = array_new(arena, (size_t)dynamics->size);
    return !arena->failed;
}

static bool has_halved(const DelayResidue *residue, const double *state, int stock) {
    const Residue *each = &residue->stocks[stock];
    return !each->is_drained && residue->dynamics->kernel->lowest[stock] == 0 &&
           each->mark > LOW_SHARE * each->peak && state[stock] < each->mark / 2;
}

// Would those that have fallen in this step have gone on falling, had they been empty?
static void test_drains(DelayResidue *residue, const DenseOutput *step, double time,
                        const double *state) {
    double middle = step->from + (time - step->from) / 2;
    array_copy(residue->probe, dense_output_at(step, middle), residue->dynamics->size);
    for (int stock = 0; stock < residue->count; stock++)
        residue->probe[stock] = has_halved(residue, state, stock) ? 0 : residue->probe[stock];
    dynamics_rates(residue->dynamics, middle, residue->probe, residue->rates);
    for (int stock = 0; stock < residue->count; stock++)
        if (has_halved(residue, state, stock)) {
            residue->stocks[stock].is_drained = residue->rates[stock] < 0;
            residue->stocks[stock].mark = state[stock];
        }
}

// The size of the stock's residue if it is no larger than that, or else 0.
static double residue_of(const DelayResidue *residue, const double *state, int stock) {
    const Residue *each = &residue->stocks[stock];
    if (!each->is_drained)
        return 0;
    double size = fmin(ACCUMULATION * residue->dynamics->settings->rtol, LOW_SHARE) * each->peak;
    return fabs(state[stock]) < size ? size : 0;
}

// A residue that, within the lag, adds more than itself to the stocks that are low; or NONE.
static int find_multiplying(DelayResidue *residue, double time, const double *state, double lag) {
    Dynamics *dynamics = residue->dynamics;
    array_copy(residue->probe, state, dynamics->size);
    for (int stock = 0; stock < residue->count; stock++)
        residue->probe[stock] = state[stock] + residue_of(residue, state, stock);
    dynamics_rates(dynamics, time, state, residue->rates);
    dynamics_rates(dynamics, time, residue->probe, residue->seeded_rates);
    int largest = NONE;
    double seeds = 0, gains = 0;
    for (int stock = 0; stock < residue->count; stock++) {
        double seed = residue_of(residue, state, stock);
        double gain = lag * (residue->seeded_rates[stock] - residue->rates[stock]);
        if (seed > 0 && gain > seed)
            return stock;
        largest = seed > seeds ? stock : largest;
        seeds += seed;
        gains += fabs(state[stock]) <= LOW_SHARE * residue->stocks[stock].peak ? gain : 0;
    }
    return gains > seeds ? largest : NONE;
}

static void warn(DelayResidue *residue, int stock) {
    const System *system = residue->dynamics->kernel->system;
    log_warning(residue->log, system_slot_location(system, stock),
                "at time %s the stock '%s' can grow again, but what a delayed flow has left of it "
                "is only the solver's error, so when it comes back cannot be trusted",
                label_time(system, residue->dynamics->evaluator.values).text,
                label_slot(system, stock).text);
    log_help(residue->log, "give it a small inflow, or drain it through the stages of "
                           "'material_delay'");
    residue->count = 0;
}

void delay_residue_watch(DelayResidue *residue, const DenseOutput *step, double time,
                         const double *state, double lag) {
    bool any_halved = false, any_residue = false;
    for (int stock = 0; stock < residue->count; stock++) {
        Residue *each = &residue->stocks[stock];
        each->peak = state[stock] > each->peak ? state[stock] : each->peak;
        each->mark = state[stock] > each->mark ? state[stock] : each->mark;
        any_halved |= has_halved(residue, state, stock);
    }
    if (any_halved)
        test_drains(residue, step, time, state);
    for (int stock = 0; stock < residue->count; stock++)
        any_residue |= residue_of(residue, state, stock) > 0;
    int stock = any_residue ? find_multiplying(residue, time, state, lag) : NONE;
    if (stock != NONE)
        warn(residue, stock);
}
