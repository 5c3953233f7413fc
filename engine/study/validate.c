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
    Map tried_files;               // by a factor's path and the name of the file
    int tried_count;
    long kept_slots;
} Validator;

static void add_columns(Validator *validator, const System *system) {
    Study *study = validator->study;
    Text name = {0};
    for (int i = 0; i < system->columns.count && !validator->arena->failed; i++) {
        text_truncate(&name, 0);
        quantity_name(system->columns.items[i].quantity, system->columns.items[i].element, &name);
        if (map_get(&study->column_index, text_string(&name)) != NONE)
            continue;
        const char *copy = arena_strdup(validator->arena, text_string(&name));
        if (copy && map_put(&study->column_index, validator->arena, copy, study->columns.count))
            (void)LIST_PUSH(validator->arena, &study->columns, copy);
    }
    validator->arena->failed |= name.failed;
    text_free(&name);
}

// Takes over the variant.
static void learn(Validator *validator, Variant *variant) {
    Study *study = validator->study;
    for (int i = 0; variant->kernel && i < study->factors.count; i++)
        validator->sets_initial[i] |=
            variant->targets[i].has_stocks && !variant->targets[i].has_parameters;
    if (variant->kernel) {
        add_columns(validator, variant->kernel->system);
        validator->kept_slots += variant->kernel->slot_count;
    }
    bool has_room = study->variants.count == 0 ||
                    (study->variants.count < MAX_KEPT && validator->kept_slots <= MAX_KEPT_SLOTS);
    if (!variant->kernel || !has_room || !LIST_PUSH(validator->arena, &study->variants, variant))
        variant_free(variant);
}

// True if the choices differ from the first scenario's in more than their numbers.
static bool is_new_in_kind(const Validator *validator, int count) {
    if (validator->study->variants.count == 0)
        return true;
    const Variant *first = validator->study->variants.items[0];
    bool differs = count != first->choice_count;
    for (int i = 0; i < count && !differs; i++) {
        const Choice *own = &first->choices[i], *other = &validator->choices[i];
        differs = own->factor != other->factor || isnan(own->number) != isnan(other->number) ||
                  (isnan(own->number) && strcmp(own->text.text, other->text.text) != 0);
    }
    return differs;
}

// Every data file is read here, since the fingerprint has only those that have been.
static bool names_another_file(Validator *validator, const Choice *choice) {
    const char *path = validator->study->factors.items[choice->factor].path.text;
    if (!isnan(choice->number) || !reader_is_file_path(path))
        return false;
    Text key = {0};
    text_printf(&key, "%s=%s", path, choice->text.text);
    bool is_new = map_get(&validator->tried_files, text_string(&key)) == NONE;
    const char *kept = is_new ? text_keep(&key, validator->arena) : NULL;
    text_free(&key);
    return kept && map_put(&validator->tried_files, validator->arena, kept, 0);
}

static void try_scenario(Validator *validator, int scenario, bool is_needed) {
    int count = scenario_choices(validator->study, scenario, validator->choices);
    for (int i = 0; i < count; i++) {
        is_needed |= !validator->is_tried[validator->choices[i].factor];
        is_needed |= names_another_file(validator, &validator->choices[i]);
        validator->is_tried[validator->choices[i].factor] = true;
    }
    if ((validator->tried_count >= MAX_TRIED && !is_needed) || validator->arena->failed ||
        log_is_full(validator->log) || variant_find(validator->study, validator->choices, count))
        return;
    validator->tried_count++;
    Log *log = is_new_in_kind(validator, count) ? validator->log : validator->silent;
    Variant *variant = variant_new(validator->study, validator->choices, count, log);
    if (variant)
        learn(validator, variant);
    validator->arena->failed |= !variant;
}

static void try_scenarios(Validator *validator) {
    const Study *study = validator->study;
    try_scenario(validator, 0, true);
    for (int i = 0, stride = study->scenario_count; i < study->axes.count; i++) {
        const Axis *axis = &study->axes.items[i];
        bool is_listed = axis->kind != AXIS_RANGE && axis->kind != AXIS_SAMPLE;
        stride /= axis->level_count;
        for (int level = 1; axis->kind != AXIS_REPLICATES && level < axis->level_count &&
                            (is_listed || level < MAX_TRIED);
             level++)
            try_scenario(validator, level * stride, false);
    }
    if (study->variants.count > 0) {
        int count = scenario_choices(study, study->scenario_count - 1, validator->choices);
        Variant *last = variant_find(study, validator->choices, count)
                            ? NULL
                            : variant_new(study, validator->choices, count, validator->silent);
        if (last)
            learn(validator, last);
    }
}

// With NaN for the varied numbers, what is still wrong is wrong whatever they are.
static void check_start(Validator *validator, const Kernel *kernel) {
    Arena scratch = {0};
    Evaluator evaluator = {0};
    int count = kernel->system->inputs.count;
    double *inputs = NEW_ARRAY(&scratch, double, count);
    if (inputs && evaluator_init(&evaluator, kernel, &scratch)) {
        for (int i = 0; i < count; i++)
            inputs[i] = NAN;
        evaluator.inputs = inputs;
        start_check(&evaluator, true, validator->log);
    }
    validator->arena->failed |= scratch.failed;
    evaluator_free(&evaluator);
    arena_free(&scratch);
}

// Only if the first scenario has nothing of its own but numbers do its faults hold for all.
static void check_first(Validator *validator, const Variant *first) {
    if (isnan(first->kernel->system->run.stop)) {
        log_error(validator->log, validator->study->name.at,
                  "neither the study nor its model has a 'stop'");
        log_help(validator->log, "add a line such as 'run: {stop: 100}', or give --stop");
    }
    if (validator->tried_count == 1)
        check_start(validator, first->kernel);
}

// ---- Headings

static bool ends_with_initial(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, ".initial") == 0;
}

static void name_factors(Validator *validator, Map *taken) {
    for (int i = 0; i < validator->study->factors.count; i++) {
        Factor *factor = &validator->study->factors.items[i];
        const char *path = factor->path.text;
        if (validator->sets_initial[i] && !ends_with_initial(path))
            factor->heading = arena_printf(validator->arena, "%s.initial", path);
        else if (choice_find(path, OWN_COLUMNS) != NONE ||
                 (validator->study->replicates && strcmp(path, "replicate") == 0))
            factor->heading = arena_printf(validator->arena, "%s.value", path);
        if (factor->heading)
            map_put(taken, validator->arena, factor->heading, i);
    }
}

static bool is_taken(const Map *taken, const char *name) {
    return map_get(taken, name) != NONE || choice_find(name, OWN_COLUMNS) != NONE;
}

static void name_default_metrics(Validator *validator, const Map *taken) {
    Study *study = validator->study;
    for (int i = 0; i < study->columns.count; i++) {
        const char *name = study->columns.items[i];
        if (is_taken(taken, name))
            name = arena_printf(validator->arena, "%s.final", name);
        (void)LIST_PUSH(validator->arena, &study->metrics, name);
    }
}

static void check_metric_names(Validator *validator, const Map *taken) {
    const Overrides *overrides = &validator->study->overrides;
    for (int i = 0; i < overrides->metrics.count; i++) {
        const char *name = overrides->metrics.items[i].name;
        if (*name && !is_taken(taken, name))
            continue;
        log_error(validator->log, overrides->metrics.items[i].expr->at,
                  "a metric cannot be called '%s'", name);
        log_help(validator->log,
                 "its column needs a name other than 'scenario', 'replicate', 'name', 'status' and "
                 "those of the varied paths");
    }
}

static void check_replicates(Validator *validator) {
    const Study *study = validator->study;
    Location at = study->axes.items[study->axes.count - 1].at;
    if (study->overrides.run.replicate) {
        log_error(validator->log, study->overrides.run.replicate->at,
                  "the study has 'replicates' of its own");
        log_help(validator->log, "to repeat one of them, give --replicate to 'run'");
    }
    bool has_chance = false;
    for (int i = 0; i < study->variants.count; i++)
        has_chance |= system_has_chance(study->variants.items[i]->kernel->system);
    if (!has_chance && study->replicates > 1) {
        log_warning(validator->log, at,
                    "the model has no chance in it, so its replicates are all alike");
        log_help(validator->log,
                 "give it 'method: gillespie', a random input or an event with a 'rate'");
    }
}

static void conclude(Validator *validator) {
    Study *study = validator->study;
    check_first(validator, study->variants.items[0]);
    for (int i = 0; i < study->variants.count; i++)
        validator->arena->failed |= !variant_place(study->variants.items[i], study, validator->log);
    Map taken = {0};
    if (study->replicates) {
        check_replicates(validator);
        map_put(&taken, validator->arena, "replicate", 0);
    }
    name_factors(validator, &taken);
    check_metric_names(validator, &taken);
    if (study->overrides.metrics.count == 0)
        name_default_metrics(validator, &taken);
}

pf_status validate_study(Study *study, Arena *arena, Log *log) {
    int earlier_errors = log_error_count(log), count = study->factors.count;
    Validator validator = {.study = study,
                           .arena = arena,
                           .log = log,
                           .silent = log_new(),
                           .choices = NEW_ARRAY(arena, Choice, count),
                           .is_tried = NEW_ARRAY(arena, bool, count),
                           .sets_initial = NEW_ARRAY(arena, bool, count)};
    arena->failed |= !validator.silent;
    if (!arena->failed)
        try_scenarios(&validator);
    if (!arena->failed && study->variants.count > 0)
        conclude(&validator);
    log_free(validator.silent);
    if (arena->failed)
        return PF_ERROR_MEMORY;
    return log_error_count(log) > earlier_errors ? PF_ERROR_INPUT : PF_OK;
}
