#include "ode/dynamics.h"

#include "kernel/rates.h"
#include "linalg/arrays.h"

#include <math.h>

// A demand may read a flow that is limited, so shares and demands are worked out in turn.
enum { MAX_LIMITER_PASSES = 100 };

// Between jumps a share may pass 1, so that the rates are smooth where a stock stops being empty.
static const double HELD_CEILING = 2;
// Likewise where the state leaves a sliding surface.
static const double HELD_OVERSHOOT = 1;

// Of what a discrete step takes from a stock: so little below zero is rounding.
static const double STEP_ROUNDING = 1e-9;

enum {
    NEEDED_AT_BREAK = NEEDED_BY_ROOTS | NEEDED_BY_DELAYS | NEEDED_BY_METRICS |
                      NEEDED_BY_CONSTRAINTS | NEEDED_BY_HAZARDS
};

static bool has_work_at_breaks(const Kernel *kernel) {
    const System *system = kernel->system;
    bool has_work = kernel->switches.count > 0 || kernel->share_slot != NONE ||
                    system->events.count > 0 || kernel->delays.count > 0;
    for (int i = 0; i < system->metrics.count; i++)
        has_work |= system->metrics.items[i].kind != METRIC_FINAL;
    for (int i = 0; i < kernel->steps.count; i++)
        has_work |= kernel->steps.items[i].needed_by & NEEDED_AT_BREAK;
    return has_work;
}

bool dynamics_init(Dynamics *dynamics, const Kernel *kernel, bool has_quadratures, Arena *arena) {
    const System *system = kernel->system;
    int mode_count = 0;
    for (int i = 0; i < kernel->switches.count; i++)
        mode_count += kernel->switches.items[i].count;
    *dynamics = (Dynamics){.kernel = kernel,
                           .settings = &system->run,
                           .is_discrete = method_is(system->run.method, TRAIT_DISCRETE),
                           .stock_count = system->stock_count,
                           .quadrature_count = has_quadratures ? system->flow_count : 0};
    dynamics->size = dynamics->stock_count + dynamics->quadrature_count;
    dynamics->breaks_each_step =
        dynamics->is_discrete && (has_work_at_breaks(kernel) || system_has_chance(system));
    sliding_init(&dynamics->sliding, &dynamics->evaluator, arena);
    dynamics->held_modes = NEW_ARRAY(arena, double, mode_count);
    dynamics->step_rates = array_new(arena, (size_t)dynamics->size);
    dynamics->probe_rates = array_new(arena, kernel->watched.count ? (size_t)dynamics->size : 0);
    return !arena->failed && evaluator_init(&dynamics->evaluator, kernel, arena) &&
           snapper_init(&dynamics->snapper, &dynamics->evaluator, arena) &&
           flux_limiter_init(&dynamics->limiter, &dynamics->evaluator, arena);
}

void dynamics_free(Dynamics *dynamics) {
    evaluator_free(&dynamics->evaluator);
}

static void run(Dynamics *dynamics, Pass pass) {
    FluxLimiter *limiter = &dynamics->limiter;
    if (limiter->count > 0)
        pass.needed_by |= NEEDED_BY_RATES;
    if (dynamics->sliding.count > 0)
        pass.needed_by |= NEEDED_BY_RATES | NEEDED_BY_ROOTS;
    for (int passes = 1;; passes++) {
        if (pass.net)
            array_fill(pass.net, 0, dynamics->stock_count);
        evaluator_run(&dynamics->evaluator, &dynamics->kernel->run, pass);
        if (dynamics->sliding.count > 0)
            sliding_evaluate(&dynamics->sliding, pass);
        if (limiter->limited_count == 0 || passes == MAX_LIMITER_PASSES ||
            !flux_limiter_update(limiter, &dynamics->evaluator))
            return;
    }
}

static void copy_modes(Dynamics *dynamics, bool back) {
    double *held = dynamics->held_modes;
    for (int i = 0; i < dynamics->kernel->switches.count; i++) {
        const Switch *each = &dynamics->kernel->switches.items[i];
        double *modes = dynamics->evaluator.values + each->mode;
        array_copy(back ? modes : held, back ? held : modes, each->count);
        held += each->count;
    }
}

static void run_with_free_modes(Dynamics *dynamics, Pass pass) {
    copy_modes(dynamics, false);
    run(dynamics, pass);
    copy_modes(dynamics, true);
}

// What is left over in an empty stock is rounding, and would be noise to follow.
static bool finish_rates(Dynamics *dynamics, double *rates) {
    const FluxLimiter *limiter = &dynamics->limiter;
    array_copy(rates + dynamics->stock_count, dynamics->evaluator.values + dynamics->stock_count,
               dynamics->quadrature_count);
    bool is_finite = array_is_finite(rates, dynamics->size);
    for (int i = 0; limiter->limited_count > 0 && i < limiter->count; i++) {
        const LimitedStock *limited = &limiter->stocks[i];
        if (flux_limiter_pins(limiter, limited))
            rates[limited->stock] = 0;
    }
    return is_finite;
}

bool dynamics_rates(Dynamics *dynamics, double time, const double *state, double *rates) {
    dynamics->evaluations++;
    evaluator_set_state(&dynamics->evaluator, time, state);
    run(dynamics, (Pass){.needed_by = NEEDED_BY_RATES, .holds_modes = true, .net = rates});
    if (finish_rates(dynamics, rates))
        return true;
    // Past its jump a held branch may have no value, as in if(x > 0, sqrt(x), 0).
    run_with_free_modes(dynamics, (Pass){.needed_by = NEEDED_BY_RATES, .net = rates});
    return finish_rates(dynamics, rates);
}

bool dynamics_only_rates(Dynamics *dynamics, double time, const double *state, double *rates) {
    if (dynamics->quadrature_count > 0 || dynamics->limiter.count > 0 ||
        dynamics->sliding.count > 0)
        return dynamics_rates(dynamics, time, state, rates);
    if (!rates_evaluate(&dynamics->evaluator, time, state, rates))
        return dynamics_rates(dynamics, time, state, rates);
    dynamics->evaluations++;
    return true;
}

void dynamics_try_sliding(Dynamics *dynamics, double time, const double *state, double *rates) {
    dynamics->sliding.overshoot = 0;
    dynamics_rates(dynamics, time, state, rates);
    dynamics->sliding.overshoot = HELD_OVERSHOOT;
}

void dynamics_observe(Dynamics *dynamics, double time, const double *state, unsigned needed_by) {
    evaluator_set_state(&dynamics->evaluator, time, state);
    run(dynamics, (Pass){.needed_by = needed_by, .holds_modes = true});
}

void dynamics_evaluate_outputs(Dynamics *dynamics, double time, const double *state) {
    double ceiling = dynamics->limiter.ceiling;
    dynamics->limiter.ceiling = 1;
    copy_modes(dynamics, false);
    snapper_measure(&dynamics->snapper, time, state);
    snapper_apply(&dynamics->snapper, SNAP_NEAREST);
    evaluator_set_state(&dynamics->evaluator, time, state);
    run(dynamics, (Pass){.needed_by = NEEDED_BY_OUTPUT});
    snapper_apply(&dynamics->snapper, SNAP_NONE);
    copy_modes(dynamics, true);
    dynamics->limiter.ceiling = ceiling;
}

// In continuous time, after dynamics_count_overdrawn.
static bool is_overdrawn(const Dynamics *dynamics, const double *state, int stock) {
    return state[stock] < 0 && (dynamics->is_discrete || dynamics->probe_rates[stock] < 0);
}

int dynamics_count_overdrawn(Dynamics *dynamics, double time, const double *state) {
    const IntList *watched = &dynamics->kernel->watched;
    int first = 0, count = 0;
    while (first < watched->count && state[watched->items[first]] >= 0)
        first++;
    if (first < watched->count && !dynamics->is_discrete)
        dynamics_rates(dynamics, time, state, dynamics->probe_rates);
    for (int i = first; i < watched->count; i++)
        count += is_overdrawn(dynamics, state, watched->items[i]);
    return count;
}

// Makes 0 of what rounding has left below it. A stock that is overdrawn stays so, for an event to
// refill.
static void begin_discrete_step(Dynamics *dynamics, double time, double *state) {
    double rounding = STEP_ROUNDING * dynamics->settings->dt;
    if (dynamics->kernel->watched.count == 0)
        array_clamp(state, state, dynamics->kernel->lowest, dynamics->stock_count);
    for (int stock = 0; dynamics->kernel->watched.count && stock < dynamics->stock_count; stock++)
        if (state[stock] < dynamics->kernel->lowest[stock] &&
            (state[stock] >= -rounding * fabs(dynamics->step_rates[stock]) ||
             dynamics->kernel->system->negative[stock] == NEGATIVE_PREVENT))
            state[stock] = 0;
    snapper_measure(&dynamics->snapper, time, state);
    snapper_apply(&dynamics->snapper, SNAP_NEAREST);
    dynamics_step_rates(dynamics, time, state, dynamics->step_rates);
    snapper_apply(&dynamics->snapper, SNAP_NONE);
}

void dynamics_update_modes(Dynamics *dynamics, double time, double *state) {
    if (dynamics->is_discrete) {
        begin_discrete_step(dynamics, time, state);
        return;
    }
    FluxLimiter *limiter = &dynamics->limiter;
    for (int i = 0; i < limiter->count; i++)
        flux_limiter_set(limiter, &limiter->stocks[i], state[limiter->stocks[i].stock] <= 0);
    limiter->ceiling = 1;
    evaluator_set_state(&dynamics->evaluator, time, state);
    // What slides is all worked out, for events to read.
    run(dynamics,
        (Pass){.needed_by = dynamics->sliding.count > 0 ? NEEDED_BY_OUTPUT : NEEDED_AT_BREAK});
    limiter->ceiling = HELD_CEILING;
    for (int i = 0; i < limiter->count; i++) {
        LimitedStock *limited = &limiter->stocks[i];
        flux_limiter_set(limiter, limited,
                         limited->is_limited && limited->supply < limited->demand);
        if (limited->is_limited)
            state[limited->stock] = 0;
    }
}

void dynamics_evaluate_conditions(Dynamics *dynamics, double time, const double *state) {
    Snapper *snapper = &dynamics->snapper;
    bool snaps = !dynamics->is_discrete && snapper->count > 0;
    int overdrawn = dynamics_count_overdrawn(dynamics, time, state);
    if (!snaps && overdrawn == 0)
        return;
    const IntList *watched = &dynamics->kernel->watched;
    for (int i = 0; overdrawn > 0 && i < watched->count; i++)
        if (is_overdrawn(dynamics, state, watched->items[i]))
            dynamics->evaluator.values[watched->items[i]] = state[watched->items[i]];
    snapper_apply(snapper, dynamics->is_discrete ? SNAP_NEAREST : SNAP_AHEAD);
    run_with_free_modes(dynamics, (Pass){.needed_by = NEEDED_BY_CONDITIONS});
    snapper_apply(snapper, SNAP_NONE);
    // A discrete step has really taken that much, and an event's actions read it too.
    if (!dynamics->is_discrete)
        evaluator_set_state(&dynamics->evaluator, time, state);
}

bool dynamics_step_rates(Dynamics *dynamics, double time, const double *state, double *rates) {
    FluxLimiter *limiter = &dynamics->limiter;
    for (int i = 0; i < limiter->count; i++) {
        LimitedStock *limited = &limiter->stocks[i];
        flux_limiter_set(limiter, limited, true);
        limited->reserve = fmax(0, state[limited->stock]) / dynamics->settings->dt;
    }
    dynamics->evaluations++;
    evaluator_set_state(&dynamics->evaluator, time, state);
    run(dynamics, (Pass){.needed_by = NEEDED_BY_RATES | NEEDED_AT_BREAK, .net = rates});
    return finish_rates(dynamics, rates);
}

void dynamics_gross(const Dynamics *dynamics, double *gross) {
    array_fill(gross, 0, dynamics->stock_count);
    evaluator_add_gross(&dynamics->evaluator, &dynamics->kernel->run, gross);
}
