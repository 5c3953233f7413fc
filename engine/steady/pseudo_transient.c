#include "steady/pseudo_transient.h"

#include <math.h>

static const double DYING = -0.3;    // a step that a stock takes again and again on its way to zero
static const double OVERSHOOT = -2;  // a step that shows the time step to be too long
static const double FARTHEST = 1e60; // beside the guess

bool relax_init(Relaxation *relaxation, Newton *newton, Arena *arena) {
    *relaxation = (Relaxation){.newton = newton,
                               .state = NEW_ARRAY(arena, double, newton->problem->count),
                               .trend = NEW_ARRAY(arena, double, newton->problem->count)};
    return !arena->failed;
}

void relax_begin(Relaxation *relaxation, const double *start, int limit) {
    Problem *problem = relaxation->newton->problem;
    problem_copy(problem, relaxation->state, start);
    relaxation->steps_left = problem_evaluate(problem, start) ? limit : 0;
    relaxation->quiet = 0.1;
    relaxation->inertia = 0;
    for (int i = 0; i < problem->count; i++) {
        double scale = problem->is_signed[i] ? problem->typical[i] : start[i];
        relaxation->inertia = fmax(relaxation->inertia, fabs(problem->net[i]) / scale);
        relaxation->trend[i] = 0;
    }
}

static bool is_dying(const Relaxation *relaxation, int member) {
    return !relaxation->newton->problem->is_signed[member] && relaxation->trend[member] < DYING;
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
static bool take_step(Relaxation *relaxation) {
    Newton *newton = relaxation->newton;
    Problem *problem = newton->problem;
    problem_evaluate(problem, relaxation->state);
    problem_linearise(problem, relaxation->state);
    if (!tangent_factor(&newton->tangent, relaxation->state, DIVIDE_GROWING, relaxation->inertia) ||
        !isfinite(tangent_solve(&newton->tangent, relaxation->state, newton->step)) ||
        overshoots(newton))
        return false;
    newton_watch_drift(newton);
    newton_try_step(newton, relaxation->state, 1);
    if (!problem_evaluate(problem, newton->trial))
        return false;
    problem_copy(problem, relaxation->state, newton->trial);
    problem_copy(problem, relaxation->trend, newton->step);
    return true;
}

static double survivors_pace(const Relaxation *relaxation) {
    double pace = 0;
    for (int i = 0; i < relaxation->newton->problem->count; i++)
        if (!is_dying(relaxation, i))
            pace = fmax(pace, fabs(relaxation->trend[i]));
    return pace;
}

static bool has_run_away(const Relaxation *relaxation) {
    const Problem *problem = relaxation->newton->problem;
    for (int i = 0; i < problem->count; i++)
        if (fabs(relaxation->state[i]) > FARTHEST * problem->typical[i])
            return true;
    return false;
}

// Evaluates the state without the dying. False if that gives no number.
static bool bury(Relaxation *relaxation, double *candidate) {
    Problem *problem = relaxation->newton->problem;
    for (int i = 0; i < problem->count; i++)
        candidate[i] = is_dying(relaxation, i) ? 0 : relaxation->state[i];
    bool is_finite = problem_evaluate(problem, candidate);
    problem_linearise(problem, candidate);
    return is_finite;
}

static bool stays_buried(const Relaxation *relaxation, int member) {
    return problem_imbalance(relaxation->newton->problem, member) <= PROBLEM_BALANCED;
}

static bool all_stay_buried(const Relaxation *relaxation) {
    for (int i = 0; i < relaxation->newton->problem->count; i++)
        if (is_dying(relaxation, i) && !stays_buried(relaxation, i))
            return false;
    return true;
}

bool relax_next(Relaxation *relaxation, double *candidate) {
    while (relaxation->steps_left-- > 0 && !has_run_away(relaxation)) {
        if (!take_step(relaxation)) {
            relaxation->inertia *= 4;
            continue;
        }
        double pace = survivors_pace(relaxation);
        relaxation->inertia /= pace < 2 ? 3 : 1.2;
        if (pace <= relaxation->quiet && bury(relaxation, candidate) &&
            all_stay_buried(relaxation)) {
            relaxation->quiet = fmax(relaxation->quiet / 10, 1e-6);
            return true;
        }
    }
    return false;
}

void relax_blame(Relaxation *relaxation, bool *is_restless) {
    const Problem *problem = relaxation->newton->problem;
    bool has_any = false;
    bury(relaxation, relaxation->newton->trial);
    for (int i = 0; i < problem->count; i++) {
        bool moves = fabs(relaxation->trend[i]) > 1e-3 || problem_imbalance(problem, i) > 1e-3;
        is_restless[i] = is_dying(relaxation, i) ? !stays_buried(relaxation, i) : moves;
        has_any |= is_restless[i] |= !isfinite(problem->net[i]);
    }
    for (int i = 0; !has_any && i < problem->count; i++)
        is_restless[i] = true;
}
