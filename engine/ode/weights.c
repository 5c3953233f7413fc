#include "ode/weights.h"

typedef struct {
    const System *system;
    const double *values;
    Weights *pending;
    Arena *arena;
    const Rule *rule; // being followed
    int row;
} Tracer;

static int operand_slot(const Tracer *tracer, const Node *node) {
    return column_at(tracer->rule->operands[node->index], tracer->row);
}

// False if the node varies.
static bool constant_value(const Tracer *tracer, int index, double *value) {
    const Node *node = &tracer->rule->formula.nodes[index];
    double args[OP_MAX_ARITY] = {0};
    for (int k = 0; k < node_arity(node); k++)
        if (!constant_value(tracer, node->args[k], &args[k]))
            return false;
    switch (node->kind) {
    case NODE_OPERAND:
        *value = tracer->values[operand_slot(tracer, node)];
        return !(tracer->system->varies[operand_slot(tracer, node)] & VARIES_IN_RUN);
    case NODE_NUMBER: *value = node->number; break;
    case NODE_OP: *value = op_apply(node->op, args[0], args[1], args[2]); break;
    case NODE_LOOKUP:
        *value = lookup_member_value(tracer->system->lookups.items[node->index], args[0], args[1]);
        break;
    default: *value = args[0]; // the delay of a constant
    }
    return true;
}

static bool add_pending(const Tracer *tracer, int slot, double weight) {
    return LIST_PUSH(tracer->arena, tracer->pending, ((Weight){slot, weight}));
}

static bool follow_node(const Tracer *tracer, int index, double weight) {
    const Node *node = &tracer->rule->formula.nodes[index];
    const int *args = node->args;
    double constant = 0;
    if (node->kind == NODE_OPERAND)
        return add_pending(tracer, operand_slot(tracer, node), weight);
    switch (node->kind == NODE_OP ? node->op : OP_COUNT) {
    case OP_ADD:
        return follow_node(tracer, args[0], weight) && follow_node(tracer, args[1], weight);
    case OP_SUBTRACT:
        return follow_node(tracer, args[0], weight) && follow_node(tracer, args[1], -weight);
    case OP_NEGATE: return follow_node(tracer, args[0], -weight);
    case OP_MULTIPLY:
        if (constant_value(tracer, args[0], &constant))
            return follow_node(tracer, args[1], weight * constant);
        return constant_value(tracer, args[1], &constant) &&
               follow_node(tracer, args[0], weight * constant);
    case OP_DIVIDE:
    case OP_RATIO:
        return constant_value(tracer, args[1], &constant) &&
               follow_node(tracer, args[0], op_apply(node->op, weight, constant, 0));
    case OP_IF:
        return constant_value(tracer, args[0], &constant) &&
               follow_node(tracer, args[constant != 0 ? 1 : 2], weight);
    default: return constant_value(tracer, index, &constant);
    }
}

static bool follow_rule(const Tracer *tracer, double weight) {
    const Rule *rule = tracer->rule;
    if (rule->kind == RULE_FORMULA)
        return follow_node(tracer, rule->formula.count - 1, weight);
    if (rule->kind != RULE_SUM && rule->kind != RULE_MEAN)
        return false;
    int first = rule->offsets[tracer->row], end = rule->offsets[tracer->row + 1];
    for (int k = first; k < end; k++)
        if (!add_pending(tracer, column_at(rule->operands[0], k),
                         rule->kind == RULE_MEAN ? weight / (end - first) : weight))
            return false;
    return true;
}

bool weights_find(const Evaluator *evaluator, int slot, Weights *weights, Weights *pending,
                  Arena *arena) {
    const System *system = evaluator->kernel->system;
    Tracer tracer = {system, evaluator->values, pending, .arena = arena};
    bool is_sum = add_pending(&tracer, slot, 1);
    while (is_sum && pending->count > 0) {
        Weight next = pending->items[--pending->count];
        if (next.slot < system->stock_count) {
            is_sum = LIST_PUSH(arena, weights, next);
        } else if (system->varies[next.slot] & VARIES_IN_RUN) {
            tracer.rule = system_rule(system, next.slot);
            tracer.row = tracer.rule ? next.slot - tracer.rule->first : 0;
            is_sum = tracer.rule && tracer.rule->varies & VARIES_STATE &&
                     !rule_defines(tracer.rule, MEMBER_FLOW) && follow_rule(&tracer, next.weight);
        }
    }
    pending->count = 0;
    return is_sum;
}
