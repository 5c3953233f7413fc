#include "simulate/driver.h"

#include "linalg/arrays.h"
#include "linalg/bracket.h"
#include "ode/failure.h"
#include "ode/times.h"
#include "simulate/chance/chance.h"

#include <math.h>

bool driver_init(Driver *driver, Dynamics *dynamics, const ProgressWatcher *watcher, Log *log,
                 Arena *arena) {
    *driver = (Driver){dynamics,
                       dynamics->settings,
                       log,
                       watcher,
                       .time = dynamics->settings->start,
                       .state = array_new(arena, (size_t)dynamics->size),
                       .before_events = array_new(arena, (size_t)dynamics->stock_count),
                       .next_jump = INFINITY,
                       .step_limit = watcher->step_limit > 0
                                         ? watcher->step_limit
                                         : times_step_limit(dynamics->settings, RUN_STEP_LIMIT),
                       .is_at_break = true,
                       .negative_stock = NONE};
    if (arena->failed)
        return false;
    array_copy(driver->state, dynamics->evaluator.values, dynamics->stock_count);
    return events_init(&driver->events, dynamics, arena, log) &&
           monitor_init(&driver->monitor, &driver->events, arena, log) &&
           metric_tracker_init(&driver->metrics, dynamics, arena, log) &&
           delay_recorder_init(&driver->delays, dynamics, driver->state, arena) &&
           delay_residue_init(&driver->residue, dynamics, log, arena) &&
           step_control_init(&driver->control, dynamics, &driver->limiter, log, arena) &&
           step_limiter_init(&driver->limiter, dynamics, arena) &&
           root_finder_init(&driver->schedule, dynamics, ROOTS_SCHEDULED, log, arena) &&
           root_finder_init(&driver->finder, dynamics, ROOTS_OF_STATE, log, arena);
}

void driver_free(Driver *driver) {
    step_control_free(&driver->control);
}

static double slack(const Driver *driver, double time) {
    return times_slack(driver->settings, time);
}

static pf_status fire_events(Driver *driver) {
    int count = driver->dynamics->stock_count;
    long fired = driver->events.fired;
    if (driver->events.entries.count > 0)
        array_copy(driver->before_events, driver->state, count);
    pf_status status = events_fire(&driver->events, driver->time, driver->state);
    for (int stock = 0; driver->events.fired > fired && stock < count; stock++)
        if (driver->state[stock] != driver->before_events[stock])
            recovery_forget(&driver->control.recovery, stock);
    return status;
}

// Updates the modes and fires the events.
static pf_status pass_break(Driver *driver) {
    long fired = driver->events.fired;
    bool is_scheduled = driver->next_jump <= driver->time;
    pf_status status =
        driver->is_at_jump ? root_finder_count_jump(&driver->finder, driver->state) : PF_OK;
    if (status == PF_OK && is_scheduled)
        status = root_finder_count_jump(&driver->schedule, driver->state);
    delay_recorder_before_break(&driver->delays, driver->time, driver->state);
    contacts_begin_break(&driver->events.contacts, driver->time, driver->state);
    if (driver->is_at_jump)
        contacts_take_jump(&driver->events.contacts, &driver->finder.roots, &driver->finder.found,
                           &driver->step, driver->control.problem.ode.atol);
    bool is_by_chance = false;
    if (status == PF_OK)
        status = chance_before_events(driver->chance, &is_by_chance);
    if (status == PF_OK)
        status = fire_events(driver);
    if (status == PF_OK)
        status = chance_after_events(driver->chance);
    if (status == PF_OK)
        status = monitor_pass_break(&driver->monitor);
    if (status == PF_OK)
        status = metric_tracker_pass_break(&driver->metrics, driver->time);
    bool is_new = driver->events.fired > fired || is_scheduled || is_by_chance ||
                  (driver->is_at_jump && root_finder_has_new_jump(&driver->finder));
    if (status == PF_OK && !delay_recorder_after_break(&driver->delays, driver->time, is_new))
        status = PF_ERROR_MEMORY;
    root_finder_restart(&driver->schedule, driver->time, driver->state);
    driver->next_jump = INFINITY;
    root_finder_restart(&driver->finder, driver->time, driver->state);
    driver->is_at_break = driver->is_at_jump = false;
    driver->needs_restart = true;
    return status;
}

static void move_to(Driver *driver, double time) {
    driver->time = time;
    array_copy(driver->state, dense_output_at(&driver->step, time), driver->dynamics->size);
}

static double deficit_at(void *context, double time) {
    const Driver *driver = context;
    return -dense_output_at(&driver->step, time)[driver->negative_stock];
}

// Cuts the step short where a stock that may not be negative reaches zero.
static void check_signs(Driver *driver, double time, const double *state) {
    int stock = recovery_find_negative(&driver->control.recovery, time, state);
    if (stock == NONE)
        return;
    driver->negative_stock = stock;
    driver->is_at_break = false;
    Bracket whole = {driver->step.from, time};
    move_to(driver, bracket_bisect(deficit_at, driver, whole, BRACKET_TO_ROUNDING).before);
}

// Cuts the step short where the run breaks a bound or a conserved total.
static void check_promises(Driver *driver) {
    double until = driver->time;
    if (!monitor_follow(&driver->monitor, &driver->step, &until))
        return;
    driver->negative_stock = NONE;
    driver->is_at_break = true;
    driver->is_at_jump = false;
    move_to(driver, until);
}

// The longest step from here, or NaN after an error.
static double max_step(Driver *driver) {
    double longest =
        delay_recorder_max_step(&driver->delays, driver->time, driver->state, driver->log);
    if (isnan(longest))
        return NAN;
    return fmin(longest, step_limiter_max_step(&driver->limiter, driver->time, driver->state,
                                               driver->needs_restart));
}

// The time of the next event or draw.
static double next_event(const Driver *driver) {
    return fmin(event_queue_next_time(&driver->events.queue), chance_next_time(driver->chance));
}

// The next break that is known beforehand, or the stop. In discrete time, an event waits for the
// first step that is not before it.
static double next_limit(Driver *driver, double longest) {
    if (driver->dynamics->is_discrete)
        return driver->settings->stop;
    double limit = fmin(next_event(driver), driver->settings->stop);
    if (driver->next_jump == INFINITY &&
        root_finder_look_ahead(&driver->schedule, fmin(limit, driver->time + longest)))
        driver->next_jump = driver->schedule.found.time;
    return fmin(limit, driver->next_jump);
}

static pf_status take_step(Driver *driver, StepRequest request) {
    pf_status status = step_control_step(&driver->control, request, &driver->step);
    if (status != PF_OK)
        return status;
    driver->needs_restart = false;
    driver->is_at_jump = root_finder_search(&driver->finder, &driver->step);
    double end = driver->is_at_jump ? driver->finder.found.time : driver->step.to, until = end;
    if ((status = chance_follow(driver->chance, &until)) != PF_OK)
        return status;
    driver->is_at_jump &= until == end;
    StepResult result = delay_recorder_follow(&driver->delays, &driver->step, until);
    if (result == STEP_FAILED) { // a break at its start sets everything up to take it again
        chance_retract(driver->chance);
        driver->is_at_jump = false;
        driver->is_at_break = true;
        return PF_OK;
    }
    move_to(driver, until);
    if (driver->residue.count > 0)
        delay_residue_watch(&driver->residue, &driver->step, driver->time, driver->state,
                            driver->delays.longest_lag);
    return result == STEP_NO_MEMORY ? PF_ERROR_MEMORY : PF_OK;
}

static bool report_progress(const Driver *driver) {
    const RunSettings *settings = driver->settings;
    return !driver->watcher->progress ||
           driver->watcher->progress(driver->watcher->context,
                                     (driver->time - settings->start) /
                                         (settings->stop - settings->start));
}

// A discrete step cannot stop at zero, so the events at its end come before the check of its signs.
static bool awaits_refill(const Driver *driver) {
    const IntList *watched = &driver->dynamics->kernel->watched;
    if (!driver->dynamics->is_discrete || !driver->is_at_break)
        return false;
    for (int i = 0; i < watched->count; i++)
        if (driver->state[watched->items[i]] < 0)
            return true;
    return false;
}

static pf_status advance(Driver *driver) {
    double longest = max_step(driver);
    if (isnan(longest))
        return PF_ERROR_NUMERICS;
    double limit = next_limit(driver, longest);
    // What is left may be too short for a step, and for any stock to change. A mode still may.
    if (limit - driver->time <= slack(driver, limit)) {
        driver->time = driver->step.from = fmax(limit, driver->time);
        driver->is_at_break = true;
        return PF_OK;
    }
    if (++driver->steps > driver->step_limit)
        return failure_step_limit(driver->time, driver->step_limit, driver->log);
    pf_status status = take_step(
        driver, (StepRequest){driver->time, driver->state, driver->needs_restart, limit, longest});
    if (status != PF_OK || driver->is_at_break)
        return status;
    driver->is_at_break = driver->dynamics->breaks_each_step || driver->is_at_jump ||
                          driver->next_jump <= driver->time ||
                          next_event(driver) <= driver->time + slack(driver, driver->time);
    if (!awaits_refill(driver))
        check_signs(driver, driver->time, driver->state);
    check_promises(driver);
    status = metric_tracker_follow(&driver->metrics, &driver->step, driver->time);
    return status != PF_OK || report_progress(driver) ? status : PF_STOPPED;
}

static pf_status advance_towards(Driver *driver, double time) {
    if (!chance_is_unattended(driver->chance))
        return advance(driver);
    if (++driver->steps > driver->step_limit)
        return failure_step_limit(driver->time, driver->step_limit, driver->log);
    pf_status status = chance_advance(driver->chance, time);
    if (status == PF_OK)
        check_promises(driver);
    return status != PF_OK || report_progress(driver) ? status : PF_STOPPED;
}

static pf_status end_step(Driver *driver) {
    bool is_unchecked = awaits_refill(driver);
    pf_status status = pass_break(driver);
    if (status == PF_OK && is_unchecked)
        check_signs(driver, driver->time, driver->state);
    if (driver->negative_stock == NONE)
        driver->step.from = driver->time;
    return status;
}

// The flows to blame in a discrete step are those at its start.
static pf_status report_negative(Driver *driver) {
    Dynamics *dynamics = driver->dynamics;
    double time = dynamics->is_discrete ? driver->step.from : driver->time;
    dynamics_observe(dynamics, time, dense_output_at(&driver->step, time), NEEDED_BY_RATES);
    dynamics->evaluator.values[dynamics->kernel->system->time_slot] = driver->time;
    return failure_negative(&dynamics->evaluator, driver->negative_stock, driver->log);
}

// True if the state stands for all the times that differ from the driver's only by rounding.
static bool is_near_enough(const Driver *driver) {
    return driver->needs_restart || driver->negative_stock != NONE || driver->dynamics->is_discrete;
}

// True if the time lies within the latest step, and no stock has gone negative by then.
static bool interpolate(Driver *driver, double time, const double **state) {
    bool is_break = driver->is_at_break || is_near_enough(driver);
    if (time >= driver->time - (is_break ? slack(driver, time) : 0))
        return false;
    *state = dense_output_at(&driver->step, fmax(time, driver->step.from));
    if (!awaits_refill(driver))
        check_signs(driver, time, *state);
    return time <= driver->time && (driver->negative_stock == NONE || time < driver->time);
}

pf_status driver_state_at(Driver *driver, double time, const double **state) {
    pf_status status = PF_OK;
    while (status == PF_OK && !interpolate(driver, time, state)) {
        *state = driver->state;
        bool is_negative = driver->negative_stock != NONE;
        double reach = is_near_enough(driver) ? slack(driver, time) : 0;
        if (driver->monitor.has_breach && !is_negative)
            status = monitor_report(&driver->monitor, driver->time, driver->state);
        else if (driver->is_at_break)
            status = end_step(driver);
        else if (time <= driver->time + reach)
            break;
        else
            status = is_negative ? report_negative(driver) : advance_towards(driver, time);
    }
    return status;
}

void driver_add_stats(const Driver *driver, RunStats *stats) {
    stepper_add_stats(&driver->control.stepper, stats);
    stats->jumps += driver->schedule.jump_count + driver->finder.jump_count;
    stats->events += driver->events.fired;
    stats->occurrences += chance_jump_count(driver->chance);
}
