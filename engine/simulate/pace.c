#include "simulate/pace.h"

#include "ode/label.h"
#include "simulate/negatives.h"
#include "simulate/rescue.h"

#include <math.h>

enum { REVIEW_STEPS = 16, WINDOW_STEPS = 256 };

static const double CRAWL_SHARE = 1e-3; // of the run, in a window of steps

static const RunSettings *settings_of(const Pace *pace) {
    return pace->solver->tolerance->dynamics->settings;
}

bool pace_init(Pace *pace, Solver *solver, Log *log, Arena *arena) {
    const Dynamics *dynamics = solver->tolerance->dynamics;
    Method method = dynamics->settings->method;
    *pace = (Pace){.solver = solver,
                   .log = log,
                   .method = method == METHOD_AUTO ? METHOD_ADAMS : method,
                   .window_start = dynamics->settings->start,
                   .wary_until = -INFINITY};
    return method != METHOD_AUTO || stiffness_init(&pace->stiffness, dynamics, arena);
}

static void watch_for_crawl(Pace *pace, double time, const double *state) {
    const RunSettings *settings = settings_of(pace);
    long rejections = solver_rejections(pace->solver);
    if (time - pace->window_start < CRAWL_SHARE * (settings->stop - settings->start) &&
        rejections - pace->window_rejections > WINDOW_STEPS / 10)
        tolerance_admit_noise(pace->solver->tolerance, time, state, solver_errors(pace->solver));
    pace->window_start = time;
    pace->window_rejections = rejections;
}

static void watch_depth(Pace *pace, double time, const double *state) {
    Tolerance *tolerance = pace->solver->tolerance;
    int stock = pace->has_warned_of_depth ? NONE : negatives_find_lost(tolerance, time, state);
    if (stock == NONE)
        return;
    const System *system = tolerance->dynamics->kernel->system;
    pace->has_warned_of_depth = true;
    log_warning(pace->log, system_slot_location(system, stock),
                "'%s' fell below 1e-290, where it cannot be followed, and would be growing again "
                "by time %s",
                label_slot(system, stock).text, number_text(time).text);
    log_help(pace->log, "its return is not to be trusted; an event can make it extinct, or a small "
                        "inflow keep it alive");
}

static void look_after(Pace *pace, double from, double limit) {
    Solver *solver = pace->solver;
    double time = solver->time;
    const double *state = solver_state_at(solver, time);
    pace->is_stuck = time - from <= SHORTEST_STEP * fabs(time) && time < limit;
    if (++pace->steps % REVIEW_STEPS == 0 || time == limit) {
        tolerance_review(solver->tolerance, time, state);
        watch_depth(pace, time, state);
    }
    if (pace->steps % WINDOW_STEPS == 0)
        watch_for_crawl(pace, time, state);
    if (settings_of(pace)->method == METHOD_AUTO)
        pace->method = stiffness_advise(&pace->stiffness, solver, time - from);
}

static pf_status take_step(Pace *pace, double time, const double *state, bool is_afresh,
                           double limit, double longest) {
    Solver *solver = pace->solver;
    if (is_afresh)
        tolerance_restart(solver->tolerance, time, state);
    for (;;) {
        pf_status status = pace->is_stuck ? rescue_or_report(pace, time, state) : PF_OK;
        if (status != PF_OK)
            return status;
        bool changes_method = solver->cvode && pace->method != solver->method;
        pace->method_changes += changes_method;
        if ((is_afresh || pace->is_stuck || changes_method) &&
            !solver_restart(solver, pace->method, time, state))
            return PF_ERROR_MEMORY;
        StepResult result = solver_step(solver, limit, longest);
        if (result == STEP_NO_MEMORY)
            return PF_ERROR_MEMORY;
        if (result == STEP_TAKEN) {
            look_after(pace, time, limit);
            return PF_OK;
        }
        pace->is_stuck = true;
    }
}

// Where a stock empties in finite time, BDF can take the huge Jacobian from just above zero.
// Newton's method then accepts any prediction, and the stock runs on in a straight line. Such a
// step is taken again, and that segment in steps of at most half its length.
pf_status pace_step(Pace *pace, double time, const double *state, bool is_afresh, double limit,
                    double longest) {
    Solver *solver = pace->solver;
    if (time < pace->wary_until)
        longest = fmin(longest, pace->wary_step);
    pf_status status = take_step(pace, time, state, is_afresh, limit, longest);
    if (status != PF_OK || solver->method != METHOD_BDF ||
        !negatives_have_overshot(solver->tolerance, solver->time,
                                 solver_state_at(solver, solver->time)))
        return status;
    pace->wary_until = solver->time;
    pace->wary_step = fmax((solver->time - time) / 2, 2 * SHORTEST_STEP * fabs(solver->time));
    return take_step(pace, time, state, true, limit, pace->wary_step);
}
