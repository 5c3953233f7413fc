#include "simulate/euler.h"

#include "linalg/arrays.h"
#include "ode/failure.h"
#include "ode/times.h"

#include <math.h>

// Of a stock's peak: what may be left below zero when the steps have taken exactly all of it.
static const double ROUNDING = 1e-12;

bool euler_init(Euler *euler, Course *course) {
    int size = course->dynamics.size;
    *euler = (Euler){.course = course,
                     .share = 1,
                     .rates = NEW_ARRAY(&course->arena, double, size),
                     .between = NEW_ARRAY(&course->arena, double, size),
                     .peaks = NEW_ARRAY(&course->arena, double, size)};
    // A delay of whole steps must not miss the first step by rounding.
    course->dynamics.evaluator.history.start -= HISTORY_SLACK * course->dynamics.settings->dt;
    course->dynamics.evaluator.history.is_stepped = true;
    return !course->arena.failed;
}

static void settle(Dynamics *dynamics, double time, double *state) {
    dynamics_step_rates(dynamics, time, state, dynamics->spare_rates);
}

static pf_status arrive(Euler *euler) {
    Course *course = euler->course;
    Dynamics *dynamics = &course->dynamics;
    pf_status status = events_fire(&course->events, settle, course->time, course->state);
    array_copy(euler->rates, dynamics->spare_rates, dynamics->size);
    euler->has_rates = true;
    if (status == PF_OK)
        status = metric_tracker_hold(
            &course->tracker, course->time,
            fmin(dynamics->settings->dt, dynamics->settings->stop - course->time));
    if (status == PF_OK &&
        !delay_recorder_record_line(
            &course->recorder, course->time - euler->share * dynamics->settings->dt, course->time))
        return PF_ERROR_MEMORY;
    if (status == PF_OK && isnan(delay_recorder_longest_step(&course->recorder, course->time,
                                                             course->state, course->log)))
        return PF_ERROR_NUMERICS;
    return status;
}

// Leaves the evaluator on the step that takes the stock below zero, and the time where it does.
static pf_status report_negative(Euler *euler, int stock) {
    Course *course = euler->course;
    Dynamics *dynamics = &course->dynamics;
    settle(dynamics, course->time, course->state);
    dynamics->evaluator.values[dynamics->kernel->system->time_slot] -=
        course->state[stock] / euler->rates[stock];
    return failure_negative(&dynamics->evaluator, stock, course->log);
}

// Sets `between` to the state after this share of a step.
static pf_status project(Euler *euler, double share) {
    Course *course = euler->course;
    Dynamics *dynamics = &course->dynamics;
    double *next = euler->between;
    array_combine(next, 1, course->state, share * dynamics->settings->dt, euler->rates,
                  dynamics->size);
    if (!array_is_finite(next, dynamics->size)) {
        settle(dynamics, course->time, course->state);
        return failure_not_finite(&dynamics->evaluator, course->log);
    }
    for (int stock = 0; stock < dynamics->stock_count; stock++) {
        if (next[stock] >= dynamics->kernel->lowest[stock])
            continue;
        if (dynamics->kernel->system->negative[stock] == NEGATIVE_ERROR &&
            next[stock] < -ROUNDING * euler->peaks[stock])
            return report_negative(euler, stock);
        next[stock] = 0;
    }
    return PF_OK;
}

// The last step is cut short at the stop, so that the events up to then fire.
static pf_status take_step(Euler *euler, double next_time) {
    Course *course = euler->course;
    const RunSettings *settings = course->dynamics.settings;
    if (next_time > settings->stop + times_slack(settings, settings->stop)) {
        next_time = settings->stop;
        euler->share = (next_time - course->time) / settings->dt;
    }
    for (int stock = 0; stock < course->dynamics.stock_count; stock++)
        if (course->state[stock] > euler->peaks[stock])
            euler->peaks[stock] = course->state[stock];
    pf_status status = project(euler, euler->share);
    if (status != PF_OK)
        return status;
    array_copy(course->state, euler->between, course->dynamics.size);
    course->time = next_time;
    euler->steps++;
    euler->has_rates = false;
    return course_report(course) ? PF_OK : PF_STOPPED;
}

pf_status euler_state_at(Euler *euler, double time, const double **state) {
    Course *course = euler->course;
    const RunSettings *settings = course->dynamics.settings;
    double slack = times_slack(settings, time);
    for (;;) {
        pf_status status = euler->has_rates ? PF_OK : arrive(euler);
        *state = course->state;
        if (status != PF_OK || time <= course->time + slack)
            return status;
        double next_time = times_nth(settings->start, settings->dt, (double)euler->steps + 1);
        *state = euler->between;
        if (time < fmin(next_time, settings->stop) - slack)
            return project(euler, (time - course->time) / settings->dt);
        status = take_step(euler, next_time);
        if (status != PF_OK)
            return status;
    }
}
