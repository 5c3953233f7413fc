#include "analyse/equilibria/equilibria.h"

#include "analyse/bounds.h"
#include "analyse/eigenmodes.h"
#include "analyse/equilibria/roots.h"
#include "analyse/kink.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_WARNINGS = 5, WHERE_SIZE = 32 };
// Relative: how far a double root may be wrong, and the difference that puts two roots in order.
static const double DOUBLE_ROOT_ERROR = 1e-7, DISTINCT = 1e-9;

static void look_for_kink(VectorField *field, Equilibrium *root, Arena *scratch) {
    double *beside = vector_field_new_state(field, scratch);
    if (!beside || !kink_is_at(field, root->state, scratch))
        return;
    for (int side = 0; side < kink_side_count(field); side++) {
        Spectrum spectrum;
        kink_step_aside(field, root->state, side, beside);
        if (!eigenmodes_find(field, beside, &spectrum, field->analysis.arena))
            continue;
        if (!root->is_kinked || spectrum.verdict > root->spectrum.verdict)
            root->spectrum = spectrum;
        root->is_kinked = true;
    }
}

static double slowest_growth(const Spectrum *spectrum) {
    double slowest = INFINITY;
    for (int k = 0; k < spectrum->count; k++)
        if (!spectrum->modes[k].is_ignored && fabs(spectrum->modes[k].growth) < fabs(slowest))
            slowest = spectrum->modes[k].growth;
    return slowest;
}

// A double root is found only to the square root of rounding, and so is its zero eigenvalue. That
// shows in its changing sign within so short a distance.
static bool is_undecided(VectorField *field, const Equilibrium *root, const Eigenmode *mode,
                         Arena *scratch) {
    double *beside = vector_field_new_state(field, scratch), longest = 0;
    for (int i = 0; i < field->count; i++)
        if (root->state[i] != 0)
            longest = fmax(longest, fabs(mode->vector[i].re / root->state[i]));
    for (int side = -1; beside && longest > 0 && side <= 1; side += 2) {
        Spectrum spectrum;
        for (int i = 0; i < field->count; i++)
            beside[i] = root->state[i] + (root->state[i] != 0) * DOUBLE_ROOT_ERROR * side *
                                             mode->vector[i].re / longest;
        if (eigenmodes_find(field, beside, &spectrum, scratch) &&
            slowest_growth(&spectrum) * mode->growth < 0)
            return true;
    }
    return false;
}

static void look_for_double_root(VectorField *field, Equilibrium *root, Arena *scratch) {
    double slowest = slowest_growth(&root->spectrum);
    for (int k = 0; slowest != 0 && k < root->spectrum.count; k++) {
        Eigenmode *mode = &root->spectrum.modes[k];
        if (mode->growth == slowest && mode->period == 0 &&
            is_undecided(field, root, mode, scratch))
            *mode = (Eigenmode){.value = {field->dt > 0, 0}, .vector = mode->vector};
    }
    eigenmodes_classify(&root->spectrum);
}

static pf_status examine(VectorField *field, Equilibrium *root) {
    if (!eigenmodes_find(field, root->state, &root->spectrum, field->analysis.arena))
        return eigenmodes_fail(field, field->analysis.arena);
    if (group_is_linear(&field->group) || !root->spectrum.jacobian)
        return PF_OK;
    Arena scratch = {0};
    look_for_kink(field, root, &scratch);
    if (!root->is_kinked)
        look_for_double_root(field, root, &scratch);
    arena_free_scratch(&scratch, &field->arena);
    return field->analysis.arena->failed || field->arena.failed ? PF_ERROR_MEMORY : PF_OK;
}

// Until they are examined, the roots carry the number of stocks in their spectra.
static int compare_roots(const void *first, const void *second) {
    const Equilibrium *a = first, *b = second;
    int surplus = 0, presence = 0, size = 0;
    for (int i = a->spectrum.count - 1; i >= 0; i--) {
        int has_more = (a->state[i] != 0) - (b->state[i] != 0);
        surplus += has_more;
        presence = has_more ? -has_more : presence;
        if (fabs(a->state[i] - b->state[i]) > DISTINCT * fabs(a->state[i]))
            size = a->state[i] < b->state[i] ? -1 : 1;
    }
    return surplus ? surplus : presence ? presence : size;
}

static pf_status list(VectorField *field, Equilibria *result) {
    Roots roots = {.field = field, .budget = {1, 0, 0.5}, .arena = field->analysis.arena};
    pf_status status = roots_find(&roots);
    for (int k = 0; k < roots.found.count; k++)
        roots.found.items[k].spectrum.count = field->count;
    if (roots.found.count > 1)
        qsort(roots.found.items, (size_t)roots.found.count, sizeof(Equilibrium), compare_roots);
    *result = (Equilibria){field->system,         roots.found.items, roots.found.count,
                           roots_nearest(&roots), field->laws.count, roots.coverage};
    if (roots.coverage == COVERAGE_NEAREST && result->nearest != NONE) {
        result->items += result->nearest;
        result->count = 1;
        result->nearest = 0;
    }
    return roots.arena->failed ? PF_ERROR_MEMORY : status;
}

static pf_status check_bounds(VectorField *field, const Equilibria *found) {
    for (int k = 0, told = 0; k < found->count && told < MOST_WARNINGS; k++) {
        char where[WHERE_SIZE];
        (void)snprintf(where, sizeof where, "at equilibrium %d", k + 1);
        told += bounds_warn(field, found->items[k].state, where);
    }
    return field->arena.failed ? PF_ERROR_MEMORY : PF_OK;
}

pf_status equilibria_find(AnalysisContext analysis, Equilibria *result) {
    return equilibria_find_first(analysis, INT_MAX, result);
}

pf_status equilibria_find_first(AnalysisContext analysis, int most, Equilibria *result) {
    VectorField field;
    *result = (Equilibria){0};
    pf_status status = vector_field_init(&field, analysis, "'equilibria'");
    if (status == PF_OK)
        status = lapack_load(&field.lapack, analysis.log);
    if (status == PF_OK)
        status = list(&field, result);
    if (status == PF_OK)
        status = check_bounds(&field, result);
    for (int k = 0; status == PF_OK && k < result->count && k < most; k++)
        status = analysis_context_report(&analysis, 0.5 + 0.5 * k / result->count)
                     ? examine(&field, &result->items[k])
                     : PF_STOPPED;
    vector_field_free(&field);
    return status;
}

const char *coverage_sentence(Coverage coverage) {
    static const char *const SENTENCES[] = {
        [COVERAGE_COMPLETE] = "The list is complete: the formulas allow no others.",
        [COVERAGE_SEARCHED] =
            "The list may be incomplete: it comes from a search from many starts.",
        [COVERAGE_NEAREST] = "The model is too large to enumerate, and there may be others.",
    };
    return SENTENCES[coverage];
}
