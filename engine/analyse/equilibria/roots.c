#include "analyse/equilibria/roots.h"

#include "steady/continuum.h"
#include "steady/search.h"

#include <math.h>
#include <string.h>

enum { NEWTON_STEPS = 80, APPROACH_STEPS = 40 }; // towards a root, and along a continuum

static const double SAME = 1e-6; // a double root is known to the square root of rounding
// Beside its typical size, a stock that is: small if it is signed, as good as absent, and far out.
static const double SMALL = 1e-3, TRACE = 1e-9, FAR = 1e6;
// At the edge of a continuum: a stock that is near it, one on it, and the residual there.
static const double NEAR_EDGE = 1e-5, ON_EDGE = 1e-30, EDGE_RESIDUAL = 1e-9;
// A relative step, and how well the Jacobian predicts it: beside the change, and beside the flows.
static const double PROBE_STEP = 1e-8, PROBE_ERROR = 1e-2, PROBE_NOISE = 1e-10;

// True if the states agree in all the stocks that are not free. `is_free` may be NULL.
static bool agree(const Problem *problem, const double *a, const double *b, const bool *is_free) {
    for (int i = 0; i < problem->count; i++) {
        double floor = problem->is_signed[i] ? SMALL * problem->typical[i] : 0;
        if (!(is_free && is_free[i]) &&
            fabs(a[i] - b[i]) > SAME * fmax(fmax(fabs(a[i]), fabs(b[i])), floor))
            return false;
    }
    return true;
}

// The root must still balance with a trace of the stocks that it lacks and the continuum has.
static bool lies_on(Roots *roots, const Equilibrium *continuum, const double *state) {
    Problem *problem = &roots->field->problem;
    if (!agree(problem, state, continuum->state, continuum->is_free))
        return false;
    for (int i = 0; i < problem->count; i++)
        roots->trial[i] = state[i] != 0 ? state[i] : ON_EDGE * continuum->state[i];
    if (!problem_linearise(problem, roots->trial))
        return false;
    for (int i = 0; i < problem->count; i++)
        if (vector_field_vanishes(roots->field, i) && problem_imbalance(problem, i) > EDGE_RESIDUAL)
            return false;
    return true;
}

static bool is_known(Roots *roots, const double *state) {
    // An enumeration never gives the same root twice, and may give very many.
    bool may_repeat = roots->coverage != COVERAGE_COMPLETE;
    for (int k = 0; k < (may_repeat ? roots->found.count : roots->continua.count); k++) {
        const Equilibrium *known = &roots->found.items[may_repeat ? k : roots->continua.items[k]];
        if (known->is_free ? lies_on(roots, known, state)
                           : agree(&roots->field->problem, known->state, state, NULL))
            return true;
    }
    return false;
}

static bool balances(VectorField *field, const double *state) {
    return problem_linearise(&field->problem, state) &&
           newton_imbalance(&field->newton, state) <= PROBLEM_BALANCED;
}

// False if the state is no point of the continuum.
static bool move_to(Roots *roots, Equilibrium *continuum, const double *state) {
    if (!balances(roots->field, state) || !lies_on(roots, continuum, state))
        return false;
    array_copy(continuum->state, state, roots->field->count);
    return true;
}

// A continuum is stood for by the start if that is on it, and else by a point near the start.
static void move_along(Roots *roots, Equilibrium *continuum) {
    const Problem *problem = &roots->field->problem;
    double *state = continuum->state, *scales = roots->trial, *scratch = roots->scratch;
    if (move_to(roots, continuum, problem->guess))
        return;
    for (int i = 0; i < problem->count; i++)
        scales[i] = fmax(fabs(state[i]), problem->typical[i]);
    continuum_approach_guess(&roots->field->newton, state, scales, scratch, APPROACH_STEPS);
    for (int i = 0; i < problem->count; i++)
        scratch[i] =
            problem->guess[i] == 0 && fabs(state[i]) < NEAR_EDGE * scales[i] ? 0 : state[i];
    move_to(roots, continuum, scratch);
}

void roots_add(Roots *roots, const double *state, const bool *is_free) {
    if (is_known(roots, state))
        return;
    size_t count = (size_t)roots->field->count;
    Equilibrium root = {.state = arena_copy(roots->arena, state, count, sizeof *state)};
    if (is_free && memchr(is_free, true, count))
        root.is_free = arena_copy(roots->arena, is_free, count, sizeof *is_free);
    if (roots->arena->failed)
        return;
    if (root.is_free)
        move_along(roots, &root);
    if (LIST_PUSH(roots->arena, &roots->found, root) && root.is_free)
        (void)LIST_PUSH(roots->arena, &roots->continua, roots->found.count - 1);
}

// At a transcritical point rounding leaves a trace of a stock that could as well be absent.
static bool has_mere_trace(Problem *problem, const double *state, double *trial) {
    bool has_trace = false;
    for (int i = 0; i < problem->count; i++) {
        bool is_trace =
            !problem->is_signed[i] && state[i] != 0 && state[i] < TRACE * problem->typical[i];
        trial[i] = is_trace ? SMALL * state[i] : state[i];
        has_trace |= is_trace;
    }
    return has_trace && problem_linearise(problem, trial) &&
           problem_worst_imbalance(problem) <= PROBLEM_BALANCED;
}

// Far enough out, rounding a stock moves a rate like sin(x) by all its range, so anything balances.
static bool is_lost_in_rounding(Roots *roots, const double *state) {
    Problem *problem = &roots->field->problem;
    double *trial = roots->trial, *slope = roots->scratch;
    bool is_far = false;
    for (int i = 0; i < problem->count; i++) {
        is_far |= fabs(state[i]) > FAR * problem->typical[i];
        trial[i] = PROBE_STEP * state[i];
    }
    if (!is_far || !problem_linearise(problem, state))
        return false;
    problem_multiply(problem, NULL, trial, slope);
    array_combine(trial, 1, state, 1, trial, problem->count);
    problem_linearise(problem, trial);
    for (int i = 0; i < problem->count; i++)
        if (fabs(problem->net[i] - slope[i]) >
            PROBE_ERROR * fabs(slope[i]) + PROBE_NOISE * problem->size[i])
            return true;
    return false;
}

// Far from the start, flows that only fade or drown in rounding look like a singular root.
void roots_try(Roots *roots, double *state, Deflation deflation, bool is_far) {
    VectorField *field = roots->field;
    newton_reset(&field->newton);
    NewtonResult result = newton_solve(&field->newton, state, deflation, NEWTON_STEPS);
    bool is_singular = result == NEWTON_SINGULAR_ROOT;
    if (!newton_is_root(result) || (is_singular && is_far) || is_known(roots, state) ||
        has_mere_trace(&field->problem, state, roots->trial) || is_lost_in_rounding(roots, state))
        return;
    if (is_singular)
        continuum_find_free(&field->newton, state, roots->scratch, roots->is_free);
    roots_add(roots, state, is_singular ? roots->is_free : NULL);
}

static bool solve_group(VectorField *field, Group *group, SteadyStatus *statuses) {
    Arena arena = {0};
    Problem problem;
    bool is_found =
        problem_init(&problem, &field->workspace, group, field->problem.guess, &arena) &&
        search_steady(&problem, statuses, &arena);
    arena_free_scratch(&arena, &field->arena);
    return is_found;
}

// Those that a large model is most likely to be near: the one that a steady start of every stock
// would take, one that lacks what the start lacks, and the empty one.
static void add_candidates(Roots *roots, Arena *scratch) {
    VectorField *field = roots->field;
    Problem *problem = &field->problem;
    SteadyStatus *statuses = NEW_ARRAY(scratch, SteadyStatus, field->count);
    double *state = vector_field_new_state(field, scratch);
    Groups groups;
    problem_evaluate(problem, problem->guess);
    if (scratch->failed || !group_split(&groups, problem->evaluator, NULL, scratch))
        return;
    bool is_found = true, lacks_some = false;
    for (int g = 0; is_found && g < groups.count; g++)
        is_found = solve_group(field, &groups.items[g], statuses);
    for (int i = 0; i < field->count; i++) {
        state[i] = problem->evaluator->values[i];
        roots->is_free[i] = statuses[i] == STEADY_FREE;
        lacks_some |= problem_is_absent(problem, problem->guess, i);
    }
    if (is_found)
        roots_add(roots, state, roots->is_free);
    array_copy(state, problem->guess, field->count);
    if (lacks_some)
        roots_try(roots, state, DEFLATE_VANISHING, false);
    array_fill(state, 0, field->count);
    if (balances(field, state))
        roots_add(roots, state, NULL);
}

static bool search(Roots *roots, Arena *scratch) {
    roots->coverage = roots_can_enumerate(roots->field)    ? COVERAGE_COMPLETE
                      : roots_can_multistart(roots->field) ? COVERAGE_SEARCHED
                                                           : COVERAGE_NEAREST;
    switch (roots->coverage) {
    case COVERAGE_COMPLETE: return roots_enumerate(roots, scratch);
    case COVERAGE_SEARCHED: return roots_multistart(roots, scratch);
    default: add_candidates(roots, scratch); return true;
    }
}

pf_status roots_find(Roots *roots) {
    Arena scratch = {0};
    roots->trial = vector_field_new_state(roots->field, &scratch);
    roots->scratch = vector_field_new_state(roots->field, &scratch);
    roots->is_free = NEW_ARRAY(&scratch, bool, roots->field->count);
    bool goes_on = !scratch.failed && search(roots, &scratch);
    arena_free_scratch(&scratch, roots->arena);
    if (roots->arena->failed || roots->field->arena.failed)
        return PF_ERROR_MEMORY;
    return goes_on ? PF_OK : PF_STOPPED;
}

bool roots_report_progress(const Roots *roots, double done) {
    SearchBudget budget = roots->budget;
    return !roots->arena->failed &&
           analysis_context_report(&roots->field->analysis,
                                   budget.from + done * (budget.to - budget.from));
}

int roots_nearest(const Roots *roots) {
    const Problem *problem = &roots->field->problem;
    double *distances = NEW_ARRAY(roots->arena, double, roots->found.count);
    for (int i = 0; distances && i < problem->count; i++) {
        double start = problem->guess[i], largest = fabs(start);
        for (int k = 0; k < roots->found.count; k++)
            largest = fmax(largest, fabs(roots->found.items[k].state[i]));
        for (int k = 0; largest > 0 && k < roots->found.count; k++)
            distances[k] += pow((roots->found.items[k].state[i] - start) / largest, 2);
    }
    int nearest = NONE;
    for (int k = 0; distances && k < roots->found.count; k++)
        if (nearest == NONE || distances[k] <= distances[nearest])
            nearest = k;
    return nearest;
}
