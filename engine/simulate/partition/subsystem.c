#include "simulate/partition/subsystem.h"

#include <stdlib.h>

typedef struct {
    WholeSystem whole;
    System *part;
    Arena *arena, scratch;
    IntList slots; // for each of the part's, the whole's
} Extractor;

// Something of the whole, and what it is sorted by.
typedef struct {
    int key, index;
} Keyed;

static int compare_keyed(const void *left, const void *right) {
    const Keyed *a = left, *b = right;
    return a->key != b->key ? a->key - b->key : a->index - b->index;
}

// The part's slot for one of the whole's, which it takes in if need be.
static int take(Extractor *extractor, int slot) {
    int *renumbered = extractor->whole.renumbered;
    if (slot != NONE && renumbered[slot] == NONE &&
        LIST_PUSH(&extractor->scratch, &extractor->slots, slot))
        renumbered[slot] = extractor->slots.count - 1;
    return slot == NONE ? NONE : renumbered[slot];
}

// `rows` may be NULL for the first `count`.
static Column take_column(Extractor *extractor, Column column, const int *rows, int count) {
    if (column_is_uniform(column))
        return column_same(take(extractor, column.first));
    int *slots = NEW_ARRAY(&extractor->scratch, int, count);
    for (int i = 0; slots && i < count; i++)
        slots[i] = take(extractor, column_at(column, rows ? rows[i] : i));
    return column_pack(slots, slots ? count : 0, extractor->arena);
}

static void take_columns(Extractor *extractor, Event *event) {
    const int *rows = event->elements.items;
    int count = event->elements.count;
    Arena *arena = extractor->arena;
    event->at.items = arena_copy(arena, event->at.items, (size_t)event->at.count, sizeof(Column));
    event->actions.items =
        arena_copy(arena, event->actions.items, (size_t)event->actions.count, sizeof(Action));
    if (arena->failed)
        return;
    event->every = take_column(extractor, event->every, rows, count);
    event->until = take_column(extractor, event->until, rows, count);
    event->when = take_column(extractor, event->when, rows, count);
    for (int k = 0; k < event->at.count; k++)
        event->at.items[k] = take_column(extractor, event->at.items[k], rows, count);
    for (Action *action = event->actions.items;
         action < event->actions.items + event->actions.count; action++) {
        action->from = take_column(extractor, action->from, rows, count);
        action->to = take_column(extractor, action->to, rows, count);
        action->value = take_column(extractor, action->value, rows, count);
    }
}

static void take_events(Extractor *extractor, const IntList *instances) {
    const System *whole = extractor->whole.system;
    System *part = extractor->part;
    Arena *arena = extractor->arena;
    Map places = {0};
    for (int i = 0; i < instances->count && !arena->failed; i++) {
        const EventInstance *instance = &whole->event_order.items[instances->items[i]];
        int place = map_get_bytes(&places, &instance->event, sizeof(int));
        if (place == NONE) {
            place = part->events.count;
            map_put_bytes(&places, &extractor->scratch, &instance->event, sizeof(int), place);
            if (!LIST_PUSH(arena, &part->events, whole->events.items[instance->event]))
                return;
        }
        IntList *elements = &part->events.items[place].elements;
        (void)LIST_PUSH(arena, &part->event_order, ((EventInstance){place, elements->count}));
        (void)LIST_PUSH(arena, elements, instance->element);
    }
    for (int i = 0; i < part->events.count; i++)
        take_columns(extractor, &part->events.items[i]);
}

static bool is_computed(const Rule *rule) {
    return rule && !rule_defines(rule, MEMBER_STOCK) &&
           (rule->varies & VARIES_IN_RUN || rule_defines(rule, MEMBER_FLOW));
}

// One operand at a time, so that neighbouring rows read neighbouring slots.
static void take_what_is_read(Extractor *extractor) {
    const System *whole = extractor->whole.system;
    for (int i = 0, end; i < extractor->slots.count; i = end) {
        int first = extractor->slots.items[i];
        const Rule *rule = system_rule(whole, first);
        end = i + 1;
        if (!is_computed(rule))
            continue;
        while (end < extractor->slots.count && first + end - i < rule->first + rule->count &&
               extractor->slots.items[end] == first + end - i)
            end++;
        int row = first - rule->first, past = rule_operand_row(rule, row + end - i);
        for (int j = 0; j < rule_operand_count(rule); j++)
            for (int k = rule_operand_row(rule, row); k < past; k++)
                take(extractor, column_at(rule->operands[j], k));
    }
}

static void take_operands(Extractor *extractor, const Rule *whole, int row, Rule *rule) {
    int begin = rule_operand_row(whole, row), end = rule_operand_row(whole, row + rule->count);
    Column *operands = NEW_ARRAY(extractor->arena, Column, rule_operand_count(whole));
    for (int j = 0; operands && j < rule_operand_count(whole); j++)
        operands[j] =
            take_column(extractor, column_from(whole->operands[j], begin), NULL, end - begin);
    rule->operands = operands;
    rule->from = take_column(extractor, column_from(whole->from, row), NULL, rule->count);
    rule->to = take_column(extractor, column_from(whole->to, row), NULL, rule->count);
    int *offsets = whole->offsets ? NEW_ARRAY(extractor->arena, int, rule->count + 1) : NULL;
    for (int i = 0; offsets && i <= rule->count; i++)
        offsets[i] = whole->offsets[row + i] - begin;
    rule->offsets = offsets;
    rule->data = whole->data ? whole->data + row : NULL;
}

// Adds the rule for a run of the part's slots, which is a run in the whole too.
static void add_rule(Extractor *extractor, int first, int count) {
    int slot = extractor->slots.items[first];
    const Rule *whole = system_rule(extractor->whole.system, slot);
    int row = slot - whole->first;
    Rule rule = *whole;
    rule.first = first;
    rule.count = count;
    rule.element = whole->element == NONE ? NONE : whole->element + row;
    if (is_computed(whole)) {
        take_operands(extractor, whole, row, &rule);
    } else {
        rule.kind = RULE_DATA;
        rule.formula = (Formula){0};
        rule.data = arena_copy(extractor->arena, extractor->whole.values + slot, (size_t)count,
                               sizeof(double));
    }
    (void)LIST_PUSH(extractor->arena, &extractor->part->rules, rule);
}

static void add_rules(Extractor *extractor) {
    const System *whole = extractor->whole.system;
    System *part = extractor->part;
    const int *slots = extractor->slots.items;
    int count = part->slot_count, *owners = NEW_ARRAY(extractor->arena, int, count);
    Keyed *order = NEW_ARRAY(&extractor->scratch, Keyed, count);
    if (!order || !owners)
        return;
    for (int i = 0; i < count; i++)
        order[i] = (Keyed){whole->owners[slots[i]], i};
    qsort(order, (size_t)count, sizeof *order, compare_keyed);
    for (int i = 0, run; i < count; i += run) {
        int first = order[i].index;
        for (run = 0;
             i + run < count && order[i + run].key == order[i].key &&
             order[i + run].index == first + run && slots[first + run] == slots[first] + run;
             run++)
            owners[first + run] = order[i].key == NONE ? NONE : part->rules.count;
        if (order[i].key != NONE)
            add_rule(extractor, first, run);
    }
    part->owners = owners;
}

static void describe_slots(Extractor *extractor) {
    const System *whole = extractor->whole.system;
    System *part = extractor->part;
    Arena *arena = extractor->arena;
    unsigned char *varies = NEW_ARRAY(arena, unsigned char, part->slot_count);
    unsigned char *negative = NEW_ARRAY(arena, unsigned char, part->slot_count);
    for (int i = 0; !arena->failed && i < part->slot_count; i++) {
        int slot = extractor->slots.items[i];
        varies[i] = whole->varies[slot];
        if (slot < whole->stock_count)
            negative[part->stock_count++] = whole->negative[slot];
        else if (slot < whole->stock_count + whole->flow_count)
            part->flow_count++;
        else if (whole->owners[slot] == NONE && slot != whole->time_slot)
            (void)LIST_PUSH(arena, &part->inputs,
                            ((Input){.slot = i, .value = extractor->whole.values[slot]}));
    }
    part->varies = varies;
    part->negative = negative;
}

const System *subsystem_new(WholeSystem whole, const PartMembers *members, Arena *arena) {
    System *part = NEW(arena, System);
    if (!part)
        return NULL;
    *part = (System){.top = whole.system->top, .run = whole.system->run};
    part->lookups.items = whole.system->lookups.items;
    part->lookups.count = whole.system->lookups.count;
    Extractor extractor = {whole, part, .arena = arena};
    for (int i = 0; i < members->slots.count; i++)
        take(&extractor, members->slots.items[i]);
    part->time_slot = take(&extractor, whole.system->time_slot);
    part->initializing_slot = take(&extractor, whole.system->initializing_slot);
    part->missing_slot = take(&extractor, whole.system->missing_slot);
    take_events(&extractor, &members->instances);
    take_what_is_read(&extractor);
    part->slot_count = extractor.slots.count;
    describe_slots(&extractor);
    if (!arena->failed && !extractor.scratch.failed)
        add_rules(&extractor);
    for (int i = 0; i < extractor.slots.count; i++)
        whole.renumbered[extractor.slots.items[i]] = NONE;
    arena_free_scratch(&extractor.scratch, arena);
    return arena->failed ? NULL : part;
}
