#include "assemble/formula.h"

// Looking further back for a repeated operand would make a long sum quadratic.
enum { RECENT_NODES = 64 };

int node_arity(const Node *node) {
    switch (node->kind) {
    case NODE_NUMBER:
    case NODE_OPERAND:
    case NODE_STATE: return 0;
    case NODE_PIECE:
    case NODE_EPOCH: return 1;
    case NODE_DELAY:
    case NODE_LOOKUP:
    case NODE_TIMES: return 2;
    case NODE_ON_PIECE:
    case NODE_SLOPE:
    case NODE_RECALL:
    case NODE_TREND:
    case NODE_RECENT: return 3;
    case NODE_OP: break;
    }
    return op_arity(node->op);
}

bool formula_has_delay(Formula formula) {
    for (int i = 0; i < formula.count; i++)
        if (formula.nodes[i].kind == NODE_DELAY)
            return true;
    return false;
}

int formula_add(FormulaBuilder *builder, Node node) {
    for (int i = node_arity(&node); i < OP_MAX_ARITY; i++)
        node.args[i] = 0;
    return LIST_PUSH(builder->arena, &builder->nodes, node) ? builder->nodes.count - 1 : 0;
}

int formula_number(FormulaBuilder *builder, double number) {
    return formula_add(builder, (Node){.kind = NODE_NUMBER, .number = number});
}

int formula_op(FormulaBuilder *builder, Op op, int a, int b, int c) {
    return formula_add(builder, (Node){.kind = NODE_OP, .op = op, .args = {a, b, c}});
}

static bool reads(const FormulaBuilder *builder, const Node *node, NodeKind kind, Column column) {
    if (node->kind != kind)
        return false;
    Column read = builder->operands.items[node->index];
    return read.slots == column.slots && read.first == column.first && read.stride == column.stride;
}

int formula_operand(FormulaBuilder *builder, NodeKind kind, Column column) {
    int count = builder->nodes.count;
    for (int i = count - 1; i >= 0 && i >= count - RECENT_NODES; i--)
        if (reads(builder, &builder->nodes.items[i], kind, column))
            return i;
    if (!LIST_PUSH(builder->arena, &builder->operands, column))
        return 0;
    return formula_add(builder, (Node){.kind = kind, .index = builder->operands.count - 1});
}

Formula formula_finish(const FormulaBuilder *builder) {
    return (Formula){builder->nodes.items, builder->nodes.count, builder->operands.count};
}

bool formula_is_operand(const FormulaBuilder *builder) {
    return builder->nodes.count == 1 && builder->operands.count == 1;
}

bool formula_is_uniform(const FormulaBuilder *builder) {
    for (int i = 0; i < builder->operands.count; i++)
        if (!column_is_uniform(builder->operands.items[i]))
            return false;
    return true;
}
