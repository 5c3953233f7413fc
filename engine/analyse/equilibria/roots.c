#include "analyse/equilibria/roots.h"

#include "linalg/arrays.h"
#include "steady/continuum.h"
#include "steady/search.h"

#include <math.h>
#include <string.h>

enum { NEWTON_STEPS = 80, APPROACH_STEPS = 40 };

static const double SAME = 1e-6; // a double root is known to the square root of rounding

static double difference(const VectorField *field, int stock, double a, double b) {
    double floor = vector_field_is_signed(field, stock) ? 1e-3 * field->problem.typical[stock] : 0;
    return a == b ? 0 : fabs(a - b) / fmax(fmax(fabs(a), fabs(b)), floor);
}

double roots_distance(const VectorField *field, const double *a, const double *b) {
    double distance = 0;
    for (int i = 0; i < field->count; i++)
        distance = fmax(distance, difference(field, i, a[i], b[i]));
    return distance;
}

// True if the root still balances with a trace of the stocks that it lacks and the continuum has.
static bool is_on_edge(VectorField *field, const Equilibrium *continuum, const double *state) {
    double *trial = field->newton.trial;
    for (int i = 0; i < field->count; i++)
        trial[i] = state[i] != 0 ? state[i] : 1e-30 * continuum->state[i];
    if (!vector_field_linearise(field, trial))
        return false;
    for (int i = 0; i < field->count; i++)
        if (vector_field_vanishes(field, i) && problem_imbalance(&field->problem, i) > 1e-9)
            return false;
    return true;
}

static bool lies_on(VectorField *field, const Equilibrium *continuum, const double *state) {
    for (int i = 0; i < field->count; i++)
        if (!continuum->is_free[i] && difference(field, i, state[i], continuum->state[i]) > SAME)
            return false;
    return is_on_edge(field, continuum, state);
}

static bool is_known(VectorField *field, const Roots *roots, const double *state) {
    // An enumeration never gives the same root twice, and may give very many.
    bool may_repeat = roots->coverage != COVERAGE_COMPLETE;
    for (int k = 0; k < roots->found.count; k++) {
        const Equilibrium *known = &roots->found.items[k];
        if (known->is_free ? lies_on(field, known, state)
                           : may_repeat && roots_distance(field, known->state, state) <= SAME)
            return true;
    }
    return false;
}

static bool balances(VectorField *field, const double *state) {
    return vector_field_linearise(field, state) &&
           problem_worst_imbalance(&field->problem) <= PROBLEM_BALANCED &&
           conservation_worst_drift(&field->laws, state) <= PROBLEM_BALANCED;
}

// False if the state is no point of the continuum.
static bool move_to(VectorField *field, Equilibrium *continuum, const double *state) {
    if (!balances(field, state) || !lies_on(field, continuum, state))
        return false;
    array_copy(continuum->state, state, field->count);
    return true;
}

// A continuum is stood for by the start if that is on it, and else by a point near the start.
static void move_along(VectorField *field, Equilibrium *continuum, Arena *arena) {
    const Problem *problem = &field->problem;
    double *scales = vector_field_new_state(field, arena),
           *scratch = vector_field_new_state(field, arena);
    if (arena->failed || move_to(field, continuum, problem->guess))
        return;
    for (int i = 0; i < field->count; i++)
        scales[i] = fmax(fabs(continuum->state[i]), problem->typical[i]);
    continuum_close_in(&field->newton, continuum->state, scales, scratch, APPROACH_STEPS);
    for (int i = 0; i < field->count; i++)
        scratch[i] = problem->guess[i] == 0 && fabs(continuum->state[i]) < 1e-5 * scales[i]
                         ? 0
                         : continuum->state[i];
    move_to(field, continuum, scratch);
}

bool roots_add(VectorField *field, Roots *roots, const double *state, const bool *is_free) {
    if (is_known(field, roots, state))
        return false;
    size_t count = (size_t)field->count;
    Equilibrium root = {.state = arena_copy(roots->arena, state, count, sizeof *state)};
    if (is_free) {
        root.is_free = arena_copy(roots->arena, is_free, count, sizeof *is_free);
        move_along(field, &root, roots->arena);
    }
    return !roots->arena->failed && LIST_PUSH(roots->arena, &roots->found, root);
}

// At a transcritical point rounding leaves a trace of a stock that could as well be absent.
static bool has_mere_trace(VectorField *field, const double *state) {
    double *trial = field->newton.trial;
    bool has_trace = false;
    for (int i = 0; i < field->count; i++) {
        bool is_trace = !vector_field_is_signed(field, i) && state[i] != 0 &&
                        state[i] < 1e-9 * field->problem.typical[i];
        trial[i] = is_trace ? state[i] / 1000 : state[i];
        has_trace |= is_trace;
    }
    return has_trace && vector_field_linearise(field, trial) &&
           problem_worst_imbalance(&field->problem) <= PROBLEM_BALANCED;
}

// Far enough out, rounding a stock moves a rate like sin(x) by all its range, so anything balances.
static bool is_lost_in_rounding(VectorField *field, const double *state) {
    const Problem *problem = &field->problem;
    double *trial = field->newton.trial, *slope = field->newton.start;
    bool is_far = false;
    for (int i = 0; i < field->count; i++) {
        is_far |= fabs(state[i]) > 1e6 * problem->typical[i];
        trial[i] = 1e-8 * state[i];
    }
    if (!is_far || !vector_field_linearise(field, state))
        return false;
    vector_field_multiply(field, trial, slope);
    array_combine(trial, 1, state, 1, trial, field->count);
    vector_field_linearise(field, trial);
    for (int i = 0; i < field->count; i++)
        if (fabs(problem->net[i] - slope[i]) > 1e-2 * fabs(slope[i]) + 1e-10 * problem->size[i])
            return true;
    return false;
}

static bool has_any(const bool *flags, int count) {
    return memchr(flags, true, (size_t)count) != NULL;
}

static bool add_singular(VectorField *field, Roots *roots, const double *state) {
    Arena arena = {0};
    double *scratch = vector_field_new_state(field, &arena);
    bool *is_free = NEW_ARRAY(&arena, bool, field->count), is_added = false;
    if (!arena.failed) {
        continuum_find_free(&field->newton, state, scratch, is_free);
        is_added = roots_add(field, roots, state, has_any(is_free, field->count) ? is_free : NULL);
    }
    roots->arena->failed |= arena.failed;
    arena_free(&arena);
    return is_added;
}

// Far from the start, flows that only fade or drown in rounding look like a singular root.
bool roots_try(VectorField *field, Roots *roots, double *state, Deflation deflation, bool is_far) {
    newton_forget_drift(&field->newton);
    NewtonResult result = newton_solve(&field->newton, state, deflation, NEWTON_STEPS);
    if (!newton_is_root(result) || (result == NEWTON_SINGULAR_ROOT && is_far) ||
        is_known(field, roots, state) || has_mere_trace(field, state) ||
        is_lost_in_rounding(field, state))
        return false;
    return result == NEWTON_ROOT ? roots_add(field, roots, state, NULL)
                                 : add_singular(field, roots, state);
}

static bool settle_group(VectorField *field, Group *group, unsigned char *findings) {
    Arena arena = {0};
    Problem problem;
    bool is_found = problem_init(&problem, &field->bench, group, field->problem.guess, &arena) &&
                    search_steady(&problem, findings, &arena);
    field->arena.failed |= arena.failed;
    arena_free(&arena);
    return is_found;
}

// The root that a steady start of every stock would take.
static void add_steady(VectorField *field, Roots *roots, Arena *arena) {
    Evaluator *evaluator = &field->dynamics.evaluator;
    bool *flags = NEW_ARRAY(arena, bool, field->count);
    unsigned char *findings = NEW_ARRAY(arena, unsigned char, field->count);
    double *state = vector_field_new_state(field, arena);
    Groups groups;
    if (arena->failed)
        return;
    memset(flags, true, (size_t)field->count);
    problem_evaluate(&field->problem, field->problem.guess);
    bool is_found = groups_find(&groups, evaluator, flags, arena);
    for (int g = 0; is_found && g < groups.count; g++)
        is_found = settle_group(field, &groups.items[g], findings);
    array_copy(state, evaluator->values, field->count);
    for (int i = 0; i < field->count; i++)
        flags[i] = findings[i] == FINDING_FREE;
    if (is_found)
        roots_add(field, roots, state, has_any(flags, field->count) ? flags : NULL);
}

// Those that a large model is most likely to be near: the steady start's, one that lacks what the
// start lacks, and the empty one.
static void add_candidates(VectorField *field, Roots *roots) {
    Arena arena = {0};
    add_steady(field, roots, &arena);
    double *state = arena_copy(&arena, field->problem.guess, (size_t)field->count, sizeof *state);
    bool lacks_some = false;
    for (int i = 0; state && i < field->count; i++)
        lacks_some |= problem_is_absent(&field->problem, state, i);
    if (lacks_some)
        roots_try(field, roots, state, DEFLATE_VANISHING, false);
    if (state)
        array_fill(state, 0, field->count);
    if (state && balances(field, state))
        roots_add(field, roots, state, NULL);
    roots->arena->failed |= arena.failed;
    arena_free(&arena);
}

pf_status roots_find(VectorField *field, SearchBudget budget, Roots *roots) {
    bool goes_on = true;
    roots->coverage = roots_can_enumerate(field) ? COVERAGE_COMPLETE
                      : roots_can_search(field)  ? COVERAGE_SEARCHED
                                                 : COVERAGE_NEAREST;
    if (roots->coverage == COVERAGE_COMPLETE)
        goes_on = roots_enumerate(field, budget, roots);
    else if (roots->coverage == COVERAGE_SEARCHED)
        goes_on = roots_search(field, budget, roots);
    else
        add_candidates(field, roots);
    if (roots->arena->failed || field->arena.failed)
        return PF_ERROR_MEMORY;
    return goes_on ? PF_OK : PF_STOPPED;
}

int roots_nearest(const VectorField *field, const Roots *roots) {
    Arena arena = {0};
    double *distances = NEW_ARRAY(&arena, double, roots->found.count);
    for (int i = 0; distances && i < field->count; i++) {
        double start = field->problem.guess[i], largest = fabs(start);
        for (int k = 0; k < roots->found.count; k++)
            largest = fmax(largest, fabs(roots->found.items[k].state[i]));
        for (int k = 0; largest > 0 && k < roots->found.count; k++)
            distances[k] += pow((roots->found.items[k].state[i] - start) / largest, 2);
    }
    int nearest = NONE;
    for (int k = 0; distances && k < roots->found.count; k++)
        if (nearest == NONE || distances[k] <= distances[nearest])
            nearest = k;
    roots->arena->failed |= arena.failed;
    arena_free(&arena);
    return nearest;
}
