#include "report/sharing.h"

enum { MANY = 2, SHORT_AGGREGATE = 4 }; // reads that earn a label; members written in place

typedef struct {
    const System *system;
    unsigned char *reads; // for each slot, how often it is printed as an operand, up to MANY
    bool *is_shared;
} ReadCounts;

const Rule *sharing_unnamed_rule(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    return rule && rule->element == NONE ? rule : NULL;
}

static void count_read(ReadCounts *counts, int slot, int times) {
    int total = counts->reads[slot] + times;
    counts->reads[slot] = (unsigned char)(total < MANY ? total : MANY);
}

static void count_node(ReadCounts *counts, const Rule *rule, int row, int node, int times) {
    const Node *at = &rule->formula.nodes[node];
    if (at->kind == NODE_OPERAND)
        count_read(counts, column_at(rule->operands[at->index], row), times);
    for (int i = 0; i < node_arity(at); i++)
        count_node(counts, rule, row, at->args[i], times);
}

// True for a few names or numbers.
static bool is_short(const System *system, const Rule *aggregate, int row) {
    int first = aggregate->offsets[row], end = aggregate->offsets[row + 1];
    if (end - first > SHORT_AGGREGATE)
        return false;
    for (int i = first; i < end; i++) {
        const Rule *member = sharing_unnamed_rule(system, column_at(aggregate->operands[0], i));
        if (member && member->kind != RULE_DATA)
            return false;
    }
    return true;
}

static void count_row(ReadCounts *counts, const Rule *rule, int row) {
    int slot = rule->first + row;
    int times = rule->element == NONE ? counts->reads[slot] : 1;
    if (rule->kind == RULE_FORMULA && times)
        count_node(counts, rule, row, rule->formula.count - 1, times);
    if (!rule_is_aggregate(rule) || !times)
        return;
    counts->is_shared[slot] = times == MANY && !is_short(counts->system, rule, row);
    for (int i = rule->offsets[row]; i < rule->offsets[row + 1]; i++)
        count_read(counts, column_at(rule->operands[0], i), 1);
}

static void count_column(ReadCounts *counts, Column column, int rows) {
    for (int row = 0; row < rows && !column_is_none(column); row++)
        count_read(counts, column_at(column, row), 1);
}

static void count_event(ReadCounts *counts, const Event *event) {
    int rows = event->quantity->domain->count;
    count_column(counts, event->when, rows);
    count_column(counts, event->every, rows);
    count_column(counts, event->until, rows);
    for (int i = 0; i < event->at.count; i++)
        count_column(counts, event->at.items[i], rows);
    for (int i = 0; i < event->actions.count; i++)
        count_column(counts, event->actions.items[i].value, rows);
}

// Backwards through the rules, each slot's readers are all counted before its own operands are.
const bool *sharing_find(const System *system, Arena *arena) {
    ReadCounts counts = {system, NEW_ARRAY(arena, unsigned char, system->slot_count),
                         NEW_ARRAY(arena, bool, system->slot_count)};
    if (!counts.reads || !counts.is_shared)
        return NULL;
    for (int i = 0; i < system->events.count; i++)
        count_event(&counts, &system->events.items[i]);
    for (int i = system->rules.count - 1; i >= 0; i--)
        for (int row = 0; row < system->rules.items[i].count; row++)
            count_row(&counts, &system->rules.items[i], row);
    return counts.is_shared;
}
