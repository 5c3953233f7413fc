#include "steady/pseudo_transient.h"

#include <math.h>

// Steps are relative to their stocks.
static const double DYING = -0.3;  // a step that a stock takes again and again on its way to zero
static const double MOVING = 1e-3; // a step or a residual of one that has not converged
static const double MAX_FALL = -2, MAX_RISE = 100, MAX_SIGNED = 10; // steps that are rejected
// Factors on the time step: after a rejected step, a long one and any other.
static const double REJECTED_CUT = 4, SLOW_GROWTH = 1.2, GROWTH = 3, LONG_STEP = 2;
static const double FIRST_TOLERANCE = 0.1, LAST_TOLERANCE = 1e-6; // on the survivors' steps
static const double FARTHEST = 1e60; // a stock that has diverged, beside its guess

bool pseudo_transient_init(PseudoTransient *transient, Newton *newton, Arena *arena) {
    *transient = (PseudoTransient){.newton = newton,
                                   .state = NEW_ARRAY(arena, double, newton->problem->count),
                                   .last_step = NEW_ARRAY(arena, double, newton->problem->count)};
    return !arena->failed;
}

void pseudo_transient_begin(PseudoTransient *transient, int limit) {
    Problem *problem = transient->newton->problem;
    problem_start(problem, transient->state);
    newton_reset(transient->newton);
    transient->steps_left = problem_evaluate(problem, transient->state) ? limit : 0;
    transient->tolerance = FIRST_TOLERANCE;
    transient->inverse_dt = 0;
    for (int i = 0; i < problem->count; i++) {
        double scale = problem->is_signed[i] ? problem->typical[i] : transient->state[i];
        transient->inverse_dt = fmax(transient->inverse_dt, fabs(problem->net[i]) / scale);
        transient->last_step[i] = 0;
    }
}

static bool is_dying(const PseudoTransient *transient, int member) {
    return !transient->newton->problem->is_signed[member] && transient->last_step[member] < DYING;
}

static bool overshoots(const Newton *newton) {
    for (int i = 0; i < newton->problem->count; i++) {
        double step = newton->step[i];
        if (newton->problem->is_signed[i] ? fabs(step) > MAX_SIGNED
                                          : step < MAX_FALL || step > MAX_RISE)
            return true;
    }
    return false;
}

// False if the step was too long to take.
static bool take_step(PseudoTransient *transient) {
    Newton *newton = transient->newton;
    Problem *problem = newton->problem;
    problem_linearise(problem, transient->state);
    if (!newton_system_factor(&newton->system, transient->state, DEFLATE_GROWING,
                              transient->inverse_dt) ||
        !isfinite(newton_system_solve(&newton->system, transient->state, newton->step)) ||
        overshoots(newton))
        return false;
    newton_watch_divergence(newton);
    newton_try_step(newton, transient->state, 1);
    if (!problem_evaluate(problem, newton->trial))
        return false;
    array_copy(transient->state, newton->trial, problem->count);
    array_copy(transient->last_step, newton->step, problem->count);
    return true;
}

static double survivors_step(const PseudoTransient *transient) {
    double longest = 0;
    for (int i = 0; i < transient->newton->problem->count; i++)
        if (!is_dying(transient, i))
            longest = fmax(longest, fabs(transient->last_step[i]));
    return longest;
}

static bool has_diverged(const PseudoTransient *transient) {
    const Problem *problem = transient->newton->problem;
    for (int i = 0; i < problem->count; i++)
        if (fabs(transient->state[i]) > FARTHEST * problem->typical[i])
            return true;
    return false;
}

// Evaluates the state without the dying. False if that gives no number.
static bool drop_dying(PseudoTransient *transient, double *candidate) {
    Problem *problem = transient->newton->problem;
    for (int i = 0; i < problem->count; i++)
        candidate[i] = is_dying(transient, i) ? 0 : transient->state[i];
    return problem_linearise(problem, candidate);
}

static bool stays_absent(const PseudoTransient *transient, int member) {
    return problem_imbalance(transient->newton->problem, member) <= PROBLEM_BALANCED;
}

static bool all_stay_absent(const PseudoTransient *transient) {
    for (int i = 0; i < transient->newton->problem->count; i++)
        if (is_dying(transient, i) && !stays_absent(transient, i))
            return false;
    return true;
}

bool pseudo_transient_next(PseudoTransient *transient, double *candidate) {
    while (transient->steps_left-- > 0 && !has_diverged(transient)) {
        if (!take_step(transient)) {
            transient->inverse_dt *= REJECTED_CUT;
            continue;
        }
        double longest = survivors_step(transient);
        transient->inverse_dt /= longest < LONG_STEP ? GROWTH : SLOW_GROWTH;
        if (longest <= transient->tolerance && drop_dying(transient, candidate) &&
            all_stay_absent(transient)) {
            transient->tolerance = fmax(transient->tolerance / 10, LAST_TOLERANCE);
            return true;
        }
    }
    return false;
}

void pseudo_transient_diagnose(PseudoTransient *transient, bool *is_unconverged) {
    const Problem *problem = transient->newton->problem;
    bool has_any = false;
    drop_dying(transient, transient->newton->trial);
    for (int i = 0; i < problem->count; i++) {
        bool moves =
            fabs(transient->last_step[i]) > MOVING || problem_imbalance(problem, i) > MOVING;
        is_unconverged[i] = is_dying(transient, i) ? !stays_absent(transient, i) : moves;
        has_any |= is_unconverged[i] |= !isfinite(problem->net[i]);
    }
    for (int i = 0; !has_any && i < problem->count; i++)
        is_unconverged[i] = true;
}
