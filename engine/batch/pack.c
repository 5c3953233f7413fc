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
    const Study *study;
    const Variant *variant; // while it runs
    bool is_done;
} PackEntry;

// Those of a pack that are run together.
typedef struct {
    const Study *study;
    const Variant *variant;
    Arena *arena;
    PackEntry *entries[MAX_PACK_SIZE];
    ScenarioRun runs[MAX_PACK_SIZE];
    int count;
} RunGroup;

static double *new_blanks(Arena *arena, int count) {
    double *values = NEW_ARRAY(arena, double, count);
    for (int i = 0; values && i < count; i++)
        values[i] = NAN;
    return values;
}

static bool enter(const Study *study, int scenario, PackEntry *entry, Arena *arena) {
    int factors = study->factors.count;
    Outcome *outcome = entry->outcome;
    *outcome = (Outcome){.scenario = scenario,
                         .values = new_blanks(arena, factors),
                         .texts = NEW_ARRAY(arena, const char *, factors),
                         .status = PF_ERROR_INPUT,
                         .metrics = new_blanks(arena, study->metrics.count)};
    entry->choices = NEW_ARRAY(arena, Choice, factors);
    if (arena->failed || !entry->log)
        return false;
    entry->choice_count = scenario_choices(study, scenario, entry->choices);
    for (int i = 0; i < entry->choice_count; i++) {
        const Choice *choice = &entry->choices[i];
        outcome->values[choice->factor] = choice->number;
        outcome->texts[choice->factor] = isnan(choice->number) ? choice->text.text : NULL;
    }
    return true;
}

// ---- Before a group

// NULL when memory ran out. One that failed is assembled again, for its messages.
static const Variant *variant_for(PackWorkspace *workspace, const PackEntry *entry) {
    const Variant *shared = variant_find(workspace->study, entry->choices, entry->choice_count);
    if (shared)
        return shared;
    Variant *own = workspace->own;
    if (own && own->kernel && variant_fits(own, entry->choices, entry->choice_count))
        return own;
    if (own)
        lane_cache_clear(&workspace->lanes);
    variant_free(own);
    own = variant_new(workspace->study, entry->choices, entry->choice_count, entry->log);
    if (own && own->kernel && !variant_place(own, workspace->study, entry->log)) {
        variant_free(own);
        own = NULL;
    }
    return workspace->own = own;
}

static Location own_place(const void *context, Location at) {
    const PackEntry *entry = context;
    return variant_relocate(entry->variant, entry->study, entry->choices, at);
}

static void add_run(RunGroup *group, PackEntry *entry) {
    const System *system = group->variant->kernel->system;
    double *inputs = NEW_ARRAY(group->arena, double, system->inputs.count);
    if (inputs)
        variant_inputs(group->variant, entry->choices, inputs);
    entry->is_done = true;
    entry->study = group->study;
    entry->variant = group->variant;
    log_relocate(entry->log, own_place, entry);
    group->entries[group->count] = entry;
    group->runs[group->count++] =
        (ScenarioRun){.inputs = inputs,
                      .replicate = scenario_replicate(group->study, entry->outcome->scenario),
                      .log = entry->log,
                      .metrics = NEW_ARRAY(group->arena, double, system->metrics.count),
                      .last_row = NEW_ARRAY(group->arena, double, system->columns.count)};
}

// NaN unless there is one. What is driven has none, and its start would not tell scenarios apart.
static double common_value(const System *system, const Targets *own, const double *values) {
    for (int i = 0; i < own->slots.count; i++)
        if (values[own->slots.items[i]] != values[own->slots.items[0]] ||
            system_is_driven(system, own->slots.items[i]))
            return NAN;
    return own->slots.count ? values[own->slots.items[0]] : NAN;
}

// Finds the numbers of the factors that a scenario leaves to the model or gives an expression.
static void complete_values(RunGroup *group) {
    Arena scratch = {0};
    Evaluator evaluator = {0};
    bool is_ready = evaluator_init(&evaluator, group->variant->kernel, &scratch);
    for (int k = 0; is_ready && k < group->count; k++) {
        double *values = group->entries[k]->outcome->values;
        evaluator.inputs = group->runs[k].inputs;
        evaluator_start(&evaluator, NULL);
        for (int i = 0; i < group->study->factors.count; i++)
            if (isnan(values[i]))
                values[i] = common_value(group->variant->kernel->system,
                                         &group->variant->targets[i], evaluator.values);
    }
    group->arena->failed |= !is_ready;
    evaluator_free(&evaluator);
    arena_free(&scratch);
}

// ---- After a group

static void place_columns(const Variant *variant, const double *from, double *to) {
    for (int i = 0; i < variant->kernel->system->columns.count; i++)
        if (variant->columns[i] != NONE)
            to[variant->columns[i]] = from[i];
}

static bool has_study_columns(const RunGroup *group) {
    int count = group->variant->kernel->system->columns.count;
    for (int i = 0; i < count; i++)
        if (group->variant->columns[i] != i)
            return false;
    return count == group->study->columns.count;
}

// Takes over the run's rows. NULL if there are none, or memory ran out.
static double *place_rows(const RunGroup *group, const ScenarioRun *run) {
    if (run->row_count == 0 || has_study_columns(group))
        return run->rows;
    size_t width = 1 + (size_t)group->study->columns.count;
    size_t own_width = 1 + (size_t)group->variant->kernel->system->columns.count;
    double *rows = calloc(run->row_count, width * sizeof *rows);
    for (long k = 0; rows && k < run->row_count; k++) {
        for (size_t i = 0; i < width; i++)
            rows[k * width + i] = i == 0 ? run->rows[k * own_width] : NAN;
        place_columns(group->variant, run->rows + k * own_width + 1, rows + k * width + 1);
    }
    group->arena->failed |= !rows;
    free(run->rows);
    return rows;
}

static void collect(const RunGroup *group, const ScenarioRun *run, Outcome *outcome) {
    int own_metrics = group->study->overrides.metrics.count;
    outcome->status = run->status;
    outcome->rows = place_rows(group, run);
    outcome->row_count = outcome->rows ? run->row_count : 0;
    for (int i = 0; run->status == PF_OK && i < own_metrics; i++)
        outcome->metrics[i] = run->metrics[i];
    if (run->status == PF_OK && own_metrics == 0)
        place_columns(group->variant, run->last_row, outcome->metrics);
}

// ---- The pack

// Runs the first entry, with as many of the others as can join it.
static void run_group(PackWorkspace *workspace, PackEntry *entries, int count, Arena *arena) {
    RunGroup group = {
        .study = workspace->study, .variant = variant_for(workspace, entries), .arena = arena};
    arena->failed |= !group.variant;
    if (!group.variant || !group.variant->kernel)
        return;
    const Kernel *kernel = group.variant->kernel;
    for (int i = 0, room = scenario_pack_size(kernel); i < count && group.count < room; i++)
        if (!entries[i].is_done &&
            variant_fits(group.variant, entries[i].choices, entries[i].choice_count))
            add_run(&group, &entries[i]);
    if (!arena->failed && group.variant->needs_start)
        complete_values(&group);
    if (arena->failed)
        return;
    ScenarioSettings settings = workspace->settings;
    scenario_runs_execute(kernel, group.runs, group.count, settings, &workspace->lanes);
    for (int i = 0; i < group.count; i++)
        collect(&group, &group.runs[i], group.entries[i]->outcome);
}

static pf_status finish(const PackEntry *entry, Arena *arena) {
    Outcome *outcome = entry->outcome;
    log_relocate(entry->log, NULL, NULL);
    const char *messages = log_text(entry->log);
    outcome->messages = *messages ? arena_strdup(arena, messages) : "";
    if (*messages)
        log_clear(entry->log);
    if (arena->failed)
        return PF_ERROR_MEMORY;
    bool is_cut_short = outcome->status == PF_STOPPED || outcome->status == PF_ERROR_MEMORY;
    return is_cut_short ? outcome->status : PF_OK;
}

pf_status pack_run(PackWorkspace *workspace, int index, Pack *pack) {
    const Study *study = workspace->study;
    int first = pack_start(study, index), count = pack_start(study, index + 1) - first;
    PackEntry entries[MAX_PACK_SIZE];
    *pack = (Pack){0};
    if (!(pack->outcomes = NEW_ARRAY(&pack->arena, Outcome, count)))
        return PF_ERROR_MEMORY;
    pack->count = count;
    for (int i = 0; i < count; i++) {
        workspace->logs[i] = workspace->logs[i] ? workspace->logs[i] : log_new();
        entries[i] = (PackEntry){.outcome = &pack->outcomes[i], .log = workspace->logs[i]};
        if (!enter(study, first + i, &entries[i], &pack->arena))
            return PF_ERROR_MEMORY;
    }
    pf_status status = PF_OK;
    for (int i = 0; i < count && status == PF_OK; i++) {
        if (!entries[i].is_done)
            run_group(workspace, entries + i, count - i, &pack->arena);
        status = finish(&entries[i], &pack->arena);
    }
    return status;
}

void pack_free(Pack *pack) {
    for (int i = 0; i < pack->count; i++)
        free(pack->outcomes[i].rows);
    arena_free(&pack->arena);
    *pack = (Pack){0};
}

void pack_workspace_free(PackWorkspace *workspace) {
    lane_cache_clear(&workspace->lanes);
    variant_free(workspace->own);
    for (int i = 0; i < MAX_PACK_SIZE; i++)
        log_free(workspace->logs[i]);
}
