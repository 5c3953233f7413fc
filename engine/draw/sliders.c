#include "draw/sliders.h"

#include "kernel/evaluator.h"

#include <math.h>
#include <string.h>

enum { MOST_APART = 12 }; // instances of one declaration that get a slider each
// As multiples of the value: where a slider without a `max` ends, and the farthest that one may go
// which decides the size of the model.
static const double REACH = 3, SHAPING_REACH = 10;

typedef struct {
    const System *system;
    const double *values; // for each slot, at the start
    SliderList *sliders;
    int most;
    int next_bounds;
    double fullest; // of the stocks
    Arena *arena;
} Lister;

// ---- Ranges

// The first of 1, 2, 5, 10, 20... that is not below it.
static double round_up(double size) {
    double power = pow(10, floor(log10(size))), digits = size / power * (1 - 1e-12);
    return power * (digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10);
}

// A bound is NaN if there is none. `size` stands in for a value of zero.
static void choose_range(Slider *slider, double min, double max, double size) {
    double value = slider->value, reach = round_up(REACH * (value != 0 ? fabs(value) : size));
    slider->low = isfinite(min) ? min : value < 0 || max <= 0 ? -reach : 0;
    slider->high = isfinite(max) ? max : value < 0 ? 0 : reach;
    if (slider->shapes) {
        double farthest = round_up(SHAPING_REACH * fmax(fabs(value), 1));
        slider->low = fmax(slider->low, -farthest);
        slider->high = fmin(slider->high, farthest);
    }
    double span = slider->high - slider->low;
    slider->step = span > 0 && isfinite(span) ? pow(10, floor(log10(span / 200))) : 1;
    if (slider->is_switch || (slider->shapes && value == floor(value) && span > 2))
        slider->step = 1;
}

// The tightest over the elements from `first` to `end`.
static double tightest(const Lister *lister, Column column, int first, int end,
                       double (*tighter)(double, double)) {
    double bound = NAN;
    for (int element = first; element < end && !column_is_none(column); element++)
        bound = tighter(bound, lister->values[column_at(column, element)]);
    return bound;
}

// A stock that starts empty is given the range of the fullest.
static double typical_size(const Lister *lister, const Quantity *quantity) {
    return (quantity->kind == MEMBER_STOCK && lister->fullest > 0 ? lister->fullest : 1) / REACH;
}

// ---- Traits

static bool is_derived(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    if (rule_is_aggregate(rule))
        return true;
    for (int i = 0; i < rule_operand_count(rule); i++) {
        const Rule *read = system_rule(system, column_at(rule->operands[i], slot - rule->first));
        if (read && read->element != NONE)
            return true;
    }
    return false;
}

static bool is_switch(const Member *member, double value) {
    const char *text = member->kind == MEMBER_PARAMETER && member->value ? member->value->text : "";
    return (strcmp(text, "true") == 0 || strcmp(text, "false") == 0) && (value == 0 || value == 1);
}

static bool differ(const Lister *lister, Column slots, int first, int end) {
    return tightest(lister, slots, first, end, fmin) != tightest(lister, slots, first, end, fmax);
}

static double mean(const Lister *lister, Column slots, int first, int end) {
    double sum = 0;
    for (int element = first; element < end; element++)
        sum += lister->values[column_at(slots, element)] / (end - first);
    return sum;
}

// ---- The list

static const char *path_of(const Lister *lister, const Quantity *quantity, int element) {
    Text name = {0};
    quantity_name(quantity, element, &name);
    text_append(&name, quantity->kind == MEMBER_STOCK ? ".initial" : "");
    return text_keep(&name, lister->arena);
}

static void add(Lister *lister, Slider slider) {
    if (lister->sliders->count < lister->most)
        (void)LIST_PUSH(lister->arena, lister->sliders, slider);
}

// For one element, or with NONE for them all.
static void add_slider(Lister *lister, const Quantity *quantity, int element, Bounds bounds) {
    int first = element == NONE ? 0 : element;
    int end = element == NONE ? quantity->domain->count : element + 1;
    int slot = column_at(quantity->slots, first);
    Slider slider = {.path = path_of(lister, quantity, element),
                     .doc = quantity->member->doc,
                     .is_start = quantity->kind == MEMBER_STOCK,
                     .is_derived = is_derived(lister->system, slot),
                     .is_mixed = differ(lister, quantity->slots, first, end),
                     .shapes = quantity->shapes};
    slider.unit = slider.is_start ? lister->system->units[slot] : quantity->member->unit;
    slider.value =
        slider.is_mixed ? mean(lister, quantity->slots, first, end) : lister->values[slot];
    slider.is_guess = slider.is_start && system_is_steady(lister->system, lister->values, slot);
    slider.is_switch = is_switch(quantity->member, slider.value);
    choose_range(&slider, tightest(lister, bounds.min, first, end, fmax),
                 tightest(lister, bounds.max, first, end, fmin), typical_size(lister, quantity));
    add(lister, slider);
}

// The system lists its bounds in the order of the quantities.
static Bounds take_bounds(Lister *lister, const Quantity *quantity) {
    const System *system = lister->system;
    if (lister->next_bounds < system->bounds.count &&
        system->bounds.items[lister->next_bounds].parameter == quantity)
        return system->bounds.items[lister->next_bounds++];
    return (Bounds){quantity, column_same(NONE), column_same(NONE)};
}

// A slider would put a constant in place of what a parameter follows.
static void add_quantity(Lister *lister, const Quantity *quantity) {
    int count = quantity->domain->count;
    Bounds bounds = take_bounds(lister, quantity);
    if (quantity->is_implicit || system_has_driven(lister->system, quantity))
        return;
    bool are_apart = count <= MOST_APART &&
                     (quantity->kind == MEMBER_STOCK || differ(lister, quantity->slots, 0, count));
    for (int element = 0; element < count && are_apart; element++)
        add_slider(lister, quantity, element, bounds);
    if (count > 0 && !are_apart)
        add_slider(lister, quantity, NONE, bounds);
}

static void add_stop(Lister *lister) {
    RunSettings run = lister->system->run;
    if (!(run.stop > run.start))
        return;
    Slider slider = {.path = SLIDER_STOP, .doc = "When the run ends", .value = run.stop};
    choose_range(&slider, run.start, run.start + round_up(REACH * (run.stop - run.start)), 1);
    add(lister, slider);
}

bool sliders_list(const Kernel *kernel, int most, SliderList *sliders, Arena *arena) {
    const System *system = kernel->system;
    Arena scratch = {0};
    Evaluator evaluator = {0};
    bool has_values = evaluator_init(&evaluator, kernel, &scratch);
    if (has_values) {
        evaluator_start(&evaluator, NULL);
        Lister lister = {system, evaluator.values, sliders, most, .arena = arena};
        lister.fullest = tightest(&lister, column_run(0), 0, system->stock_count, fmax);
        add_stop(&lister);
        for (int i = 0; i < system->quantities.count && sliders->count < most; i++) {
            const Quantity *quantity = system->quantities.items[i];
            if (quantity->kind == MEMBER_PARAMETER || quantity->kind == MEMBER_STOCK)
                add_quantity(&lister, quantity);
        }
    }
    evaluator_free(&evaluator);
    arena_free(&scratch);
    return has_values && !arena->failed;
}
