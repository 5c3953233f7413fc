#include "steady/newton.h"

#include <float.h>
#include <math.h>

enum { MAX_STALLS = 4, MAX_DRIFT = 3, MAX_BACKTRACKS = 10, MAX_PLUNGES = 3 };

static const double SHORT_STEP = 1e-4; // where rounding may matter more than curvature
static const double MAX_FACTOR = 100;  // by which a stock changes in one step
static const double NEAR_UNDERFLOW = 1e-250, LOWEST = 1e-290;

typedef struct {
    double length, last_length; // of the step
    int stalls;                 // short steps that were hardly shorter than the one before
    int plunges;                // steps in a row that aimed far below zero
    bool keeps_factors;
} Progress;

bool newton_init(Newton *newton, Problem *problem, const ConservationLaws *laws, Arena *arena) {
    *newton =
        (Newton){.problem = problem, .laws = laws, .is_linear = group_is_linear(problem->group)};
    if (!newton_system_init(&newton->system, problem, laws, arena))
        return false;
    newton->step = newton_system_new_step(&newton->system, arena);
    newton->next_step = newton_system_new_step(&newton->system, arena);
    newton->trial = NEW_ARRAY(arena, double, problem->count);
    newton->peaks = NEW_ARRAY(arena, double, problem->count);
    newton->start = NEW_ARRAY(arena, double, problem->count);
    return !arena->failed;
}

void newton_free(Newton *newton) {
    newton_system_free(&newton->system);
}

void newton_forget_drift(Newton *newton) {
    newton->drift = 0;
    for (int i = 0; i < newton->problem->count; i++)
        newton->peaks[i] = 0;
}

void newton_watch_drift(Newton *newton) {
    const Problem *problem = newton->problem;
    bool drifts = false, is_busy = false;
    for (int i = 0; i < problem->count; i++) {
        double size = problem->size[i];
        double step = problem->is_signed[i] ? fabs(newton->step[i]) : newton->step[i];
        newton->peaks[i] = step < 0 ? size : fmax(newton->peaks[i], size);
        double left = fabs(problem->net[i]), peak = newton->peaks[i];
        is_busy |= step > -0.3 && left > 1e-6 * peak;
        drifts |= step > 1e-3 && left > 1e-14 * peak;
        if (size > 0 && size < NEAR_UNDERFLOW && fabs(step) > 1e-3)
            newton->drift = MAX_DRIFT;
    }
    newton->drift += drifts && !is_busy;
}

// The part of a step that a member takes at once. One that may not be negative stays positive.
static double bounded_step(const Newton *newton, int member) {
    double step = fmin(newton->step[member], MAX_FACTOR - 1);
    if (newton->problem->is_signed[member])
        return fmax(step, 1 - MAX_FACTOR);
    if (newton->system.linear.is_singular && step < 0)
        step /= 1 - step; // others can do the moving, so it need not end up next to zero
    if (step > -1)
        return fmax(step, 1e-8 - 1);
    return fmax(fmin(-1 - step, 1 / MAX_FACTOR), 1e-8) - 1;
}

void newton_try_step(Newton *newton, const double *state, double fraction) {
    for (int i = 0; i < newton->problem->count; i++) {
        double scale = newton->system.scales[i];
        newton->trial[i] = state[i] + fraction * bounded_step(newton, i) * scale;
        if (!newton->problem->is_signed[i] && scale != 0)
            newton->trial[i] = fmax(newton->trial[i], LOWEST);
    }
}

// True if the step that is left from the trial is about what the linear equations promised.
static bool went_as_promised(const Newton *newton, double fraction) {
    double taken = 0, error = 0;
    for (int i = 0; i < newton->problem->count; i++) {
        double step = fraction * bounded_step(newton, i);
        taken = fmax(taken, fabs(step));
        error = fmax(error, fabs(newton->next_step[i] - (newton->step[i] - step)) -
                                1e-9 * fabs(newton->step[i]));
    }
    return error <= 0.75 * taken;
}

// After a step that was short beside the distance to a singular matrix, old factors still tell
// which kind of root it is. Large ones are dear, and so are kept longer.
static bool can_keep_factors(const Linear *linear, double length, double left) {
    if (linear->is_singular)
        return length < 1e-8 && (left < 0.1 * length || length < 1e-11);
    return left < 0.1 * length && length < 0.1 &&
           length * linear->condition < (lu_is_dense(linear->lu) ? 1e-3 : 0.5);
}

// Backtracks until what is left to go, measured with the same factors, has shrunk (Deuflhard's
// natural monotonicity test). Leaves the new state evaluated.
static bool advance(Newton *newton, double *state, Progress *progress) {
    Problem *problem = newton->problem;
    // The Jacobian does not know how the shares of empty stocks change.
    bool is_trusted = progress->length < SHORT_STEP || problem->is_limited;
    for (int tries = 0; tries < MAX_BACKTRACKS; tries++) {
        double fraction = pow(0.4, tries);
        newton_try_step(newton, state, fraction);
        if (!problem_evaluate(problem, newton->trial))
            continue;
        double left = newton_system_solve(&newton->system, newton->trial, newton->next_step);
        if (isfinite(left) && (is_trusted || left <= (1 - fraction / 4) * progress->length ||
                               went_as_promised(newton, fraction))) {
            problem_copy(problem, state, newton->trial);
            progress->keeps_factors =
                can_keep_factors(&newton->system.linear, progress->length, left);
            return true;
        }
    }
    return false;
}

static double worst_imbalance(const Newton *newton, const double *state) {
    return fmax(problem_worst_imbalance(newton->problem),
                conservation_worst_drift(newton->laws, state));
}

// A signed stock whose root is 0 would come ever closer without balancing in relative terms.
static bool balances_at_zero(Newton *newton, double *state) {
    Problem *problem = newton->problem;
    bool has_changed = false;
    for (int i = 0; i < problem->count; i++) {
        bool is_zero = problem->is_signed[i] && fabs(state[i]) < 1e-9 * problem->typical[i];
        newton->trial[i] = is_zero ? 0 : state[i];
        has_changed |= newton->trial[i] != state[i];
    }
    if (!has_changed)
        return false;
    bool balances = problem_evaluate(problem, newton->trial);
    problem_linearise(problem, newton->trial);
    balances = balances && worst_imbalance(newton, newton->trial) <= PROBLEM_BALANCED;
    if (balances)
        problem_copy(problem, state, newton->trial);
    else
        problem_evaluate(problem, state);
    return balances;
}

// The step must be short too: far out, flows may balance ever better without there being a root.
static bool has_converged(Newton *newton, double *state, Progress *progress) {
    if (progress->length >= SHORT_STEP)
        return false;
    bool is_stalled = progress->length >= 0.9 * progress->last_length;
    progress->stalls += is_stalled;
    double imbalance = worst_imbalance(newton, state);
    if (imbalance > PROBLEM_BALANCED)
        return progress->length < 1e-9 && balances_at_zero(newton, state);
    return is_stalled || progress->length < 1e-14 || imbalance <= DBL_EPSILON / 2;
}

static bool heads_below_zero(const Newton *newton, const double *state, Progress *progress) {
    double depth = newton->is_linear ? 0 : 1e-50;
    bool plunges = false;
    for (int i = 0; i < newton->problem->count; i++) {
        if (newton->problem->is_signed[i] || state[i] == 0)
            continue;
        if (state[i] <= fmax(depth * newton->start[i], LOWEST))
            return true;
        plunges |= newton->step[i] < -1e3;
    }
    progress->plunges = plunges ? progress->plunges + 1 : 0;
    return progress->plunges >= MAX_PLUNGES;
}

static NewtonResult kind_of_root(const Newton *newton) {
    if (!newton->system.linear.is_singular)
        return NEWTON_ROOT;
    return newton->drift < MAX_DRIFT ? NEWTON_SINGULAR_ROOT : NEWTON_FAILED;
}

NewtonResult newton_solve(Newton *newton, double *state, Deflation deflation, int limit) {
    Progress progress = {.length = INFINITY};
    problem_copy(newton->problem, newton->start, state);
    if (!problem_evaluate(newton->problem, state))
        return NEWTON_FAILED;
    for (int i = 0; i < limit && progress.stalls < MAX_STALLS; i++) {
        problem_linearise(newton->problem, state);
        if (!progress.keeps_factors && !newton_system_factor(&newton->system, state, deflation, 0))
            break;
        progress.last_length = progress.length;
        progress.length = newton_system_solve(&newton->system, state, newton->step);
        newton_watch_drift(newton);
        if (has_converged(newton, state, &progress))
            return kind_of_root(newton);
        if (heads_below_zero(newton, state, &progress))
            return NEWTON_NEGATIVE;
        if (!isfinite(progress.length) || !advance(newton, state, &progress))
            break;
    }
    return NEWTON_FAILED;
}
