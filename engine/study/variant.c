#include "study/variant.h"

#include "base/pattern.h"
#include "model/definition.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ROUND_TRIP_DIGITS = 17 };

static bool is_number(const Choice *choice) {
    return !isnan(choice->number);
}

// ---- Assembling

// Inputs are applied after assignments, so a number that a later expression overrides in part must
// be an assignment too.
static bool can_be_input(Variant *variant, const Study *study, int index, const IntList *texts) {
    const Factor *factor = &study->factors.items[variant->choices[index].factor];
    if (!is_number(&variant->choices[index]) || factor->takes_words)
        return false;
    const char *stem = texts->count ? targets_pattern(factor->path.text, &variant->arena) : NULL;
    for (int i = texts->count - 1; stem && i >= 0 && texts->items[i] > index; i--) {
        const Factor *later = &study->factors.items[variant->choices[texts->items[i]].factor];
        const char *other = targets_pattern(later->path.text, &variant->arena);
        if (other && pattern_overlaps(stem, other))
            return false;
    }
    return true;
}

static Word written(const Choice *choice, Arena *arena) {
    if (!is_number(choice))
        return choice->text;
    return (Word){arena_strdup(arena, number_text_digits(choice->number, ROUND_TRIP_DIGITS).text),
                  choice->text.at};
}

static Overrides gather_overrides(Variant *variant, const Study *study) {
    Arena *arena = &variant->arena;
    Overrides overrides = study->overrides;
    overrides.assignments.capacity = overrides.assignments.count = 0;
    overrides.assignments.items = NULL;
    for (int i = 0; i < study->overrides.assignments.count; i++)
        (void)LIST_PUSH(arena, &overrides.assignments, study->overrides.assignments.items[i]);
    IntList texts = {0};
    for (int i = 0; i < variant->choice_count; i++)
        if (!is_number(&variant->choices[i]))
            (void)LIST_PUSH(arena, &texts, i);
    for (int i = 0; i < variant->choice_count; i++) {
        const Choice *choice = &variant->choices[i];
        Word path = study->factors.items[choice->factor].path;
        variant->inputs[i] =
            can_be_input(variant, study, i, &texts) ? overrides.inputs.count : NONE;
        if (variant->inputs[i] != NONE)
            (void)LIST_PUSH(arena, &overrides.inputs, ((InputSpec){path, choice->number}));
        else
            (void)LIST_PUSH(arena, &overrides.assignments,
                            ((Assignment){path, written(choice, arena)}));
    }
    return overrides;
}

// The start is not checked here: each scenario has its own, and its run checks that.
static const Kernel *compile(Variant *variant, const Study *study, Log *log) {
    Arena *arena = &variant->arena;
    Overrides overrides = gather_overrides(variant, study);
    if (arena->failed)
        return NULL;
    int earlier_errors = log_error_count(log);
    pthread_mutex_lock(study->assembling);
    const System *system = assemble(study->top, &overrides, arena, log);
    arena->failed |= study->loader->arena->failed;
    pthread_mutex_unlock(study->assembling);
    if (log_error_count(log) > earlier_errors)
        return NULL;
    const Kernel *kernel = system && !arena->failed ? kernel_compile(system, arena) : NULL;
    arena->failed |= !kernel;
    return kernel;
}

// An input's number is known, so its slots need not be.
static void find_targets(Variant *variant, const Study *study) {
    const System *system = variant->kernel->system;
    int count = study->factors.count;
    const char **paths = NEW_ARRAY(&variant->arena, const char *, count);
    variant->targets = NEW_ARRAY(&variant->arena, Targets, count);
    if (variant->arena.failed)
        return;
    for (int i = 0; i < count; i++)
        paths[i] = study->factors.items[i].takes_words ? NULL : study->factors.items[i].path.text;
    for (int i = 0; i < variant->choice_count; i++) {
        int factor = variant->choices[i].factor, input = variant->inputs[i];
        if (input == NONE)
            continue;
        paths[factor] = NULL;
        variant->targets[factor].has_stocks = system->inputs.items[input].sets_initial;
    }
    targets_find(system, paths, count, variant->targets, &variant->arena);
    for (int i = 0; i < count; i++)
        variant->needs_start |= variant->targets[i].slots.count > 0;
}

Variant *variant_new(const Study *study, const Choice *choices, int count, Log *log) {
    Variant *variant = calloc(1, sizeof *variant);
    if (!variant)
        return NULL;
    variant->choices = arena_copy(&variant->arena, choices, count, sizeof *choices);
    variant->choice_count = count;
    variant->inputs = NEW_ARRAY(&variant->arena, int, count);
    if (!variant->arena.failed && (variant->kernel = compile(variant, study, log)))
        find_targets(variant, study);
    if (!variant->arena.failed)
        return variant;
    variant_free(variant);
    return NULL;
}

void variant_free(Variant *variant) {
    if (variant)
        arena_free(&variant->arena);
    free(variant);
}

bool variant_place(Variant *variant, const Study *study, Log *log) {
    const System *system = variant->kernel->system;
    variant->columns = NEW_ARRAY(&variant->arena, int, system->columns.count);
    Text name = {0};
    bool has_warned = false;
    for (int i = 0; variant->columns && i < system->columns.count; i++) {
        text_truncate(&name, 0);
        quantity_name(system->columns.items[i].quantity, system->columns.items[i].element, &name);
        variant->columns[i] = map_get(&study->column_index, text_string(&name));
        if (variant->columns[i] != NONE || has_warned)
            continue;
        log_warning(log, study->name.at, "'%s' is only in some scenarios, and has no column",
                    text_string(&name));
        log_help(log, "put the scenario with the largest model first or last");
        has_warned = true;
    }
    bool is_placed = variant->columns && !name.failed;
    text_free(&name);
    return is_placed;
}

// ---- Sharing

static bool is_free(const Variant *variant, int index) {
    int input = variant->inputs[index];
    return variant->kernel && input != NONE && !variant->kernel->system->inputs.items[input].shapes;
}

bool variant_fits(const Variant *variant, const Choice *choices, int count) {
    if (count != variant->choice_count)
        return false;
    for (int i = 0; i < count; i++) {
        const Choice *own = &variant->choices[i], *other = &choices[i];
        if (own->factor != other->factor || is_number(own) != is_number(other))
            return false;
        if (is_number(own) ? own->number != other->number && !is_free(variant, i)
                           : strcmp(own->text.text, other->text.text) != 0)
            return false;
    }
    return true;
}

const Variant *variant_find(const Study *study, const Choice *choices, int count) {
    for (int i = 0; i < study->variants.count; i++)
        if (variant_fits(study->variants.items[i], choices, count))
            return study->variants.items[i];
    return NULL;
}

static bool is_in_word(Location at, Location start, size_t length) {
    return at.source && at.source == start.source && at.offset >= start.offset &&
           (size_t)(at.offset - start.offset) < length;
}

// An input stands where its path is first written. Only among named scenarios is that another's.
Location variant_relocate(const Variant *variant, const Study *study, const Choice *choices,
                          Location at) {
    for (int i = 0; i < variant->choice_count; i++) {
        const Choice *own = &variant->choices[i];
        const Factor *factor = &study->factors.items[own->factor];
        Location other = choices[i].text.at;
        if (is_in_word(at, own->text.at, is_number(own) ? 1 : strlen(own->text.text)))
            return (Location){other.source, other.offset + at.offset - own->text.at.offset};
        if (study->axes.items[factor->axis].kind == AXIS_NAMED &&
            is_in_word(at, factor->path.at, 1))
            return other;
    }
    return at;
}

void variant_inputs(const Variant *variant, const Choice *choices, double *inputs) {
    for (int i = 0; i < variant->choice_count; i++)
        if (variant->inputs[i] != NONE)
            inputs[variant->inputs[i]] = choices[i].number;
}
