#include "analyse/equilibria/equilibria.h"

#include "analyse/eigenmodes.h"
#include "analyse/equilibria/roots.h"
#include "analyse/kink.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    VectorField field;
    Lapack lapack;
    Arena *arena;
} Judge;

static void look_for_kink(Judge *judge, Equilibrium *root, Arena *scratch) {
    VectorField *field = &judge->field;
    double *beside = vector_field_new_state(field, scratch);
    if (!beside || !kink_is_at(field, root->state, scratch))
        return;
    for (int side = 0; side < kink_side_count(field); side++) {
        Spectrum spectrum;
        kink_step_aside(field, root->state, side, beside);
        if (!eigenmodes_find(field, &judge->lapack, beside, &spectrum, judge->arena))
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
static bool is_undecided(Judge *judge, const Equilibrium *root, const Eigenmode *mode,
                         Arena *scratch) {
    VectorField *field = &judge->field;
    double *beside = vector_field_new_state(field, scratch), longest = 0;
    for (int i = 0; i < field->count; i++)
        if (root->state[i] != 0)
            longest = fmax(longest, fabs(mode->vector[i].re / root->state[i]));
    for (int side = -1; beside && longest > 0 && side <= 1; side += 2) {
        Spectrum spectrum;
        for (int i = 0; i < field->count; i++)
            beside[i] =
                root->state[i] + (root->state[i] != 0) * 1e-7 * side * mode->vector[i].re / longest;
        if (eigenmodes_find(field, &judge->lapack, beside, &spectrum, scratch) &&
            slowest_growth(&spectrum) * mode->growth < 0)
            return true;
    }
    return false;
}

static void look_for_double_root(Judge *judge, Equilibrium *root, Arena *scratch) {
    double slowest = slowest_growth(&root->spectrum);
    for (int k = 0; slowest != 0 && k < root->spectrum.count; k++) {
        Eigenmode *mode = &root->spectrum.modes[k];
        if (mode->growth == slowest && mode->period == 0 &&
            is_undecided(judge, root, mode, scratch))
            *mode = (Eigenmode){.value = {judge->field.dt > 0, 0}, .vector = mode->vector};
    }
    eigenmodes_judge(&root->spectrum);
}

static pf_status examine(Judge *judge, Equilibrium *root) {
    VectorField *field = &judge->field;
    if (!eigenmodes_find(field, &judge->lapack, root->state, &root->spectrum, judge->arena))
        return eigenmodes_fail(field, judge->arena);
    if (group_is_linear(&field->group) || !root->spectrum.jacobian)
        return PF_OK;
    Arena scratch = {0};
    look_for_kink(judge, root, &scratch);
    if (!root->is_kinked)
        look_for_double_root(judge, root, &scratch);
    pf_status status =
        scratch.failed || judge->arena->failed || field->arena.failed ? PF_ERROR_MEMORY : PF_OK;
    arena_free(&scratch);
    return status;
}

// Until they are examined, the roots carry the number of stocks in their spectra.
static int compare_roots(const void *first, const void *second) {
    const Equilibrium *a = first, *b = second;
    int surplus = 0, presence = 0, size = 0;
    for (int i = a->spectrum.count - 1; i >= 0; i--) {
        int has_more = (a->state[i] != 0) - (b->state[i] != 0);
        surplus += has_more;
        presence = has_more ? -has_more : presence;
        if (fabs(a->state[i] - b->state[i]) > 1e-9 * fabs(a->state[i]))
            size = a->state[i] < b->state[i] ? -1 : 1;
    }
    return surplus ? surplus : presence ? presence : size;
}

static pf_status list(VectorField *field, Equilibria *result) {
    Roots roots = {.arena = field->analysis.arena};
    pf_status status = roots_find(field, (SearchBudget){1, 0, 0.5}, &roots);
    for (int k = 0; k < roots.found.count; k++)
        roots.found.items[k].spectrum.count = field->count;
    if (roots.found.count > 1)
        qsort(roots.found.items, (size_t)roots.found.count, sizeof(Equilibrium), compare_roots);
    *result = (Equilibria){field->system,     roots.found.items,
                           roots.found.count, roots_nearest(field, &roots),
                           field->laws.count, roots.coverage};
    if (roots.coverage == COVERAGE_NEAREST && result->nearest != NONE) {
        result->items += result->nearest;
        result->count = 1;
        result->nearest = 0;
    }
    return roots.arena->failed ? PF_ERROR_MEMORY : status;
}

pf_status equilibria_find(AnalysisContext analysis, Equilibria *result) {
    Judge judge = {.arena = analysis.arena};
    *result = (Equilibria){0};
    pf_status status = vector_field_init(&judge.field, analysis, "'equilibria'");
    if (status == PF_OK)
        status =
            lapack_load(&judge.lapack, analysis.log) ? list(&judge.field, result) : PF_ERROR_INPUT;
    for (int k = 0; status == PF_OK && k < result->count; k++)
        status = analysis_context_report(&analysis, 0.5 + 0.5 * k / result->count)
                     ? examine(&judge, &result->items[k])
                     : PF_STOPPED;
    vector_field_free(&judge.field);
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
