// Sorts the rules so that each comes after what it reads, and finds what each one varies with.
//
// Rules that depend on each other need not be a cycle: total[a] may read total[a - 1]. So such
// rules are first split into their rows, and only what is still circular then is an error.
#include "assemble/assembler.h"
#include "base/graph.h"

#include <string.h>

enum { CYCLE_NAMES_SHOWN = 20 };

typedef struct {
    Assembler *assembler;
    int *owners;
    Arena scratch;
    Graph graph;
    GraphOrder sorted;
} Sorter;

// Each copy doubles what is filled.
static void fill(int *items, int value, int count) {
    if (count > 0)
        items[0] = value;
    for (int done = 1; done < count; done *= 2)
        memcpy(items + done, items,
               (size_t)(count - done < done ? count - done : done) * sizeof value);
}

static void find_owners(const System *system, int *owners) {
    fill(owners, NONE, system->slot_count);
    for (int i = 0; i < system->rules.count; i++)
        fill(owners + system->rules.items[i].first, i, system->rules.items[i].count);
}

static bool sort(Sorter *sorter) {
    const System *system = sorter->assembler->system;
    int count = system->rules.count;
    int *starts = NEW_ARRAY(&sorter->scratch, int, count + 1);
    int *seen = NEW_ARRAY(&sorter->scratch, int, count);
    IntList inputs = {0};
    find_owners(system, sorter->owners);
    for (int i = 0; i < count && !sorter->scratch.failed; i++) {
        rule_list_inputs(&system->rules.items[i], sorter->owners, seen, i + 1, &inputs,
                         &sorter->scratch);
        starts[i + 1] = inputs.count;
    }
    sorter->graph = (Graph){count, starts, inputs.items};
    return !sorter->scratch.failed && graph_sort(sorter->graph, &sorter->sorted, &sorter->scratch);
}

static int next_on_cycle(const Sorter *sorter, int rule) {
    return graph_next_on_cycle(sorter->graph, sorter->sorted, rule);
}

static Rule single_row(Rule rule, int row, Arena *arena) {
    rule.first += row;
    rule.count = 1;
    rule.element += rule.element == NONE ? 0 : row;
    rule.from = column_same(column_at(rule.from, row));
    rule.to = column_same(column_at(rule.to, row));
    if (rule_is_aggregate(&rule)) {
        rule.offsets += row;
        return rule;
    }
    Column *operands = NEW_ARRAY(arena, Column, rule.formula.operand_count);
    for (int j = 0; operands && j < rule.formula.operand_count; j++)
        operands[j] = column_same(column_at(rule.operands[j], row));
    rule.operands = operands;
    return rule;
}

// True if any rule was split.
static bool split_circular_rules(Sorter *sorter) {
    System *system = sorter->assembler->system;
    Arena *arena = sorter->assembler->arena;
    for (int i = 0; i < sorter->graph.count; i++) {
        Rule whole = system->rules.items[i];
        if (whole.count == 1 || next_on_cycle(sorter, i) == NONE)
            continue;
        system->rules.items[i] = single_row(whole, 0, arena);
        for (int row = 1; row < whole.count && !arena->failed; row++) {
            Rule part = single_row(whole, row, arena);
            (void)LIST_PUSH(arena, &system->rules, part);
        }
    }
    return system->rules.count > sorter->graph.count;
}

// Following the edges from anywhere in a component must come round. Gives a named rule on that
// cycle, if it has one.
static int find_cycle(const Sorter *sorter, int rule, bool *was_passed) {
    for (; !was_passed[rule]; rule = next_on_cycle(sorter, rule))
        was_passed[rule] = true;
    int start = rule;
    while (sorter->assembler->system->rules.items[rule].element == NONE &&
           (rule = next_on_cycle(sorter, rule)) != start)
        continue;
    return rule;
}

static void report_cycle(const Sorter *sorter, int start) {
    const System *system = sorter->assembler->system;
    const Rule *rules = system->rules.items;
    Word name = rules[start].quantity->member->name;
    if (!assembler_error(sorter->assembler, name.at, "'%s' depends on itself", name.text))
        return;
    Text cycle = {0};
    int rule = start, shown = 0;
    do {
        if (rules[rule].element != NONE && shown++ < CYCLE_NAMES_SHOWN) {
            system_slot_name(system, rules[rule].first, &cycle);
            text_append(&cycle, shown < CYCLE_NAMES_SHOWN ? " -> " : " -> ... -> ");
        }
        rule = next_on_cycle(sorter, rule);
    } while (rule != start);
    system_slot_name(system, rules[start].first, &cycle);
    log_help(sorter->assembler->log, "the cycle is %s", text_string(&cycle));
    log_help(sorter->assembler->log,
             "one of these needs a value that does not come from the others");
    text_free(&cycle);
}

// Rules on a cycle are left out, so their slots stay NaN.
static void keep_in_order(Sorter *sorter) {
    System *system = sorter->assembler->system;
    int count = system->rules.count, kept = 0;
    Rule *ordered = NEW_ARRAY(&sorter->scratch, Rule, count);
    bool *was_passed = NEW_ARRAY(&sorter->scratch, bool, count);
    if (!ordered || !was_passed)
        return;
    for (int i = 0; i < count; i++) {
        int rule = sorter->sorted.order[i];
        if (next_on_cycle(sorter, rule) == NONE)
            ordered[kept++] = system->rules.items[rule];
        else if (sorter->sorted.component[rule] == rule)
            report_cycle(sorter, find_cycle(sorter, rule, was_passed));
    }
    for (int i = 0; i < kept; i++)
        system->rules.items[i] = ordered[i];
    system->rules.count = kept;
    find_owners(system, sorter->owners);
}

// Every flow counts as varying, since a stock that runs empty can throttle it.
static void find_variation(System *system, unsigned char *varies) {
    memset(varies, VARIES_STATE, (size_t)system->stock_count + (size_t)system->flow_count);
    varies[system->time_slot] = VARIES_TIME;
    varies[system->initializing_slot] = VARIES_PHASE;
    memset(varies + system->chance.draw_slot, VARIES_AT_EVENTS, (size_t)system->chance.draw_count);
    for (int i = 0; i < system->rules.count; i++) {
        Rule *rule = &system->rules.items[i];
        rule->varies = rule_reads(rule, varies) | varies[rule->first];
        // A delay carries the past along, as a stock does.
        if (rule->varies & VARIES_IN_RUN && formula_has_delay(rule->formula))
            rule->varies |= VARIES_STATE;
        bool is_set = rule_defines(rule, MEMBER_PARAMETER) && rule->quantity->is_set_by_event;
        if (!rule_defines(rule, MEMBER_STOCK))
            memset(varies + rule->first, (int)rule->varies | (is_set ? VARIES_AT_EVENTS : 0),
                   (size_t)rule->count);
    }
}

void order_rules(Assembler *assembler) {
    System *system = assembler->system;
    Sorter sorter = {assembler, .owners = NEW_ARRAY(assembler->arena, int, system->slot_count)};
    unsigned char *varies = NEW_ARRAY(assembler->arena, unsigned char, system->slot_count);
    system->owners = sorter.owners;
    system->varies = varies;
    bool is_sorted = sorter.owners && varies && sort(&sorter);
    if (is_sorted && split_circular_rules(&sorter))
        is_sorted = !assembler->arena->failed && sort(&sorter);
    if (is_sorted)
        keep_in_order(&sorter);
    assembler->arena->failed |= sorter.scratch.failed;
    arena_free(&sorter.scratch);
    if (is_sorted && !assembler->arena->failed)
        find_variation(system, varies);
}
