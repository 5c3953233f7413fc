// Tries the model on each level of each axis, so that a misspelt path or expression is found before
// the batch and not hours into it. A number that the model refuses fails only its own scenario.
#include "kernel/evaluator.h"
#include "model/choice.h"
#include "ode/start.h"
#include "study/reader.h"
#include "study/variant.h"

#include <math.h>
#include <string.h>

// Beyond these, variants are not tried beforehand, or not kept for all threads to share.
enum { MAX_TRIED = 100, MAX_KEPT = 32, MAX_KEPT_SLOTS = 1 << 22 };

static const char *const OWN_COLUMNS[] = {"scenario", "name", "status", NULL};

typedef struct {
    Study *study;
    Arena *arena;
    Log *log, *silent;
    Choice *choices;
    bool *is_tried, *sets_initial; // for each factor
    int tried_count;
    long kept_slots;
} Survey;

static void add_columns(Survey *survey, const System *system) {
    Study *study = survey->study;
    Text name = {0};
    for (int i = 0; i < system->columns.count && !survey->arena->failed; i++) {
        text_truncate(&name, 0);
        quantity_name(system->columns.items[i].quantity, system->columns.items[i].element, &name);
        if (map_get(&study->column_index, text_string(&name)) != NONE)
            continue;
        const char *copy = arena_strdup(survey->arena, text_string(&name));
        if (copy && map_put(&study->column_index, survey->arena, copy, study->columns.count))
            (void)LIST_PUSH(survey->arena, &study->columns, copy);
    }
    survey->arena->failed |= name.failed;
    text_free(&name);
}

// Takes over the variant.
static void learn(Survey *survey, Variant *variant) {
    Study *study = survey->study;
    for (int i = 0; variant->kernel && i < study->factors.count; i++)
        survey->sets_initial[i] |=
            variant->reaches[i].has_stocks && !variant->reaches[i].has_parameters;
    if (variant->kernel) {
        add_columns(survey, variant->kernel->system);
        survey->kept_slots += variant->kernel->slot_count;
    }
    bool has_room = study->variants.count == 0 ||
                    (study->variants.count < MAX_KEPT && survey->kept_slots <= MAX_KEPT_SLOTS);
    if (!variant->kernel || !has_room || !LIST_PUSH(survey->arena, &study->variants, variant))
        variant_free(variant);
}

// True if the choices differ from the first scenario's in more than their numbers.
static bool is_new_in_kind(const Survey *survey, int count) {
    if (survey->study->variants.count == 0)
        return true;
    const Variant *first = survey->study->variants.items[0];
    bool differs = count != first->choice_count;
    for (int i = 0; i < count && !differs; i++) {
        const Choice *own = &first->choices[i], *other = &survey->choices[i];
        differs = own->factor != other->factor || isnan(own->number) != isnan(other->number) ||
                  (isnan(own->number) && strcmp(own->text.text, other->text.text) != 0);
    }
    return differs;
}

static void try_scenario(Survey *survey, int scenario, bool is_needed) {
    int count = scenario_choices(survey->study, scenario, survey->choices);
    for (int i = 0; i < count; i++) {
        is_needed |= !survey->is_tried[survey->choices[i].factor];
        survey->is_tried[survey->choices[i].factor] = true;
    }
    if ((survey->tried_count >= MAX_TRIED && !is_needed) || survey->arena->failed ||
        log_is_full(survey->log) || variant_find(survey->study, survey->choices, count))
        return;
    survey->tried_count++;
    Log *log = is_new_in_kind(survey, count) ? survey->log : survey->silent;
    Variant *variant = variant_new(survey->study, survey->choices, count, log);
    if (variant)
        learn(survey, variant);
    survey->arena->failed |= !variant;
}

static void try_scenarios(Survey *survey) {
    const Study *study = survey->study;
    try_scenario(survey, 0, true);
    for (int i = 0, stride = study->scenario_count; i < study->axes.count; i++) {
        const Axis *axis = &study->axes.items[i];
        bool is_listed = axis->kind != AXIS_RANGE && axis->kind != AXIS_SAMPLE;
        stride /= axis->level_count;
        for (int level = 1; level < axis->level_count && (is_listed || level < MAX_TRIED); level++)
            try_scenario(survey, level * stride, false);
    }
    if (study->variants.count > 0) {
        int count = scenario_choices(study, study->scenario_count - 1, survey->choices);
        Variant *last = variant_find(study, survey->choices, count)
                            ? NULL
                            : variant_new(study, survey->choices, count, survey->silent);
        if (last)
            learn(survey, last);
    }
}

// With NaN for the varied numbers, what is still wrong is wrong whatever they are.
static void check_start(Survey *survey, const Kernel *kernel) {
    Arena scratch = {0};
    Evaluator evaluator = {0};
    int count = kernel->system->inputs.count;
    double *inputs = NEW_ARRAY(&scratch, double, count);
    if (inputs && evaluator_init(&evaluator, kernel, &scratch)) {
        for (int i = 0; i < count; i++)
            inputs[i] = NAN;
        evaluator.inputs = inputs;
        start_check(&evaluator, true, survey->log);
    }
    survey->arena->failed |= scratch.failed;
    evaluator_free(&evaluator);
    arena_free(&scratch);
}

// Only if the first scenario has nothing of its own but numbers do its faults hold for all.
static void check_first(Survey *survey, const Variant *first) {
    if (isnan(first->kernel->system->run.stop)) {
        log_error(survey->log, survey->study->name.at,
                  "neither the study nor its model has a 'stop'");
        log_help(survey->log, "add a line such as 'run: {stop: 100}', or give --stop");
    }
    if (survey->tried_count == 1)
        check_start(survey, first->kernel);
}

// ---- Headings

static bool ends_with_initial(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".initial") == 0;
}

static void name_factors(Survey *survey, Map *taken) {
    for (int i = 0; i < survey->study->factors.count; i++) {
        Factor *factor = &survey->study->factors.items[i];
        const char *path = factor->path.text;
        if (survey->sets_initial[i] && !ends_with_initial(path))
            factor->heading = arena_printf(survey->arena, "%s.initial", path);
        else if (choice_find(path, OWN_COLUMNS) != NONE)
            factor->heading = arena_printf(survey->arena, "%s.value", path);
        if (factor->heading)
            map_put(taken, survey->arena, factor->heading, i);
    }
}

static bool is_taken(const Map *taken, const char *name) {
    return map_get(taken, name) != NONE || choice_find(name, OWN_COLUMNS) != NONE;
}

static void name_default_metrics(Survey *survey, const Map *taken) {
    Study *study = survey->study;
    for (int i = 0; i < study->columns.count; i++) {
        const char *name = study->columns.items[i];
        if (is_taken(taken, name))
            name = arena_printf(survey->arena, "%s.final", name);
        (void)LIST_PUSH(survey->arena, &study->metrics, name);
    }
}

static void check_metric_names(Survey *survey, const Map *taken) {
    const Overrides *overrides = &survey->study->overrides;
    for (int i = 0; i < overrides->metrics.count; i++) {
        const char *name = overrides->metrics.items[i].name;
        if (*name && !is_taken(taken, name))
            continue;
        log_error(survey->log, overrides->metrics.items[i].expr->at,
                  "a metric cannot be called '%s'", name);
        log_help(survey->log, "its column needs a name other than 'scenario', 'name', 'status' and "
                              "those of the varied paths");
    }
}

static void conclude(Survey *survey) {
    Study *study = survey->study;
    check_first(survey, study->variants.items[0]);
    for (int i = 0; i < study->variants.count; i++)
        survey->arena->failed |= !variant_place(study->variants.items[i], study, survey->log);
    Map taken = {0};
    name_factors(survey, &taken);
    check_metric_names(survey, &taken);
    if (study->overrides.metrics.count == 0)
        name_default_metrics(survey, &taken);
}

pf_status survey_study(Study *study, Arena *arena, Log *log) {
    int earlier_errors = log_error_count(log), count = study->factors.count;
    Survey survey = {.study = study,
                     .arena = arena,
                     .log = log,
                     .silent = log_new(),
                     .choices = NEW_ARRAY(arena, Choice, count),
                     .is_tried = NEW_ARRAY(arena, bool, count),
                     .sets_initial = NEW_ARRAY(arena, bool, count)};
    arena->failed |= !survey.silent;
    if (!arena->failed)
        try_scenarios(&survey);
    if (!arena->failed && study->variants.count > 0)
        conclude(&survey);
    log_free(survey.silent);
    if (arena->failed)
        return PF_ERROR_MEMORY;
    return log_error_count(log) > earlier_errors ? PF_ERROR_INPUT : PF_OK;
}
