#include "batch/pack.h"

#include "kernel/evaluator.h"
#include "study/variant.h"

#include <math.h>
#include <stdlib.h>

// A small study is cut finer, so that there is something for each thread and shard to do.
enum { LEAST_PACKS = 16 };

int pack_size(const Study *study) {
    int size = scenario_pack_size(study->variants.items[0]->kernel);
    while (size > 1 && study->scenario_count / size < LEAST_PACKS)
        size /= 2;
    return size;
}

int pack_count(const Study *study) {
    return (study->scenario_count - 1) / pack_size(study) + 1;
}

int pack_start(const Study *study, int index) {
    return index < pack_count(study) ? index * pack_size(study) : study->scenario_count;
}

// A scenario on its way through a pack.
typedef struct {
    Outcome *outcome;
    Choice *choices;
    int choice_count;
    Log *log;
    bool is_done;
} Runner;

// Those of a pack that are run together.
typedef struct {
    const Study *study;
    const Variant *variant;
    Arena *arena;
    Runner *runners[MAX_PACK_SIZE];
    ScenarioRun trials[MAX_PACK_SIZE];
    int count;
} Heat;

static double *new_blanks(Arena *arena, int count) {
    double *values = NEW_ARRAY(arena, double, count);
    for (int i = 0; values && i < count; i++)
        values[i] = NAN;
    return values;
}

static bool enter(const Study *study, int scenario, Runner *runner, Arena *arena) {
    int factors = study->factors.count;
    Outcome *outcome = runner->outcome;
    *outcome = (Outcome){.scenario = scenario,
                         .values = new_blanks(arena, factors),
                         .texts = NEW_ARRAY(arena, const char *, factors),
                         .status = PF_ERROR_INPUT,
                         .metrics = new_blanks(arena, study->metrics.count)};
    runner->choices = NEW_ARRAY(arena, Choice, factors);
    if (arena->failed || !runner->log)
        return false;
    runner->choice_count = scenario_choices(study, scenario, runner->choices);
    for (int i = 0; i < runner->choice_count; i++) {
        const Choice *choice = &runner->choices[i];
        outcome->values[choice->factor] = choice->number;
        outcome->texts[choice->factor] = isnan(choice->number) ? choice->text.text : NULL;
    }
    return true;
}

// ---- Before a heat

// NULL when memory ran out. One that failed is assembled again, for its messages.
static const Variant *variant_for(Packer *packer, const Runner *runner) {
    const Variant *shared = variant_find(packer->study, runner->choices, runner->choice_count);
    if (shared)
        return shared;
    Variant *own = packer->own;
    if (own && own->kernel && variant_fits(own, runner->choices, runner->choice_count))
        return own;
    variant_free(own);
    own = variant_new(packer->study, runner->choices, runner->choice_count, runner->log);
    if (own && own->kernel && !variant_place(own, packer->study, runner->log)) {
        variant_free(own);
        own = NULL;
    }
    return packer->own = own;
}

static void add_trial(Heat *heat, Runner *runner) {
    const System *system = heat->variant->kernel->system;
    double *inputs = NEW_ARRAY(heat->arena, double, system->inputs.count);
    if (inputs)
        variant_inputs(heat->variant, runner->choices, inputs);
    runner->is_done = true;
    heat->runners[heat->count] = runner;
    heat->trials[heat->count++] =
        (ScenarioRun){.inputs = inputs,
                      .log = runner->log,
                      .metrics = NEW_ARRAY(heat->arena, double, system->metrics.count),
                      .last_row = NEW_ARRAY(heat->arena, double, system->columns.count)};
}

// NaN unless there is one.
static double common_value(const Reach *reach, const double *values) {
    for (int i = 1; i < reach->slots.count; i++)
        if (values[reach->slots.items[i]] != values[reach->slots.items[0]])
            return NAN;
    return reach->slots.count ? values[reach->slots.items[0]] : NAN;
}

// Finds the numbers of the factors that a scenario leaves to the model or gives an expression.
static void complete_values(Heat *heat) {
    Arena scratch = {0};
    Evaluator evaluator = {0};
    bool is_ready = evaluator_init(&evaluator, heat->variant->kernel, &scratch);
    for (int k = 0; is_ready && k < heat->count; k++) {
        double *values = heat->runners[k]->outcome->values;
        evaluator.inputs = heat->trials[k].inputs;
        evaluator_start(&evaluator, NULL);
        for (int i = 0; i < heat->study->factors.count; i++)
            if (isnan(values[i]))
                values[i] = common_value(&heat->variant->reaches[i], evaluator.values);
    }
    heat->arena->failed |= !is_ready;
    evaluator_free(&evaluator);
    arena_free(&scratch);
}

static long default_step_limit(const RunSettings *run) {
    double known = run->method == METHOD_EULER ? ceil((run->stop - run->start) / run->dt) : 0;
    return PACK_DEFAULT_STEP_LIMIT + (known > 0 ? (long)known : 0);
}

// ---- After a heat

static void place_columns(const Variant *variant, const double *from, double *to) {
    for (int i = 0; i < variant->kernel->system->columns.count; i++)
        if (variant->columns[i] != NONE)
            to[variant->columns[i]] = from[i];
}

static bool has_study_columns(const Heat *heat) {
    int count = heat->variant->kernel->system->columns.count;
    for (int i = 0; i < count; i++)
        if (heat->variant->columns[i] != i)
            return false;
    return count == heat->study->columns.count;
}

// Takes over the trial's rows. NULL if there are none, or memory ran out.
static double *place_rows(const Heat *heat, const ScenarioRun *trial) {
    if (trial->row_count == 0 || has_study_columns(heat))
        return trial->rows;
    size_t width = 1 + (size_t)heat->study->columns.count;
    size_t own_width = 1 + (size_t)heat->variant->kernel->system->columns.count;
    double *rows = calloc(trial->row_count, width * sizeof *rows);
    for (long k = 0; rows && k < trial->row_count; k++) {
        for (size_t i = 0; i < width; i++)
            rows[k * width + i] = i == 0 ? trial->rows[k * own_width] : NAN;
        place_columns(heat->variant, trial->rows + k * own_width + 1, rows + k * width + 1);
    }
    heat->arena->failed |= !rows;
    free(trial->rows);
    return rows;
}

static void collect(const Heat *heat, const ScenarioRun *trial, Outcome *outcome) {
    int own_metrics = heat->study->overrides.metrics.count;
    outcome->status = trial->status;
    outcome->rows = place_rows(heat, trial);
    outcome->row_count = outcome->rows ? trial->row_count : 0;
    for (int i = 0; trial->status == PF_OK && i < own_metrics; i++)
        outcome->metrics[i] = trial->metrics[i];
    if (trial->status == PF_OK && own_metrics == 0)
        place_columns(heat->variant, trial->last_row, outcome->metrics);
}

// ---- The pack

// Runs the first runner, with as many of the others as can join it.
static void run_heat(Packer *packer, Runner *runners, int count, Arena *arena) {
    Heat heat = {.study = packer->study, .variant = variant_for(packer, runners), .arena = arena};
    arena->failed |= !heat.variant;
    if (!heat.variant || !heat.variant->kernel)
        return;
    const Kernel *kernel = heat.variant->kernel;
    for (int i = 0, room = scenario_pack_size(kernel); i < count && heat.count < room; i++)
        if (!runners[i].is_done &&
            variant_fits(heat.variant, runners[i].choices, runners[i].choice_count))
            add_trial(&heat, &runners[i]);
    if (!arena->failed && heat.variant->needs_start)
        complete_values(&heat);
    if (arena->failed)
        return;
    ScenarioSettings settings = packer->settings;
    if (settings.step_limit == 0)
        settings.step_limit = default_step_limit(&kernel->system->run);
    scenario_runs_execute(kernel, heat.trials, heat.count, settings);
    for (int i = 0; i < heat.count; i++)
        collect(&heat, &heat.trials[i], heat.runners[i]->outcome);
}

static pf_status finish(const Runner *runner, Arena *arena) {
    Outcome *outcome = runner->outcome;
    const char *messages = log_text(runner->log);
    outcome->messages = *messages ? arena_strdup(arena, messages) : "";
    if (*messages)
        log_clear(runner->log);
    if (arena->failed)
        return PF_ERROR_MEMORY;
    bool is_cut_short = outcome->status == PF_STOPPED || outcome->status == PF_ERROR_MEMORY;
    return is_cut_short ? outcome->status : PF_OK;
}

pf_status pack_run(Packer *packer, int index, Pack *pack) {
    const Study *study = packer->study;
    int first = pack_start(study, index), count = pack_start(study, index + 1) - first;
    Runner runners[MAX_PACK_SIZE];
    *pack = (Pack){0};
    if (!(pack->outcomes = NEW_ARRAY(&pack->arena, Outcome, count)))
        return PF_ERROR_MEMORY;
    pack->count = count;
    for (int i = 0; i < count; i++) {
        packer->logs[i] = packer->logs[i] ? packer->logs[i] : log_new();
        runners[i] = (Runner){.outcome = &pack->outcomes[i], .log = packer->logs[i]};
        if (!enter(study, first + i, &runners[i], &pack->arena))
            return PF_ERROR_MEMORY;
    }
    pf_status status = PF_OK;
    for (int i = 0; i < count && status == PF_OK; i++) {
        if (!runners[i].is_done)
            run_heat(packer, runners + i, count - i, &pack->arena);
        status = finish(&runners[i], &pack->arena);
    }
    return status;
}

void pack_free(Pack *pack) {
    for (int i = 0; i < pack->count; i++)
        free(pack->outcomes[i].rows);
    arena_free(&pack->arena);
    *pack = (Pack){0};
}

void packer_free(Packer *packer) {
    variant_free(packer->own);
    for (int i = 0; i < MAX_PACK_SIZE; i++)
        log_free(packer->logs[i]);
}
