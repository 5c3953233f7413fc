#include "simulate/partition/partition.h"

#include <string.h>

typedef struct {
    const System *system;
    unsigned char *is_owned;
    int *parents; // a union-find forest of the slots, in which the lowest is the root
} Joiner;

static void mark_rules(const System *system, Column column, int count, bool *is_needed) {
    for (int row = 0; row < count && !column_is_none(column); row++)
        if (system->owners[column_at(column, row)] != NONE)
            is_needed[system->owners[column_at(column, row)]] = true;
}

// The rules that flows, events and delays need.
static const bool *find_needed(const System *system, Arena *arena) {
    bool *is_needed = NEW_ARRAY(arena, bool, system->rules.count);
    for (int i = system->rules.count - 1; is_needed && i >= 0; i--) {
        const Rule *rule = &system->rules.items[i];
        is_needed[i] |= rule_defines(rule, MEMBER_FLOW) || rule->quantity->kind == MEMBER_EVENT ||
                        formula_has_delay(rule->formula);
    }
    for (int i = 0; is_needed && i < system->events.count; i++) {
        const Event *event = &system->events.items[i];
        mark_rules(system, event->when, event_row_count(event), is_needed);
        for (int k = 0; k < event->actions.count; k++)
            mark_rules(system, event->actions.items[k].value, event_row_count(event), is_needed);
    }
    for (int i = system->rules.count - 1; is_needed && i >= 0; i--) {
        const Rule *rule = &system->rules.items[i];
        if (!is_needed[i] || rule_defines(rule, MEMBER_STOCK))
            continue;
        for (int j = 0; j < rule_operand_count(rule); j++)
            mark_rules(system, rule->operands[j], rule_operand_row(rule, rule->count), is_needed);
    }
    return is_needed;
}

static int find_root(Joiner *joiner, int slot) {
    int *parents = joiner->parents;
    while (parents[slot] != slot)
        slot = parents[slot] = parents[parents[slot]];
    return slot;
}

// Joins `slot` to `joined`, which may be NONE, if it is owned. Gives one of those joined.
static int join(Joiner *joiner, int joined, int slot) {
    if (slot == NONE || !joiner->is_owned[slot])
        return joined;
    int a = find_root(joiner, slot), b = joined == NONE ? a : find_root(joiner, joined);
    return joiner->parents[a > b ? a : b] = a < b ? a : b;
}

static void join_rule(Joiner *joiner, const Rule *rule) {
    memset(joiner->is_owned + rule->first, true, (size_t)rule->count);
    for (int row = 0; row < rule->count; row++) {
        join(joiner, rule->first + row, column_at(rule->from, row));
        join(joiner, rule->first + row, column_at(rule->to, row));
        for (int j = 0; j < rule_operand_count(rule); j++)
            for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
                join(joiner, rule->first + row, column_at(rule->operands[j], k));
    }
}

// Gives one of the slots joined.
static int join_event(Joiner *joiner, EventInstance instance) {
    const Event *event = &joiner->system->events.items[instance.event];
    int joined = join(joiner, NONE, column_at(event->when, instance.element));
    for (int k = 0; k < event->actions.count; k++) {
        const Action *action = &event->actions.items[k];
        joined = join(joiner, joined, column_at(action->from, instance.element));
        joined = join(joiner, joined, column_at(action->to, instance.element));
        joined = join(joiner, joined, column_at(action->value, instance.element));
    }
    return joined == NONE ? 0 : joined;
}

static void join_all(Joiner *joiner, const bool *is_needed) {
    const System *system = joiner->system;
    for (int slot = 0; slot < system->slot_count; slot++)
        joiner->parents[slot] = slot;
    memset(joiner->is_owned, true, (size_t)system->stock_count);
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (rule_defines(rule, MEMBER_PARAMETER) && rule->quantity->is_set_by_event)
            memset(joiner->is_owned + rule->first, true, (size_t)rule->count);
        else if (is_needed[i] && !rule_defines(rule, MEMBER_STOCK) &&
                 (rule_defines(rule, MEMBER_FLOW) || formula_has_delay(rule->formula) ||
                  rule_reads(rule, joiner->is_owned)))
            join_rule(joiner, rule);
    }
    for (int i = 0; i < system->event_order.count; i++)
        join_event(joiner, system->event_order.items[i]);
}

// Gives the part of each root. A component without a stock goes to the first.
static const int *gather(Joiner *joiner, int least_stocks, SystemParts *partition, Arena *arena) {
    int *part_of = NEW_ARRAY(arena, int, joiner->system->slot_count);
    for (int stock = 0; part_of && stock < joiner->system->stock_count; stock++)
        part_of[find_root(joiner, stock)]++;
    for (int stock = 0, filled = least_stocks; part_of && stock < joiner->system->stock_count;
         stock++) {
        if (joiner->parents[stock] != stock)
            continue;
        if (filled >= least_stocks && LIST_PUSH(arena, &partition->parts, (PartMembers){0}))
            filled = 0;
        filled += part_of[stock];
        part_of[stock] = partition->parts.count - 1;
    }
    return part_of;
}

bool partition_find(SystemParts *partition, const System *system, int least_stocks, Arena *arena) {
    *partition = (SystemParts){.is_owned = NEW_ARRAY(arena, unsigned char, system->slot_count)};
    Joiner joiner = {system, partition->is_owned, NEW_ARRAY(arena, int, system->slot_count)};
    const bool *is_needed = find_needed(system, arena);
    if (arena->failed)
        return false;
    join_all(&joiner, is_needed);
    const int *part_of = gather(&joiner, least_stocks, partition, arena);
    if (arena->failed || partition->parts.count == 0)
        return !arena->failed;
    for (int slot = 0; slot < system->slot_count; slot++) {
        PartMembers *part = &partition->parts.items[part_of[find_root(&joiner, slot)]];
        if (partition->is_owned[slot])
            (void)LIST_PUSH(arena, &part->slots, slot);
    }
    for (int i = 0; i < system->event_order.count; i++) {
        int root = find_root(&joiner, join_event(&joiner, system->event_order.items[i]));
        PartMembers *part = &partition->parts.items[part_of[root]];
        (void)LIST_PUSH(arena, &part->instances, i);
    }
    return !arena->failed;
}
