#include "steady/continuum.h"

#include <math.h>

enum { NEWTON_STEPS = 100 };

static const double PROBE_STEP = 0.05, MAX_STEP = 0.6; // relative to the stocks
static const double FREE_SHARE = 1e-3; // of the longest move, which marks a member as free
// An approach ends at so short a step, or so small a fall of the squared distance.
static const double LEAST_STEP = 1e-9, LEAST_RATIO_STEP = 0.01, LEAST_FALL = 1e-12;

static Deflation deflation_of(const Newton *newton) {
    return newton->is_linear ? DEFLATE_VANISHING : DEFLATE_ALL;
}

// Keeps that part of a relative step which leaves the flows as they are. Gives its longest entry.
static double project(Newton *newton, const double *root, double *step) {
    Problem *problem = newton->problem;
    LinearSystem *linear = &newton->system.linear;
    problem_linearise(problem, root);
    if (newton_system_factor(&newton->system, root, deflation_of(newton), 0) &&
        linear->is_singular) {
        array_fill(newton->step, 0, linear->matrix.size);
        array_copy(newton->step, step, problem->count);
        linear_keep_null_part(linear, newton->step);
        array_copy(step, newton->step, problem->count);
    }
    return linear_max_norm(step, problem->count);
}

// Replaces a relative step with the root that it leads to. False if there is none.
static bool follow(Newton *newton, const double *root, double *step, double fraction) {
    for (int i = 0; i < newton->problem->count; i++)
        step[i] = root[i] + fraction * step[i] * problem_scale(newton->problem, root, i);
    newton_reset(newton);
    return newton_is_root(newton_solve(newton, step, deflation_of(newton), NEWTON_STEPS));
}

void continuum_find_free(Newton *newton, const double *root, double *scratch, bool *is_free) {
    Problem *problem = newton->problem;
    for (int i = 0; i < problem->count; i++)
        scratch[i] = 1 + problem_random(problem) / 2;
    double longest = project(newton, root, scratch);
    for (int i = 0; i < problem->count; i++)
        is_free[i] = fabs(scratch[i]) > FREE_SHARE * longest;
    bool is_followed = follow(newton, root, scratch, PROBE_STEP / longest);
    for (int i = 0; i < problem->count; i++)
        is_free[i] &= is_followed && fabs(scratch[i] - root[i]) >
                                         FREE_SHARE * PROBE_STEP * problem_scale(problem, root, i);
}

static double way_to_guess(const Problem *problem, const double *state, const double *scales,
                           int i) {
    double guess = problem->guess[i];
    if (scales || problem->is_signed[i])
        return (guess - state[i]) / (scales ? scales[i] : problem_scale(problem, state, i));
    return guess > 0 ? log(guess / state[i]) : 0;
}

static double squared_distance(const Problem *problem, const double *state, const double *scales) {
    double sum = 0;
    for (int i = 0; i < problem->count; i++)
        sum += pow(way_to_guess(problem, state, scales, i), 2);
    return sum;
}

// The distance that a relative step of 1 covers.
static double gain(const Problem *problem, const double *root, const double *scales, int i) {
    return scales ? problem_scale(problem, root, i) / scales[i] : 1;
}

// How much of a relative step brings the root nearest to the guess.
static double best_fraction(const Problem *problem, const double *root, const double *scales,
                            const double *step) {
    double along = 0, length = 0;
    for (int i = 0; i < problem->count; i++) {
        double move = step[i] * gain(problem, root, scales, i);
        along += move * way_to_guess(problem, root, scales, i);
        length += move * move;
    }
    return length > 0 ? along / length : 0;
}

void continuum_approach_guess(Newton *newton, double *root, const double *scales, double *scratch,
                              int limit) {
    Problem *problem = newton->problem;
    for (int step = 0; step < limit; step++) {
        for (int i = 0; i < problem->count; i++)
            scratch[i] = way_to_guess(problem, root, scales, i) * gain(problem, root, scales, i);
        double longest = project(newton, root, scratch);
        double fraction = fmin(best_fraction(problem, root, scales, scratch), MAX_STEP / longest);
        if (!(fraction * longest > (scales ? LEAST_STEP : LEAST_RATIO_STEP)) ||
            !follow(newton, root, scratch, fraction) ||
            squared_distance(problem, scratch, scales) >
                squared_distance(problem, root, scales) - LEAST_FALL)
            return;
        array_copy(root, scratch, problem->count);
    }
}
