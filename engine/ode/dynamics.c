#include "ode/dynamics.h"

#include "linalg/arrays.h"

#include <math.h>

// A demand may read a flow that is throttled, so shares and demands are worked out in turn.
enum { MAX_THROTTLE_PASSES = 100 };

// Between jumps a share may pass 1, so that the rates are smooth where a stock stops being empty.
static const double HELD_CEILING = 2;

bool dynamics_init(Dynamics *dynamics, const Kernel *kernel, bool has_tallies, Arena *arena) {
    const System *system = kernel->system;
    int latch_count = 0;
    for (int i = 0; i < kernel->switches.count; i++)
        latch_count += kernel->switches.items[i].count;
    *dynamics = (Dynamics){.kernel = kernel,
                           .settings = &system->run,
                           .stock_count = system->stock_count,
                           .tally_count = has_tallies ? system->flow_count : 0};
    dynamics->size = dynamics->stock_count + dynamics->tally_count;
    dynamics->held_latches = NEW_ARRAY(arena, double, latch_count);
    dynamics->spare_rates = array_new(arena, (size_t)dynamics->size);
    return dynamics->held_latches && dynamics->spare_rates &&
           machine_init(&dynamics->machine, kernel, arena) &&
           throttle_init(&dynamics->throttle, &dynamics->machine, arena);
}

void dynamics_free(Dynamics *dynamics) {
    machine_free(&dynamics->machine);
}

static void run(Dynamics *dynamics, Pass pass) {
    Throttle *throttle = &dynamics->throttle;
    if (throttle->count > 0)
        pass.needed_by |= NEEDED_BY_RATES;
    for (int passes = 1;; passes++) {
        if (pass.net)
            array_fill(pass.net, 0, dynamics->stock_count);
        machine_run(&dynamics->machine, &dynamics->kernel->run, pass);
        if (throttle->limited_count == 0 || passes == MAX_THROTTLE_PASSES ||
            !throttle_update(throttle, &dynamics->machine))
            return;
    }
}

static void copy_latches(Dynamics *dynamics, bool back) {
    double *held = dynamics->held_latches;
    for (int i = 0; i < dynamics->kernel->switches.count; i++) {
        const Switch *each = &dynamics->kernel->switches.items[i];
        double *latches = dynamics->machine.values + each->latch;
        array_copy(back ? latches : held, back ? held : latches, each->count);
        held += each->count;
    }
}

static void run_unlatched(Dynamics *dynamics, Pass pass) {
    copy_latches(dynamics, false);
    run(dynamics, pass);
    copy_latches(dynamics, true);
}

// What is left over in an empty stock is rounding, and would be noise to follow.
static bool finish_rates(Dynamics *dynamics, double *rates) {
    const Throttle *throttle = &dynamics->throttle;
    array_copy(rates + dynamics->stock_count, dynamics->machine.values + dynamics->stock_count,
               dynamics->tally_count);
    bool is_finite = array_is_finite(rates, dynamics->size);
    for (int i = 0; throttle->limited_count > 0 && i < throttle->count; i++) {
        const Reservoir *reservoir = &throttle->reservoirs[i];
        if (reservoir->is_limited && reservoir->reserve == 0 && reservoir->demand > 0 &&
            throttle->shares[reservoir->stock] < throttle->ceiling)
            rates[reservoir->stock] = 0;
    }
    return is_finite;
}

bool dynamics_rates(Dynamics *dynamics, double time, const double *state, double *rates) {
    dynamics->evaluations++;
    machine_set_state(&dynamics->machine, time, state);
    run(dynamics, (Pass){.needed_by = NEEDED_BY_RATES, .holds_latches = true, .net = rates});
    if (finish_rates(dynamics, rates))
        return true;
    // Past its jump a held branch may have no value, as in if(x > 0, sqrt(x), 0).
    run_unlatched(dynamics, (Pass){.needed_by = NEEDED_BY_RATES, .net = rates});
    return finish_rates(dynamics, rates);
}

bool dynamics_only_rates(Dynamics *dynamics, double time, const double *state, double *rates) {
    if (dynamics->tally_count > 0 || dynamics->throttle.count > 0)
        return dynamics_rates(dynamics, time, state, rates);
    machine_begin_rates(&dynamics->machine, time, state, rates);
    machine_run(&dynamics->machine, &dynamics->kernel->run,
                (Pass){NEEDED_BY_RATES, .holds_latches = true, rates, .wants_only_net = true});
    if (!array_is_finite(rates, dynamics->size))
        return dynamics_rates(dynamics, time, state, rates);
    dynamics->evaluations++;
    return true;
}

void dynamics_observe(Dynamics *dynamics, double time, const double *state, unsigned needed_by) {
    machine_set_state(&dynamics->machine, time, state);
    run(dynamics, (Pass){.needed_by = needed_by, .holds_latches = true});
}

void dynamics_glance(Dynamics *dynamics, double time, const double *state) {
    double ceiling = dynamics->throttle.ceiling;
    dynamics->throttle.ceiling = 1;
    machine_set_state(&dynamics->machine, time, state);
    run_unlatched(dynamics, (Pass){.needed_by = NEEDED_BY_OUTPUT});
    dynamics->throttle.ceiling = ceiling;
}

void dynamics_settle(Dynamics *dynamics, double time, double *state) {
    Throttle *throttle = &dynamics->throttle;
    for (int i = 0; i < throttle->count; i++)
        throttle_limit(throttle, &throttle->reservoirs[i],
                       state[throttle->reservoirs[i].stock] <= 0);
    throttle->ceiling = 1;
    machine_set_state(&dynamics->machine, time, state);
    run(dynamics, (Pass){.needed_by = NEEDED_BY_OUTPUT});
    throttle->ceiling = HELD_CEILING;
    for (int i = 0; i < throttle->count; i++) {
        Reservoir *reservoir = &throttle->reservoirs[i];
        throttle_limit(throttle, reservoir,
                       reservoir->is_limited && reservoir->supply < reservoir->demand);
        if (reservoir->is_limited)
            state[reservoir->stock] = 0;
    }
}

bool dynamics_step_rates(Dynamics *dynamics, double time, const double *state, double *rates) {
    Throttle *throttle = &dynamics->throttle;
    for (int i = 0; i < throttle->count; i++) {
        Reservoir *reservoir = &throttle->reservoirs[i];
        throttle_limit(throttle, reservoir, true);
        reservoir->reserve = fmax(0, state[reservoir->stock]) / dynamics->settings->dt;
    }
    dynamics->evaluations++;
    machine_set_state(&dynamics->machine, time, state);
    run(dynamics, (Pass){.needed_by = NEEDED_BY_OUTPUT, .net = rates});
    return finish_rates(dynamics, rates);
}

void dynamics_gross(const Dynamics *dynamics, double *gross) {
    array_fill(gross, 0, dynamics->stock_count);
    machine_add_gross(&dynamics->machine, &dynamics->kernel->run, gross);
}
