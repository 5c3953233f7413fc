#include "simulate/recovery/recovery.h"

#include "ode/failure.h"
#include "stepper/local_time.h"

#include <math.h>

enum {
    REVIEW_STEPS = 16,  // between two reviews of the tolerances
    WINDOW_STEPS = 256, // over which progress is measured
    MAX_ATTEMPTS = 3,   // to get going again at one place
};

// A window of steps crawls if it covers less than this share of the run, and more than that share
// of them are rejected.
static const double CRAWL_SHARE = 1e-3, REJECTED_SHARE = 0.1;
static const double SHORTEST_SHARE =
    1e-8; // of the run: a shorter time since a break counts as this
static const double RESOLUTION_GROWTH = 30; // from one attempt to the next

bool recovery_init(Recovery *recovery, ModelProblem *problem, const Stepper *stepper, Log *log,
                   Arena *arena) {
    Dynamics *dynamics = problem->dynamics;
    *recovery = (Recovery){problem,
                           dynamics->settings,
                           stepper,
                           log,
                           .window_start = dynamics->settings->start,
                           .overshoot_time = -INFINITY};
    Tolerance *tolerance = &recovery->tolerance;
    bool is_ready = tolerance_init(tolerance, dynamics, arena) &&
                    negatives_init(&recovery->negatives, dynamics, tolerance, arena) &&
                    singularity_init(&recovery->singularity, dynamics, tolerance, log, arena) &&
                    underflow_init(&recovery->underflow, dynamics, tolerance, log, arena);
    problem->ode.atol = tolerance->atol;
    return is_ready;
}

static double time_resolution(const Recovery *recovery, double time) {
    double span = recovery->settings->stop - recovery->settings->start;
    return SHORTEST_STEP * fmax(time - recovery->break_time, SHORTEST_SHARE * span);
}

// Relative control fails where a stock reaches or leaves zero in finite time. It is then enough to
// be right about when. But that would carry the run across a pole, to values that mean nothing.
static RecoveryAction get_going(Recovery *recovery, const StepRequest *request) {
    double time = request->time, resolution = time_resolution(recovery, time);
    if (singularity_report_pole(&recovery->singularity, time, request->state, resolution))
        return RECOVERY_FAIL;
    if (time - recovery->attempt_time >
        fmax(resolution / recovery->settings->rtol, SHORTEST_STEP * fabs(time)))
        recovery->attempts = 0;
    if (recovery->attempts++ == MAX_ATTEMPTS ||
        singularity_is_blow_up(&recovery->singularity, time, request->state, resolution)) {
        singularity_report_failure(&recovery->singularity, time, request->state, recovery->problem);
        return RECOVERY_FAIL;
    }
    recovery->attempt_time = time;
    if (recovery->attempts > 1)
        stepper_turn_implicit(recovery->stepper);
    tolerance_allow_shift(&recovery->tolerance, time, request->state,
                          resolution * pow(RESOLUTION_GROWTH, recovery->attempts));
    recovery->problem->fault_time = NAN;
    return RECOVERY_RETRY;
}

void recovery_prepare(Recovery *recovery, StepRequest *request) {
    if (!method_is(recovery->settings->method, TRAIT_ADAPTIVE)) {
        tolerance_note_sizes(&recovery->tolerance, request->time, request->state);
        return;
    }
    if (request->time < recovery->overshoot_time)
        request->max_step = fmin(request->max_step, recovery->short_step);
    negatives_allow_noise(&recovery->negatives, request->time, request->state);
    if (request->is_restart) {
        recovery->break_time = request->time;
        tolerance_restart(&recovery->tolerance, request->time, request->state);
    }
    recovery->problem->fault_time = NAN;
}

static void watch_for_crawl(Recovery *recovery, const DenseOutput *taken) {
    const Stepper *stepper = recovery->stepper;
    double span = recovery->settings->stop - recovery->settings->start;
    RunStats stats = {0};
    stepper_add_stats(stepper, &stats);
    if (taken->to - recovery->window_start < CRAWL_SHARE * span &&
        (double)(stats.rejected_steps - recovery->window_rejections) >
            REJECTED_SHARE * WINDOW_STEPS)
        tolerance_allow_rounding(&recovery->tolerance, taken->to, dense_output_at(taken, taken->to),
                                 stepper->type->local_error(stepper->self));
    recovery->window_start = taken->to;
    recovery->window_rejections = stats.rejected_steps;
}

// Where a stock empties in finite time, an implicit method can take the huge Jacobian from just
// above zero. Newton's method then accepts any prediction, and the stock runs on in a straight
// line. An explicit method overshoots where the approach to zero is stiff, and below zero the rates
// are flat and do not show it. Such a step is taken again, implicitly if that can be, and that
// stretch in steps of at most half its length.
static RecoveryAction redo_if_overshot(Recovery *recovery, const DenseOutput *taken,
                                       const double *end, StepRequest *request) {
    recovery->is_redoing =
        !recovery->is_redoing && negatives_have_overshot(&recovery->negatives, taken->to, end);
    if (!recovery->is_redoing)
        return RECOVERY_ACCEPT;
    stepper_turn_implicit(recovery->stepper);
    recovery->overshoot_time = taken->to;
    request->max_step = recovery->short_step =
        fmax((taken->to - taken->from) / 2, 2 * SHORTEST_STEP * fabs(taken->to));
    return RECOVERY_RETRY;
}

RecoveryAction recovery_review(Recovery *recovery, StepResult result, const DenseOutput *taken,
                               StepRequest *request) {
    if (!method_is(recovery->settings->method, TRAIT_ADAPTIVE)) {
        if (result == STEP_TAKEN)
            return RECOVERY_ACCEPT;
        Dynamics *dynamics = recovery->problem->dynamics;
        dynamics_observe(dynamics, request->time, request->state, NEEDED_BY_RATES);
        failure_not_finite(&dynamics->evaluator, recovery->log);
        return RECOVERY_FAIL;
    }
    if (result != STEP_TAKEN)
        return get_going(recovery, request);
    double time = taken->to;
    const double *end = dense_output_at(taken, time);
    // Between ticks the rates are interpolated, and so the stepper itself sees no pole in time.
    if (recovery->problem->ode.reads_time && time - taken->from <= SHORTEST_STEP * fabs(time) &&
        singularity_report_pole(&recovery->singularity, time, end, time_resolution(recovery, time)))
        return RECOVERY_FAIL;
    if (tolerance_follow_faint(&recovery->tolerance, time, end, request->state))
        return RECOVERY_RETRY;
    if (++recovery->steps % REVIEW_STEPS == 0 || time == request->limit) {
        tolerance_review(&recovery->tolerance, time, end);
        underflow_watch(&recovery->underflow, time, end);
    }
    if (recovery->steps % WINDOW_STEPS == 0)
        watch_for_crawl(recovery, taken);
    return redo_if_overshot(recovery, taken, end, request);
}

void recovery_forget(Recovery *recovery, int stock) {
    tolerance_forget(&recovery->tolerance, stock);
    underflow_forget(&recovery->underflow, stock);
}

int recovery_find_negative(Recovery *recovery, double time, const double *state) {
    return negatives_find(&recovery->negatives, time, state);
}
