#include "simulate/chance/chance.h"

#include "linalg/arrays.h"
#include "ode/reactions.h"
#include "ode/times.h"
#include "simulate/chance/environment.h"
#include "simulate/chance/hazards.h"
#include "simulate/chance/pace.h"
#include "simulate/chance/whole.h"

struct Chance {
    Dynamics *dynamics;
    const System *system;
    RunSeed seed;
    Log *log;
    Driver *driver;
    Environment environment;
    Hazards hazards;
    Reactions reactions;
    JumpPace pace;
    bool has_reaction_hazard;
    RunSettings smooth_settings; // for the differential equation, if so
};

Chance *chance_new(Dynamics *dynamics, RunSeed seed, Log *log, Arena *arena) {
    const Kernel *kernel = dynamics->kernel;
    Chance *chance = NEW(arena, Chance);
    if (!chance)
        return NULL;
    *chance = (Chance){dynamics,
                       kernel->system,
                       seed,
                       log,
                       .reactions = {&dynamics->evaluator,
                                     {run_seed_key(seed, random_name("#jumps")), 0},
                                     .break_time = INFINITY},
                       .smooth_settings = kernel->system->run};
    if (method_is(kernel->system->run.method, TRAIT_STOCHASTIC)) {
        dynamics->reactions = &chance->reactions;
        chance->has_reaction_hazard = !dynamics->is_discrete && !kernel->jumps;
    }
    if (chance->has_reaction_hazard) {
        chance->smooth_settings.method = METHOD_DEFAULT;
        dynamics->settings = &chance->smooth_settings;
    }
    if (dynamics->reactions && dynamics->quadrature_count > 0)
        chance->reactions.totals = NEW_ARRAY(arena, double, dynamics->quadrature_count);
    return environment_init(&chance->environment, &dynamics->evaluator, seed, arena) ? chance
                                                                                     : NULL;
}

pf_status chance_round_start(Chance *chance) {
    if (!chance || !chance->dynamics->reactions)
        return PF_OK;
    Evaluator *evaluator = &chance->dynamics->evaluator;
    whole_round_start(evaluator, chance->log);
    return whole_check(chance->system, chance->system->run.start, evaluator->values, chance->log);
}

static double next_break(const Chance *chance) {
    return fmin(chance_next_time(chance), event_queue_next_time(&chance->driver->events.queue));
}

static bool is_break_due(const Chance *chance, double time) {
    return next_break(chance) <= time + times_slack(chance->driver->settings, time);
}

// In discrete time, a metric sees only what the events leave. One that fails is found at the break.
static void observe(void *context, double time) {
    Chance *chance = context;
    if (chance->dynamics->is_discrete && is_break_due(chance, time))
        return;
    if (!metric_tracker_take_jump(&chance->driver->metrics, time))
        chance->reactions.break_time = time;
}

// A bound that moves only with time is followed along the steps of an exact method.
static bool needs_attendance(const Chance *chance) {
    const Monitor *monitor = &chance->driver->monitor;
    const ScalarProgram *program = chance->dynamics->kernel->jumps;
    unsigned unseen = chance->dynamics->is_discrete ? VARIES_STATE | VARIES_TIME : VARIES_STATE;
    return !program || !program->watches || monitor->varies & unseen ||
           monitor->flows.totals.count > 0;
}

bool chance_join(Chance *chance, Driver *driver, Arena *arena) {
    if (!chance)
        return true;
    driver->chance = chance;
    chance->driver = driver;
    bool is_unattended = driver->metrics.is_stepwise = !needs_attendance(chance);
    chance->reactions.observe = is_unattended ? observe : NULL;
    chance->reactions.context = chance;
    chance->pace = pace_begin(driver->settings, !is_unattended);
    return hazards_init(&chance->hazards, chance->dynamics, chance->seed,
                        is_unattended || chance->dynamics->is_discrete, chance->has_reaction_hazard,
                        chance->log, arena);
}

// ---- Breaks

double chance_next_time(const Chance *chance) {
    return chance ? fmin(fmin(chance->environment.next_time, chance->hazards.next_time),
                         chance->reactions.break_time)
                  : INFINITY;
}

static void fire(Chance *chance, const Hazard *hazard) {
    Driver *driver = chance->driver;
    Events *events = &driver->events;
    if (hazard->instance == NONE) {
        dynamics_observe(chance->dynamics, driver->time, driver->state, NEEDED_BY_HAZARDS);
        reactions_fire_any(&chance->reactions, driver->state);
    } else if (!event_queue_has_expired(&events->queue, hazard->instance, driver->time)) {
        (void)LIST_PUSH(events->arena, &events->due, hazard->instance);
    }
}

// A metric sees a jump even if an event at once undoes it.
static pf_status show_jump(Chance *chance) {
    Driver *driver = chance->driver;
    if (driver->events.conditional.count == 0 || driver->metrics.open_count == 0)
        return PF_OK;
    dynamics_evaluate_outputs(chance->dynamics, driver->time, driver->state);
    return metric_tracker_pass_break(&driver->metrics, driver->time);
}

pf_status chance_before_events(Chance *chance, bool *has_changed) {
    if (!chance)
        return PF_OK;
    Driver *driver = chance->driver;
    const Stepper *stepper = &driver->control.stepper;
    long jumps = chance->reactions.count;
    if (stepper->type->jump)
        stepper->type->jump(stepper->self, driver->time, driver->state);
    chance->reactions.break_time = INFINITY;
    double latest = driver->time + times_slack(driver->settings, driver->time);
    for (int i = 0; chance->hazards.next_time <= latest && i < chance->hazards.all.count; i++)
        while (hazards_take(&chance->hazards.all.items[i], latest))
            fire(chance, &chance->hazards.all.items[i]);
    bool has_jumped = chance->reactions.count > jumps;
    pf_status status = has_jumped ? show_jump(chance) : PF_OK;
    *has_changed = environment_update(&chance->environment, driver->time) || has_jumped;
    return status;
}

static pf_status check_counts(Chance *chance) {
    const Driver *driver = chance->driver;
    if (!chance->dynamics->reactions)
        return PF_OK;
    pf_status status = whole_check(chance->system, driver->time, driver->state, chance->log);
    return status == PF_OK ? pace_review(&chance->pace, chance->system, driver->time,
                                         (double)chance->reactions.tries, chance->log)
                           : status;
}

pf_status chance_after_events(Chance *chance) {
    if (!chance)
        return PF_OK;
    pf_status status = check_counts(chance);
    return status == PF_OK ? hazards_rearm(&chance->hazards, chance->driver->time) : status;
}

// ---- Steps

bool chance_is_unattended(const Chance *chance) {
    return chance && chance->reactions.observe;
}

pf_status chance_advance(Chance *chance, double row_time) {
    Driver *driver = chance->driver;
    StepRequest request = {driver->time, driver->state, driver->needs_restart,
                           fmin(row_time, next_break(chance)), INFINITY};
    if (driver->monitor.varies & VARIES_TIME)
        request.max_step = step_limiter_max_step(&driver->limiter, driver->time, driver->state,
                                                 driver->needs_restart);
    pf_status status = step_control_step(&driver->control, request, &driver->step);
    if (status != PF_OK)
        return status;
    driver->needs_restart = false;
    driver->time = driver->step.to;
    array_copy(driver->state, dense_output_at(&driver->step, driver->time),
               chance->dynamics->stock_count);
    driver->is_at_break = is_break_due(chance, driver->time);
    return check_counts(chance);
}

pf_status chance_follow(Chance *chance, double *until) {
    return chance ? hazards_follow(&chance->hazards, &chance->driver->step, until) : PF_OK;
}

void chance_retract(Chance *chance) {
    if (chance)
        hazards_retract(&chance->hazards);
}

// ---- Results

void chance_fill_ledger(const Chance *chance, double *totals) {
    if (!chance || !chance->reactions.totals)
        return;
    const ReactionNetwork *network = &chance->system->chance.network;
    for (int i = 0; i < network->transfers.count; i++) {
        int flow = network->transfers.items[i].flow - chance->system->stock_count;
        totals[flow] = chance->reactions.totals[flow];
    }
}

long chance_jump_count(const Chance *chance) {
    return chance ? chance->reactions.count : 0;
}
