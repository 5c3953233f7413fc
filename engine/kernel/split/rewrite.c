// 1 - exp(-x) and log(1 + x) lose every digit as x vanishes, and rise in stairs that the solver
// would crawl over. Those and their kin are computed with expm1 and log1p (Goldberg 1991).
#include "kernel/compiler.h"

typedef struct {
    const Node *nodes;
    int *copies; // of each node, in the builder
    FormulaBuilder builder;
} Rewriter;

static bool is_op(const Node *node, Op op) {
    return node->kind == NODE_OP && node->op == op;
}

static bool is_number(const Node *nodes, int index, double number) {
    const Node *node = &nodes[index];
    return is_op(node, OP_NEGATE) ? is_number(nodes, node->args[0], -number)
                                  : node->kind == NODE_NUMBER && node->number == number;
}

// A sum or difference of 1 or -1 and another node.
typedef struct {
    int one, sign, other; // it is one + sign * other; `one` is 0 if the node is no such thing
} OnePlus;

static OnePlus as_one_plus(const Node *nodes, const Node *node) {
    int signs[] = {1, is_op(node, OP_SUBTRACT) ? -1 : 1};
    for (int k = 0; k < 2 && (is_op(node, OP_ADD) || is_op(node, OP_SUBTRACT)); k++)
        for (int one = -1; one <= 1; one += 2)
            if (is_number(nodes, node->args[k], one))
                return (OnePlus){one * signs[k], signs[1 - k], node->args[1 - k]};
    return (OnePlus){0};
}

static int unary(Rewriter *rewriter, Op op, int a) {
    return formula_op(&rewriter->builder, op, a, 0, 0);
}

static int with_sign(Rewriter *rewriter, int sign, int a) {
    return sign < 0 ? unary(rewriter, OP_NEGATE, a) : a;
}

// The x of exp(x), or of a positive number to some power. NONE for anything else.
static int exponent_of(Rewriter *rewriter, const Node *node) {
    const Node *base = &rewriter->nodes[node->args[0]];
    if (is_op(node, OP_EXP))
        return rewriter->copies[node->args[0]];
    if (!is_op(node, OP_POWER) || base->kind != NODE_NUMBER || !(base->number > 0))
        return NONE;
    return formula_op(&rewriter->builder, OP_MULTIPLY,
                      unary(rewriter, OP_LOG, rewriter->copies[node->args[0]]),
                      rewriter->copies[node->args[1]], 0);
}

static int rewrite(Rewriter *rewriter, Node node) {
    const Node *nodes = rewriter->nodes;
    OnePlus sum = as_one_plus(nodes, is_op(&node, OP_LOG) ? &nodes[node.args[0]] : &node);
    if (is_op(&node, OP_LOG) && sum.one == 1)
        return unary(rewriter, OP_LOG1P,
                     with_sign(rewriter, sum.sign, rewriter->copies[sum.other]));
    bool may_cancel = !is_op(&node, OP_LOG) && sum.one != 0 && sum.one == -sum.sign;
    int exponent = may_cancel ? exponent_of(rewriter, &nodes[sum.other]) : NONE;
    if (exponent != NONE)
        return with_sign(rewriter, sum.sign, unary(rewriter, OP_EXPM1, exponent));
    for (int k = 0; k < node_arity(&node); k++)
        node.args[k] = rewriter->copies[node.args[k]];
    return formula_add(&rewriter->builder, node);
}

Formula compiler_rewrite(Formula formula, Arena *arena) {
    bool has_any = false;
    for (const Node *node = formula.nodes; node < formula.nodes + formula.count; node++)
        has_any |= is_op(node, OP_EXP) || is_op(node, OP_LOG) || is_op(node, OP_POWER);
    Rewriter rewriter = {
        formula.nodes, has_any ? NEW_ARRAY(arena, int, formula.count) : NULL, {.arena = arena}};
    for (int i = 0; rewriter.copies && i < formula.count; i++)
        rewriter.copies[i] = rewrite(&rewriter, formula.nodes[i]);
    return has_any && !arena->failed
               ? (Formula){rewriter.builder.nodes.items, rewriter.builder.nodes.count,
                           formula.operand_count}
               : formula;
}
