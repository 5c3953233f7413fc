#include "support/oracle.h"

#include "model/lookup.h"

#include <check.h>
#include <math.h>

typedef struct {
    const System *system;
    const Rule *rule;
    const double *values;
    int row;
} Row;

static double node_value(const Row *row, int index) {
    const Node *node = &row->rule->formula.nodes[index];
    double args[OP_MAX_ARITY] = {0};
    for (int k = 0; k < node_arity(node); k++)
        args[k] = node_value(row, node->args[k]);
    switch (node->kind) {
    case NODE_NUMBER: return node->number;
    case NODE_OPERAND: return row->values[column_at(row->rule->operands[node->index], row->row)];
    case NODE_OP: return op_apply(node->op, args[0], args[1], args[2]);
    case NODE_LOOKUP:
        return lookup_value(lookup_member(row->system->lookups.items[node->index], args[1]),
                            args[0]);
    case NODE_DELAY: return args[0];
    default: ck_abort_msg("a system has a node of kind %d", node->kind); return NAN;
    }
}

static double aggregate_value(const Row *row) {
    const Rule *rule = row->rule;
    int begin = rule->offsets[row->row], end = rule->offsets[row->row + 1];
    double sum = 0, least = INFINITY, most = -INFINITY;
    for (int k = begin; k < end; k++) {
        double member = row->values[column_at(rule->operands[0], k)];
        sum += member;
        least = op_apply(OP_MIN, least, member, 0);
        most = op_apply(OP_MAX, most, member, 0);
    }
    if (rule->kind == RULE_SUM)
        return sum;
    if (begin == end)
        return NAN;
    return rule->kind == RULE_MEAN ? sum / (end - begin) : rule->kind == RULE_MIN ? least : most;
}

static double row_value(const Row *row) {
    switch (row->rule->kind) {
    case RULE_FORMULA: return node_value(row, row->rule->formula.count - 1);
    case RULE_DATA: return row->rule->data[row->row];
    default: return aggregate_value(row);
    }
}

// Without `stocks` they take their initial values. A slot that is read too early is still NaN.
static void apply_rules(const System *system, double time, const double *stocks, double *values) {
    for (int slot = 0; slot < system->slot_count; slot++)
        values[slot] = stocks && slot < system->stock_count ? stocks[slot] : NAN;
    values[system->time_slot] = time;
    values[system->initializing_slot] = 0;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        if (stocks && rule_defines(rule, MEMBER_STOCK))
            continue;
        for (int row = 0; row < rule->count; row++)
            values[rule->first + row] = row_value(&(Row){system, rule, values, row});
    }
}

void oracle_start(const System *system, double *values) {
    apply_rules(system, system->run.start, NULL, values);
}

void oracle_evaluate(const System *system, double time, const double *stocks, double *values) {
    apply_rules(system, time, stocks, values);
}

void oracle_rates(const System *system, const double *values, double *rates) {
    for (int stock = 0; stock < system->stock_count; stock++)
        rates[stock] = 0;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        for (int row = 0; row < rule->count && rule_defines(rule, MEMBER_FLOW); row++) {
            int from = column_at(rule->from, row), to = column_at(rule->to, row);
            if (from != NONE)
                rates[from] -= values[rule->first + row];
            if (to != NONE)
                rates[to] += values[rule->first + row];
        }
    }
}
