#include "analyse/vector_field.h"

#include "analyse/applies.h"
#include "ode/start.h"
#include "steady/steady.h"

#include <math.h>

// Shares of a range at which nothing special is likely to happen.
static const double GENERIC = 0.41421356237, OTHER_GENERIC = 0.73205080757;
static const double ROUNDING = 1e-12, SAME_WEIGHT = 1e-9; // relative errors: of a step, of a weight

static double *last_input(VectorField *field) {
    return &field->inputs[field->system->inputs.count - 1];
}

static bool allocate(VectorField *field, AnalysisContext analysis) {
    const System *system = analysis.kernel->system;
    *field =
        (VectorField){.analysis = analysis,
                      .evaluator = &field->dynamics.evaluator,
                      .system = system,
                      .count = system->stock_count,
                      .dt = method_is(system->run.method, TRAIT_DISCRETE) ? system->run.dt : 0};
    field->inputs = NEW_ARRAY(&field->arena, double, system->inputs.count);
    field->rates = vector_field_new_state(field, &field->arena);
    if (field->arena.failed ||
        !dynamics_init(&field->dynamics, analysis.kernel, false, &field->arena))
        return false;
    if (analysis.inputs) {
        array_copy(field->inputs, analysis.inputs, system->inputs.count);
        field->evaluator->inputs = field->inputs;
    }
    return problem_workspace_init(&field->workspace, field->evaluator, &field->arena);
}

// Finds what the rates depend on. An input that is NaN meanwhile stands for any value.
static pf_status find_structure(VectorField *field, const char *name) {
    Evaluator *evaluator = field->evaluator;
    evaluator_start(evaluator, NULL);
    evaluator_run(evaluator, &evaluator->kernel->run, (Pass){.needed_by = NEEDED_BY_RATES});
    pf_status status = applies_check(evaluator, name, field->analysis.log);
    if (status == PF_OK && !group_whole(&field->group, evaluator, &field->arena))
        return PF_ERROR_MEMORY;
    return status;
}

static pf_status start(VectorField *field) {
    Evaluator *evaluator = field->evaluator;
    Arena *arena = &field->arena;
    if (!start_check(evaluator, false, field->analysis.log))
        return PF_ERROR_INPUT;
    pf_status status = steady_start(evaluator, field->analysis.log);
    if (status != PF_OK)
        return status;
    bool is_ready =
        problem_init(&field->problem, &field->workspace, &field->group, evaluator->values, arena) &&
        conservation_find(&field->laws, &field->problem, arena) &&
        newton_init(&field->newton, &field->problem, &field->laws, arena);
    return is_ready ? PF_OK : PF_ERROR_MEMORY;
}

pf_status vector_field_init(VectorField *field, AnalysisContext analysis, const char *name) {
    pf_status status = allocate(field, analysis) ? find_structure(field, name) : PF_ERROR_MEMORY;
    return status == PF_OK ? start(field) : status;
}

void vector_field_free(VectorField *field) {
    newton_free(&field->newton);
    dynamics_free(&field->dynamics);
    arena_free(&field->arena);
}

// Only between laws of the same members. True if a weight has changed.
static bool copy_weights(ConservationLaw *to, const ConservationLaw *from) {
    bool is_alike = to->terms.count == from->terms.count, has_changed = false;
    for (int k = 0; is_alike && k < to->terms.count; k++)
        is_alike = to->terms.items[k].member == from->terms.items[k].member;
    for (int k = 0; is_alike && k < to->terms.count; k++) {
        double *weight = &to->terms.items[k].weight;
        has_changed |= fabs(*weight / from->terms.items[k].weight - 1) > SAME_WEIGHT;
        *weight = from->terms.items[k].weight;
    }
    return has_changed;
}

// A yield or an efficiency is both a parameter and a weight. True if any weight has changed.
static bool update_weights(VectorField *field) {
    Arena arena = {0};
    ConservationLaws found;
    bool has_changed = false;
    if (conservation_find(&found, &field->problem, &arena) && found.count == field->laws.count)
        for (int t = 0; t < found.count; t++)
            has_changed |= copy_weights(&field->laws.items[t], &found.items[t]);
    arena_free_scratch(&arena, &field->arena);
    return has_changed;
}

// Where there is no steady start the guesses stand in for it.
static void start_quietly(VectorField *field) {
    Log *log = log_new();
    pf_status status = log ? steady_start(field->evaluator, log) : PF_ERROR_MEMORY;
    field->arena.failed |= status == PF_ERROR_MEMORY;
    if (status != PF_OK)
        evaluator_start(field->evaluator, NULL);
    log_free(log);
}

void vector_field_vary(VectorField *field, double value) {
    *last_input(field) = value;
    evaluator_start(field->evaluator, NULL);
    if (field->laws.count > 0 || field->dt > 0)
        start_quietly(field);
    array_copy(field->problem.guess, field->evaluator->values, field->count);
    if (field->weights_vary)
        update_weights(field);
    conservation_take_values(&field->laws, field->problem.guess);
}

static bool check_at(VectorField *field, double value) {
    *last_input(field) = value;
    return start_check(field->evaluator, false, field->analysis.log);
}

pf_status vector_field_init_varied(VectorField *field, AnalysisContext analysis, const char *name,
                                   double from, double to) {
    if (!allocate(field, analysis))
        return PF_ERROR_MEMORY;
    field->evaluator->inputs = field->inputs;
    if (!check_at(field, from) || !check_at(field, to))
        return PF_ERROR_INPUT;
    *last_input(field) = NAN;
    pf_status status = find_structure(field, name);
    *last_input(field) = from + GENERIC * (to - from);
    if (status != PF_OK || (status = start(field)) != PF_OK)
        return status;
    vector_field_vary(field, from + OTHER_GENERIC * (to - from));
    field->weights_vary = field->laws.count > 0 && update_weights(field);
    return field->arena.failed ? PF_ERROR_MEMORY : PF_OK;
}

int vector_field_step(VectorField *field, double *state) {
    dynamics_step_rates(&field->dynamics, field->system->run.start, state, field->rates);
    for (int i = 0; i < field->count; i++) {
        double next = state[i] + field->dt * field->rates[i];
        double noise = ROUNDING * fmax(state[i], field->problem.typical[i]);
        if (!isfinite(next) || (field->system->negative[i] == NEGATIVE_ERROR && next < -noise))
            return i;
        state[i] = fmax(next, field->analysis.kernel->lowest[i]);
    }
    return NONE;
}

double *vector_field_new_state(const VectorField *field, Arena *arena) {
    return NEW_ARRAY(arena, double, field->count);
}
