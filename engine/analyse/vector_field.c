#include "analyse/vector_field.h"

#include "analyse/applies.h"
#include "linalg/arrays.h"
#include "ode/start.h"
#include "steady/steady.h"

#include <math.h>

// Shares of a range at which nothing special is likely to happen.
static const double GENERIC = 0.41421356237, OTHER_GENERIC = 0.73205080757;

static Evaluator *evaluator_of(VectorField *field) {
    return &field->dynamics.evaluator;
}

static double *last_input(VectorField *field) {
    return &field->inputs[field->system->inputs.count - 1];
}

static bool lay_out(VectorField *field, AnalysisContext analysis) {
    const System *system = analysis.kernel->system;
    *field =
        (VectorField){.analysis = analysis,
                      .system = system,
                      .count = system->stock_count,
                      .dt = method_is(system->run.method, TRAIT_DISCRETE) ? system->run.dt : 0};
    field->inputs = NEW_ARRAY(&field->arena, double, system->inputs.count);
    if (!field->inputs || !dynamics_init(&field->dynamics, analysis.kernel, false, &field->arena))
        return false;
    if (analysis.inputs) {
        array_copy(field->inputs, analysis.inputs, system->inputs.count);
        evaluator_of(field)->inputs = field->inputs;
    }
    return workbench_init(&field->bench, evaluator_of(field), &field->arena);
}

// Finds what the rates depend on. An input that is NaN meanwhile stands for any value.
static pf_status study(VectorField *field, const char *name) {
    Evaluator *evaluator = evaluator_of(field);
    bool *chosen = NEW_ARRAY(&field->arena, bool, field->count);
    if (!chosen)
        return PF_ERROR_MEMORY;
    for (int i = 0; i < field->count; i++)
        chosen[i] = true;
    evaluator_start(evaluator, NULL);
    evaluator_run(evaluator, &evaluator->kernel->run, (Pass){.needed_by = NEEDED_BY_RATES});
    pf_status status = applies_check(evaluator, name, field->analysis.log);
    if (status == PF_OK && !group_find_whole(&field->group, evaluator, chosen, &field->arena))
        return PF_ERROR_MEMORY;
    return status;
}

static pf_status start(VectorField *field) {
    Evaluator *evaluator = evaluator_of(field);
    Arena *arena = &field->arena;
    if (!start_check(evaluator, false, field->analysis.log))
        return PF_ERROR_INPUT;
    pf_status status = steady_start(evaluator, field->analysis.log);
    if (status != PF_OK)
        return status;
    bool is_ready =
        problem_init(&field->problem, &field->bench, &field->group, evaluator->values, arena) &&
        conservation_find(&field->laws, &field->problem, arena) &&
        newton_init(&field->newton, &field->problem, &field->laws, arena);
    return is_ready ? PF_OK : PF_ERROR_MEMORY;
}

pf_status vector_field_init(VectorField *field, AnalysisContext analysis, const char *name) {
    pf_status status = lay_out(field, analysis) ? study(field, name) : PF_ERROR_MEMORY;
    return status == PF_OK ? start(field) : status;
}

void vector_field_free(VectorField *field) {
    newton_free(&field->newton);
    dynamics_free(&field->dynamics);
    arena_free(&field->arena);
}

static bool have_same_members(const ConservationLaw *a, const ConservationLaw *b) {
    for (int k = 0; a->terms.count == b->terms.count && k < a->terms.count; k++)
        if (a->terms.items[k].member != b->terms.items[k].member)
            return false;
    return a->terms.count == b->terms.count;
}

static bool copy_weights(ConservationLaw *to, const ConservationLaw *from) {
    bool has_changed = false;
    for (int k = 0; k < to->terms.count; k++) {
        double *weight = &to->terms.items[k].weight;
        has_changed |= fabs(*weight / from->terms.items[k].weight - 1) > 1e-9;
        *weight = from->terms.items[k].weight;
    }
    return has_changed;
}

// A yield or an efficiency is both a parameter and a weight. True if any weight has changed.
static bool reweigh_totals(VectorField *field) {
    Arena arena = {0};
    ConservationLaws found;
    bool has_changed = false;
    if (conservation_find(&found, &field->problem, &arena) && found.count == field->laws.count)
        for (int t = 0; t < found.count; t++)
            if (have_same_members(&field->laws.items[t], &found.items[t]))
                has_changed |= copy_weights(&field->laws.items[t], &found.items[t]);
    field->arena.failed |= arena.failed;
    arena_free(&arena);
    return has_changed;
}

// Where there is no steady start the guesses stand in for it.
static void start_quietly(VectorField *field) {
    Log *log = log_new();
    pf_status status = log ? steady_start(evaluator_of(field), log) : PF_ERROR_MEMORY;
    field->arena.failed |= status == PF_ERROR_MEMORY;
    if (status != PF_OK)
        evaluator_start(evaluator_of(field), NULL);
    log_free(log);
}

void vector_field_vary(VectorField *field, double value) {
    *last_input(field) = value;
    evaluator_start(evaluator_of(field), NULL);
    if (field->laws.count > 0 || field->dt > 0)
        start_quietly(field);
    array_copy(field->problem.guess, evaluator_of(field)->values, field->count);
    if (field->weights_vary)
        reweigh_totals(field);
    for (int t = 0; t < field->laws.count; t++) {
        ConservationLaw *total = &field->laws.items[t];
        total->value = 0;
        total->value = -conservation_shortfall(total, field->problem.guess);
    }
}

static bool check_at(VectorField *field, double value) {
    *last_input(field) = value;
    return start_check(evaluator_of(field), false, field->analysis.log);
}

pf_status vector_field_init_varied(VectorField *field, AnalysisContext analysis, const char *name,
                                   double from, double to) {
    if (!lay_out(field, analysis))
        return PF_ERROR_MEMORY;
    evaluator_of(field)->inputs = field->inputs;
    if (!check_at(field, from) || !check_at(field, to))
        return PF_ERROR_INPUT;
    *last_input(field) = NAN;
    pf_status status = study(field, name);
    *last_input(field) = from + GENERIC * (to - from);
    if (status != PF_OK || (status = start(field)) != PF_OK)
        return status;
    vector_field_vary(field, from + OTHER_GENERIC * (to - from));
    field->weights_vary = field->laws.count > 0 && reweigh_totals(field);
    return field->arena.failed ? PF_ERROR_MEMORY : PF_OK;
}

bool vector_field_linearise(VectorField *field, const double *state) {
    bool is_finite = problem_evaluate(&field->problem, state);
    problem_linearise(&field->problem, state);
    return is_finite;
}

void vector_field_multiply(VectorField *field, const double *vector, double *product) {
    array_copy(field->problem.reach, vector, field->count);
    jacobian_multiply(&field->problem.jacobian, field->problem.reach, product);
}

double *vector_field_new_state(const VectorField *field, Arena *arena) {
    return NEW_ARRAY(arena, double, field->count);
}
