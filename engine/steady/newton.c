#include "steady/newton.h"

#include <float.h>
#include <math.h>

// Steps are relative to their stocks, and residuals to the size of their terms.
enum { MAX_STALLS = 4, MAX_NEGATIVE_STEPS = 3 }; // as NewtonProgress counts them
enum { MAX_DIVERGENT_STEPS = 3, MAX_BACKTRACKS = 10 };

static const double DAMPING = 0.4;      // what a backtrack leaves of the step
static const double MODEL_ERROR = 0.75; // of the linear prediction, relative to the step taken
static const double MAX_GROWTH = 100, MAX_FALL = 1e-8; // factors on a stock in one step
static const double SHORT_STEP = 1e-4; // where rounding may matter more than curvature
static const double NEGLIGIBLE = 1e-9, EXACT = 1e-14; // a relative size, and one that is rounding
static const double STALL_RATIO = 0.9, FAST_RATIO = 0.1; // of a step to the one before
// Factors are kept while the step times the condition is below this; if singular, the step itself.
static const double KEEP_DENSE = 1e-3, KEEP_SPARSE = 0.5, KEEP_SINGULAR = 1e-8, KEEP_ALWAYS = 1e-11;
// Divergence: a stock still rises, though all that are not falling have next to no residual.
static const double RISING = 1e-3, FALLING = -0.3, SMALL_RESIDUAL = 1e-6;
static const double FAR_NEGATIVE = -1e3, VANISHED = 1e-50; // a step, and a stock beside its start
static const double NEAR_UNDERFLOW = 1e-250, LOWEST = 1e-290; // absolute: a gross flow, and a stock

typedef struct {
    double length, last_length; // of the step
    int stalls;                 // short steps that were hardly shorter than the one before
    int negative_steps;         // steps in a row that aimed far below zero
    bool keeps_factors;
} NewtonProgress;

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

void newton_reset(Newton *newton) {
    newton->divergent_steps = 0;
    array_fill(newton->peaks, 0, newton->problem->count);
}

void newton_watch_divergence(Newton *newton) {
    const Problem *problem = newton->problem;
    bool diverges = false, is_converging = false;
    for (int i = 0; i < problem->count; i++) {
        double size = problem->size[i];
        double step = problem->is_signed[i] ? fabs(newton->step[i]) : newton->step[i];
        newton->peaks[i] = step < 0 ? size : fmax(newton->peaks[i], size);
        double left = fabs(problem->net[i]), peak = newton->peaks[i];
        is_converging |= step > FALLING && left > SMALL_RESIDUAL * peak;
        diverges |= step > RISING && left > EXACT * peak;
        if (size > 0 && size < NEAR_UNDERFLOW && fabs(step) > RISING)
            newton->divergent_steps = MAX_DIVERGENT_STEPS;
    }
    newton->divergent_steps += diverges && !is_converging;
}

// The part of a step that a member takes at once. One that may not be negative stays positive.
static double bounded_step(const Newton *newton, int member) {
    double step = fmin(newton->step[member], MAX_GROWTH - 1);
    if (newton->problem->is_signed[member])
        return fmax(step, 1 - MAX_GROWTH);
    if (newton_is_singular(newton) && step < 0)
        step /= 1 - step; // others can do the moving, so it need not end up next to zero
    if (step > -1)
        return fmax(step, MAX_FALL - 1);
    return fmax(fmin(-1 - step, 1 / MAX_GROWTH), MAX_FALL) - 1;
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
static bool matches_prediction(const Newton *newton, double fraction) {
    double taken = 0, error = 0;
    for (int i = 0; i < newton->problem->count; i++) {
        double step = fraction * bounded_step(newton, i);
        taken = fmax(taken, fabs(step));
        error = fmax(error, fabs(newton->next_step[i] - (newton->step[i] - step)) -
                                NEGLIGIBLE * fabs(newton->step[i]));
    }
    return error <= MODEL_ERROR * taken;
}

// After a step that was short beside the distance to a singular matrix, old factors still tell
// which kind of root it is. Large ones are dear, and so are kept longer.
static bool can_keep_factors(const LinearSystem *linear, double length, double left) {
    if (linear->is_singular)
        return length < KEEP_SINGULAR && (left < FAST_RATIO * length || length < KEEP_ALWAYS);
    return left < FAST_RATIO * length && length < FAST_RATIO &&
           length * linear->condition < (lu_is_dense(linear->lu) ? KEEP_DENSE : KEEP_SPARSE);
}

// Backtracks until what is left to go, measured with the same factors, has shrunk.
// Leaves the new state evaluated.
static bool take_damped_step(Newton *newton, double *state, NewtonProgress *progress) {
    Problem *problem = newton->problem;
    // The Jacobian does not know how the shares of empty stocks change.
    bool is_trusted = progress->length < SHORT_STEP || problem->is_limited;
    for (int tries = 0; tries < MAX_BACKTRACKS; tries++) {
        double fraction = pow(DAMPING, tries);
        newton_try_step(newton, state, fraction);
        if (!problem_evaluate(problem, newton->trial))
            continue;
        double left = newton_system_solve(&newton->system, newton->trial, newton->next_step);
        if (isfinite(left) && (is_trusted || left <= (1 - fraction / 4) * progress->length ||
                               matches_prediction(newton, fraction))) {
            array_copy(state, newton->trial, problem->count);
            progress->keeps_factors =
                can_keep_factors(&newton->system.linear, progress->length, left);
            return true;
        }
    }
    return false;
}

double newton_imbalance(const Newton *newton, const double *state) {
    return fmax(problem_worst_imbalance(newton->problem),
                conservation_worst_drift(newton->laws, state));
}

// A signed stock whose root is 0 would come ever closer without balancing in relative terms.
static bool balances_at_zero(Newton *newton, double *state) {
    Problem *problem = newton->problem;
    bool has_changed = false;
    for (int i = 0; i < problem->count; i++) {
        bool is_zero = problem->is_signed[i] && fabs(state[i]) < NEGLIGIBLE * problem->typical[i];
        newton->trial[i] = is_zero ? 0 : state[i];
        has_changed |= newton->trial[i] != state[i];
    }
    if (!has_changed)
        return false;
    bool balances = problem_linearise(problem, newton->trial) &&
                    newton_imbalance(newton, newton->trial) <= PROBLEM_BALANCED;
    if (balances)
        array_copy(state, newton->trial, problem->count);
    else
        problem_evaluate(problem, state);
    return balances;
}

// The step must be short too: far out, flows may balance ever better without there being a root.
static bool has_converged(Newton *newton, double *state, NewtonProgress *progress) {
    if (progress->length >= SHORT_STEP)
        return false;
    bool is_stalled = progress->length >= STALL_RATIO * progress->last_length;
    progress->stalls += is_stalled;
    double imbalance = newton_imbalance(newton, state);
    if (imbalance > PROBLEM_BALANCED)
        return progress->length < NEGLIGIBLE && balances_at_zero(newton, state);
    return is_stalled || progress->length < EXACT || imbalance <= DBL_EPSILON / 2;
}

static bool heads_below_zero(const Newton *newton, const double *state, NewtonProgress *progress) {
    double depth = newton->is_linear ? 0 : VANISHED;
    bool is_negative = false;
    for (int i = 0; i < newton->problem->count; i++) {
        if (newton->problem->is_signed[i] || state[i] == 0)
            continue;
        if (state[i] <= fmax(depth * newton->start[i], LOWEST))
            return true;
        is_negative |= newton->step[i] < FAR_NEGATIVE;
    }
    progress->negative_steps = is_negative ? progress->negative_steps + 1 : 0;
    return progress->negative_steps >= MAX_NEGATIVE_STEPS;
}

static NewtonResult kind_of_root(const Newton *newton) {
    if (!newton_is_singular(newton))
        return NEWTON_ROOT;
    return newton->divergent_steps < MAX_DIVERGENT_STEPS ? NEWTON_SINGULAR_ROOT : NEWTON_FAILED;
}

NewtonResult newton_solve(Newton *newton, double *state, Deflation deflation, int limit) {
    NewtonProgress progress = {.length = INFINITY};
    array_copy(newton->start, state, newton->problem->count);
    if (!problem_evaluate(newton->problem, state))
        return NEWTON_FAILED;
    for (int i = 0; i < limit && progress.stalls < MAX_STALLS; i++) {
        problem_differentiate(newton->problem, state);
        if (!progress.keeps_factors && !newton_system_factor(&newton->system, state, deflation, 0))
            break;
        progress.last_length = progress.length;
        progress.length = newton_system_solve(&newton->system, state, newton->step);
        newton_watch_divergence(newton);
        if (has_converged(newton, state, &progress))
            return kind_of_root(newton);
        if (heads_below_zero(newton, state, &progress))
            return NEWTON_NEGATIVE;
        if (!isfinite(progress.length) || !take_damped_step(newton, state, &progress))
            break;
    }
    return NEWTON_FAILED;
}
