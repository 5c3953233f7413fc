#include "simulate/driver.h"

#include "linalg/arrays.h"
#include "ode/failure.h"
#include "ode/label.h"
#include "ode/times.h"
#include "simulate/negatives.h"

#include <math.h>

bool continuous_init(Continuous *continuous, Course *course) {
    *continuous = (Continuous){
        .course = course, .step_start = course->time, .is_at_break = true, .negative_stock = NONE};
    Arena *arena = &course->arena;
    return tolerance_init(&continuous->tolerance, &course->dynamics, arena) &&
           solver_init(&continuous->solver, &continuous->tolerance, arena) &&
           pace_init(&continuous->pace, &continuous->solver, course->log, arena) &&
           step_limiter_init(&continuous->limiter, &course->dynamics, arena) &&
           root_finder_init(&continuous->jumps, &course->dynamics, arena);
}

void continuous_free(Continuous *continuous) {
    solver_free(&continuous->solver);
}

static double slack(const Course *course, double time) {
    return times_slack(course->dynamics.settings, time);
}

// `when: n == 5` can only fire if n is exactly 5 at some time that a double can hold.
static void warn_of_missed_equality(Continuous *continuous) {
    const RootFinder *jumps = &continuous->jumps;
    for (int root = 0, row; root < jumps->roots.count && !continuous->has_warned_of_equality;
         root++) {
        bool has_passed = jumps->found.crossed[root] &&
                          jumps->found.values[root] * jumps->behind.values[root] < 0;
        const Switch *source = has_passed ? root_functions_source(&jumps->roots, root, &row) : NULL;
        if (!source || source->test.op != OP_EQUAL ||
            source->origin->quantity->kind != MEMBER_EVENT)
            continue;
        continuous->has_warned_of_equality = true;
        log_warning(continuous->course->log, source->origin->at,
                    "at time %s the two sides of == pass each other without being exactly equal, "
                    "so '%s' does not fire",
                    number_text(jumps->found.time).text,
                    label_instance((Instance){source->origin->quantity, NONE}).text);
        log_help(continuous->course->log, "write >= or <= instead");
    }
}

static pf_status count_jump(Continuous *continuous) {
    Course *course = continuous->course;
    continuous->jump_count++;
    warn_of_missed_equality(continuous);
    int root = root_finder_find_chatter(&continuous->jumps), row;
    if (root == NONE)
        return PF_OK;
    const Switch *source = root_functions_source(&continuous->jumps.roots, root, &row);
    evaluator_set_state(&course->dynamics.evaluator, course->time, course->state);
    return failure_chatter(&course->dynamics.evaluator, source, row, course->log);
}

static pf_status fire_events(Continuous *continuous) {
    Course *course = continuous->course;
    double *before = continuous->tolerance.probe;
    array_copy(before, course->state, course->dynamics.stock_count);
    pf_status status =
        events_fire(&course->events, dynamics_update_modes, course->time, course->state);
    for (int stock = 0; stock < course->dynamics.stock_count; stock++)
        if (course->state[stock] != before[stock])
            tolerance_forget(&continuous->tolerance, stock);
    return status;
}

// Moves the modes and fires the events. A delay's echo of an earlier break is smoother than the
// break was, and starts no epoch of its own unless it makes something jump.
static pf_status pass_break(Continuous *continuous) {
    Course *course = continuous->course;
    long fired = course->events.fired;
    pf_status status = continuous->is_at_jump ? count_jump(continuous) : PF_OK;
    delay_recorder_note(&course->recorder, course->time, course->state);
    if (status == PF_OK)
        status = fire_events(continuous);
    if (status == PF_OK)
        status = metric_tracker_hold(&course->tracker, course->time, 0);
    if (course->recorder.count > 0 &&
        (course->events.fired > fired || delay_recorder_has_jumped(&course->recorder) ||
         root_functions_have_new_jump(&continuous->jumps.roots, &continuous->jumps.found)))
        history_break(&course->dynamics.evaluator.history);
    root_finder_restart(&continuous->jumps, course->time, course->state);
    continuous->is_at_break = continuous->is_at_jump = false;
    continuous->needs_restart = true;
    continuous->step_start = course->time;
    return status;
}

static double longest_step(Continuous *continuous) {
    Course *course = continuous->course;
    double longest =
        delay_recorder_longest_step(&course->recorder, course->time, course->state, course->log);
    double forced = step_limiter_max_step(&continuous->limiter, course->time, course->state,
                                          continuous->needs_restart);
    return forced < longest ? forced : longest;
}

// Cuts the step short where a stock that may not be negative reaches zero.
static void check_signs(Continuous *continuous, double time, const double *state) {
    int stock = negatives_find(&continuous->tolerance, time, state);
    if (stock == NONE)
        return;
    Course *course = continuous->course;
    continuous->negative_stock = stock;
    continuous->is_at_break = false;
    course->time = negatives_crossing(&continuous->solver, stock, continuous->step_start, time);
    array_copy(course->state, solver_state_at(&continuous->solver, course->time),
               course->dynamics.size);
}

static pf_status take_step(Continuous *continuous, double limit) {
    Course *course = continuous->course;
    Solver *solver = &continuous->solver;
    double longest = longest_step(continuous);
    if (isnan(longest))
        return PF_ERROR_NUMERICS;
    pf_status status = pace_step(&continuous->pace, course->time, course->state,
                                 continuous->needs_restart, limit, longest);
    if (status != PF_OK)
        return status;
    continuous->needs_restart = false;
    continuous->is_at_jump = root_finder_search(&continuous->jumps, solver);
    course->time = continuous->is_at_jump ? continuous->jumps.found.time : solver->time;
    array_copy(course->state, solver_state_at(solver, course->time), course->dynamics.size);
    return delay_recorder_record(&course->recorder, solver, continuous->step_start, course->time)
               ? PF_OK
               : PF_ERROR_MEMORY;
}

// What is left before `limit` is too short for CVODE, and for any stock to change. A root function
// still may.
static void slip_to(Continuous *continuous, double limit) {
    continuous->course->time = continuous->step_start = limit;
    continuous->is_at_break = true;
}

static pf_status advance(Continuous *continuous) {
    Course *course = continuous->course;
    double next_event = event_queue_next_time(&course->events.queue);
    double limit = fmin(next_event, course->dynamics.settings->stop);
    continuous->step_start = course->time;
    if (limit - course->time <= slack(course, limit)) {
        slip_to(continuous, limit);
        return PF_OK;
    }
    pf_status status = take_step(continuous, limit);
    if (status != PF_OK)
        return status;
    continuous->is_at_break =
        continuous->is_at_jump || next_event <= course->time + slack(course, course->time);
    check_signs(continuous, course->time, course->state);
    status = metric_tracker_follow(&course->tracker, &continuous->solver, continuous->step_start,
                                   course->time);
    return status != PF_OK || course_report(course) ? status : PF_STOPPED;
}

static pf_status report_negative(Continuous *continuous) {
    Course *course = continuous->course;
    dynamics_observe(&course->dynamics, course->time, course->state, NEEDED_BY_RATES);
    return failure_negative(&course->dynamics.evaluator, continuous->negative_stock, course->log);
}

// True if the time lies within the latest step, and no stock has gone negative by then.
static bool look_back(Continuous *continuous, double time, const double **state) {
    Course *course = continuous->course;
    if (time >= course->time - slack(course, time))
        return false;
    *state = solver_state_at(&continuous->solver, fmax(time, continuous->step_start));
    check_signs(continuous, time, *state);
    return time <= course->time && (continuous->negative_stock == NONE || time < course->time);
}

pf_status continuous_state_at(Continuous *continuous, double time, const double **state) {
    Course *course = continuous->course;
    pf_status status = PF_OK;
    while (status == PF_OK && !look_back(continuous, time, state)) {
        *state = course->state;
        if (continuous->is_at_break)
            status = pass_break(continuous);
        else if (time <=
                 course->time + (continuous->needs_restart || continuous->negative_stock != NONE
                                     ? slack(course, time)
                                     : 0))
            break;
        else
            status = continuous->negative_stock != NONE ? report_negative(continuous)
                                                        : advance(continuous);
    }
    return status;
}

void continuous_add_stats(const Continuous *continuous, RunStats *stats) {
    solver_add_stats(&continuous->solver, stats);
    stats->method_changes += continuous->pace.method_changes;
    stats->jumps += continuous->jump_count;
}
