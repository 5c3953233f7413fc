#include "steady/pseudo_transient.h"

#include <math.h>

static const double DYING = -0.3;    // a step that a stock takes again and again on its way to zero
static const double OVERSHOOT = -2;  // a step that shows the time step to be too long
static const double FARTHEST = 1e60; // beside the guess

bool pseudo_transient_init(PseudoTransient *transient, Newton *newton, Arena *arena) {
    *transient = (PseudoTransient){.newton = newton,
                                   .state = NEW_ARRAY(arena, double, newton->problem->count),
                                   .trend = NEW_ARRAY(arena, double, newton->problem->count)};
    return !arena->failed;
}

void pseudo_transient_begin(PseudoTransient *transient, const double *start, int limit) {
    Problem *problem = transient->newton->problem;
    problem_copy(problem, transient->state, start);
    transient->steps_left = problem_evaluate(problem, start) ? limit : 0;
    transient->quiet = 0.1;
    transient->inverse_dt = 0;
    for (int i = 0; i < problem->count; i++) {
        double scale = problem->is_signed[i] ? problem->typical[i] : start[i];
        transient->inverse_dt = fmax(transient->inverse_dt, fabs(problem->net[i]) / scale);
        transient->trend[i] = 0;
    }
}

static bool is_dying(const PseudoTransient *transient, int member) {
    return !transient->newton->problem->is_signed[member] && transient->trend[member] < DYING;
}

static bool overshoots(const Newton *newton) {
    for (int i = 0; i < newton->problem->count; i++) {
        double step = newton->step[i];
        if (newton->problem->is_signed[i] ? fabs(step) > 10 : step < OVERSHOOT || step > 100)
            return true;
    }
    return false;
}

// False if the step was too long to take.
static bool take_step(PseudoTransient *transient) {
    Newton *newton = transient->newton;
    Problem *problem = newton->problem;
    problem_evaluate(problem, transient->state);
    problem_linearise(problem, transient->state);
    if (!newton_system_factor(&newton->system, transient->state, DEFLATE_GROWING,
                              transient->inverse_dt) ||
        !isfinite(newton_system_solve(&newton->system, transient->state, newton->step)) ||
        overshoots(newton))
        return false;
    newton_watch_drift(newton);
    newton_try_step(newton, transient->state, 1);
    if (!problem_evaluate(problem, newton->trial))
        return false;
    problem_copy(problem, transient->state, newton->trial);
    problem_copy(problem, transient->trend, newton->step);
    return true;
}

static double survivors_pace(const PseudoTransient *transient) {
    double pace = 0;
    for (int i = 0; i < transient->newton->problem->count; i++)
        if (!is_dying(transient, i))
            pace = fmax(pace, fabs(transient->trend[i]));
    return pace;
}

static bool has_run_away(const PseudoTransient *transient) {
    const Problem *problem = transient->newton->problem;
    for (int i = 0; i < problem->count; i++)
        if (fabs(transient->state[i]) > FARTHEST * problem->typical[i])
            return true;
    return false;
}

// Evaluates the state without the dying. False if that gives no number.
static bool bury(PseudoTransient *transient, double *candidate) {
    Problem *problem = transient->newton->problem;
    for (int i = 0; i < problem->count; i++)
        candidate[i] = is_dying(transient, i) ? 0 : transient->state[i];
    bool is_finite = problem_evaluate(problem, candidate);
    problem_linearise(problem, candidate);
    return is_finite;
}

static bool stays_buried(const PseudoTransient *transient, int member) {
    return problem_imbalance(transient->newton->problem, member) <= PROBLEM_BALANCED;
}

static bool all_stay_buried(const PseudoTransient *transient) {
    for (int i = 0; i < transient->newton->problem->count; i++)
        if (is_dying(transient, i) && !stays_buried(transient, i))
            return false;
    return true;
}

bool pseudo_transient_next(PseudoTransient *transient, double *candidate) {
    while (transient->steps_left-- > 0 && !has_run_away(transient)) {
        if (!take_step(transient)) {
            transient->inverse_dt *= 4;
            continue;
        }
        double pace = survivors_pace(transient);
        transient->inverse_dt /= pace < 2 ? 3 : 1.2;
        if (pace <= transient->quiet && bury(transient, candidate) && all_stay_buried(transient)) {
            transient->quiet = fmax(transient->quiet / 10, 1e-6);
            return true;
        }
    }
    return false;
}

void pseudo_transient_blame(PseudoTransient *transient, bool *is_unconverged) {
    const Problem *problem = transient->newton->problem;
    bool has_any = false;
    bury(transient, transient->newton->trial);
    for (int i = 0; i < problem->count; i++) {
        bool moves = fabs(transient->trend[i]) > 1e-3 || problem_imbalance(problem, i) > 1e-3;
        is_unconverged[i] = is_dying(transient, i) ? !stays_buried(transient, i) : moves;
        has_any |= is_unconverged[i] |= !isfinite(problem->net[i]);
    }
    for (int i = 0; !has_any && i < problem->count; i++)
        is_unconverged[i] = true;
}
