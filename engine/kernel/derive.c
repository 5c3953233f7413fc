// Works backwards from the result: a node's adjoint is the derivative of the result by that node.
#include "kernel/derive.h"

#include <math.h>

typedef struct {
    FormulaBuilder builder; // starts as a copy of the formula
    int one;
    int *adjoints; // NONE while zero
    bool *moves;   // whether each node depends on a NODE_STATE
} Deriver;

static int number(Deriver *deriver, double value) {
    return formula_number(&deriver->builder, value);
}

static int unary(Deriver *deriver, Op op, int a) {
    return formula_op(&deriver->builder, op, a, 0, 0);
}

static int binary(Deriver *deriver, Op op, int a, int b) {
    return formula_op(&deriver->builder, op, a, b, 0);
}

// A branch that is not taken has the adjoint 0, and whatever NaN it holds must not get past that.
static int times(Deriver *deriver, int a, int b) {
    if (a == deriver->one || b == deriver->one)
        return a == deriver->one ? b : a;
    return formula_add(&deriver->builder, (Node){.kind = NODE_TIMES, .args = {a, b}});
}

static int reciprocal(Deriver *deriver, int a) {
    return binary(deriver, OP_DIVIDE, deriver->one, a);
}

static int one_plus_square(Deriver *deriver, Op plus, int a) {
    return binary(deriver, plus, deriver->one, binary(deriver, OP_MULTIPLY, a, a));
}

static int arcsine_slope(Deriver *deriver, int a) {
    return reciprocal(deriver, unary(deriver, OP_SQRT, one_plus_square(deriver, OP_SUBTRACT, a)));
}

// The derivative of a function of `a` whose value is `result`; NONE where it is flat.
static int function_slope(Deriver *deriver, Op op, int a, int result) {
    switch (op) {
    case OP_NEGATE: return number(deriver, -1);
    case OP_ABS: return binary(deriver, OP_RATIO, a, result);
    case OP_EXP: return result;
    case OP_LOG: return reciprocal(deriver, a);
    case OP_EXPM1: return unary(deriver, OP_EXP, a);
    case OP_LOG1P: return reciprocal(deriver, binary(deriver, OP_ADD, deriver->one, a));
    case OP_LOG10: return binary(deriver, OP_DIVIDE, number(deriver, M_LOG10E), a);
    case OP_SQRT: return binary(deriver, OP_DIVIDE, number(deriver, 0.5), result);
    case OP_SIN: return unary(deriver, OP_COS, a);
    case OP_COS: return unary(deriver, OP_NEGATE, unary(deriver, OP_SIN, a));
    case OP_TAN: return one_plus_square(deriver, OP_ADD, result);
    case OP_ASIN: return arcsine_slope(deriver, a);
    case OP_ACOS: return unary(deriver, OP_NEGATE, arcsine_slope(deriver, a));
    case OP_ATAN: return reciprocal(deriver, one_plus_square(deriver, OP_ADD, a));
    case OP_SINH: return unary(deriver, OP_COSH, a);
    case OP_COSH: return unary(deriver, OP_SINH, a);
    case OP_TANH: return one_plus_square(deriver, OP_SUBTRACT, result);
    default: return NONE;
    }
}

static int power_slope(Deriver *deriver, int a, int b, int result, int by) {
    if (by == 1)
        return times(deriver, result, unary(deriver, OP_LOG, a));
    return times(deriver, b,
                 binary(deriver, OP_POWER, a, binary(deriver, OP_SUBTRACT, b, deriver->one)));
}

// Of a min. Where both are zero, neither can raise it alone.
static int takes_second(Deriver *deriver, int a, int b) {
    return binary(deriver, OP_AND, binary(deriver, OP_GREATER_EQUAL, a, b),
                  binary(deriver, OP_OR, a, b));
}

// The derivative of node `result` by its argument number `by`.
static int operation_slope(Deriver *deriver, Node node, int result, int by) {
    int a = node.args[0], b = node.args[1];
    switch (node.op) {
    case OP_ADD: return deriver->one;
    case OP_SUBTRACT: return by == 0 ? deriver->one : number(deriver, -1);
    case OP_MULTIPLY: return node.args[1 - by];
    case OP_DIVIDE:
    case OP_RATIO:
        return binary(deriver, node.op, by == 0 ? deriver->one : unary(deriver, OP_NEGATE, result),
                      b);
    case OP_POWER: return power_slope(deriver, a, b, result, by);
    case OP_MIN: return by == 0 ? binary(deriver, OP_LESS, a, b) : takes_second(deriver, a, b);
    case OP_MAX: return binary(deriver, by == 0 ? OP_GREATER : OP_LESS_EQUAL, a, b);
    case OP_IF:
        return by == 0 ? NONE
                       : binary(deriver, by == 1 ? OP_NOT_EQUAL : OP_EQUAL, a, number(deriver, 0));
    default: return function_slope(deriver, node.op, a, result); // `mod` never comes here whole
    }
}

static int lookup_node(Deriver *deriver, NodeKind kind, int lookup, int a, int b, int c) {
    return formula_add(&deriver->builder, (Node){.kind = kind, .index = lookup, .args = {a, b, c}});
}

static int slope(Deriver *deriver, Node node, int result, int by) {
    const int *args = node.args;
    if (node.kind == NODE_LOOKUP && by == 0)
        return lookup_node(deriver, NODE_SLOPE, node.index,
                           lookup_node(deriver, NODE_PIECE, node.index, args[0], 0, 0), args[0],
                           args[1]);
    if (node.kind == NODE_ON_PIECE && by == 1)
        return lookup_node(deriver, NODE_SLOPE, node.index, args[0], args[1], args[2]);
    if (node.kind == NODE_RECENT && by == 2)
        return deriver->one;
    if (node.kind == NODE_RECALL && by == 2) {
        node.kind = NODE_TREND;
        return formula_add(&deriver->builder, node);
    }
    return node.kind == NODE_OP ? operation_slope(deriver, node, result, by) : NONE;
}

static void pass_back(Deriver *deriver, Node node, int result) {
    for (int by = 0; by < node_arity(&node); by++) {
        int argument = node.args[by];
        int local = deriver->moves[argument] ? slope(deriver, node, result, by) : NONE;
        if (local == NONE)
            continue;
        int share = times(deriver, deriver->adjoints[result], local);
        int *adjoint = &deriver->adjoints[argument];
        *adjoint = *adjoint == NONE ? share : binary(deriver, OP_ADD, *adjoint, share);
    }
}

static void differentiate(Deriver *deriver, Formula formula, int *outputs) {
    for (int i = 0; i < formula.count; i++) {
        const Node *node = &formula.nodes[i];
        formula_add(&deriver->builder, *node);
        deriver->adjoints[i] = NONE;
        deriver->moves[i] = node->kind == NODE_STATE;
        for (int k = 0; k < node_arity(node); k++)
            deriver->moves[i] |= deriver->moves[node->args[k]];
    }
    deriver->adjoints[formula.count - 1] = deriver->one = number(deriver, 1);
    for (int j = 0; j < formula.operand_count; j++)
        outputs[j] = NONE;
    for (int i = formula.count - 1; i >= 0; i--) {
        if (formula.nodes[i].kind == NODE_STATE)
            outputs[formula.nodes[i].index] = deriver->adjoints[i];
        else if (deriver->adjoints[i] != NONE)
            pass_back(deriver, formula.nodes[i], i);
    }
}

bool derive_gradient(Tape *gradient, Formula formula, Arena *arena) {
    Arena scratch = {0};
    Deriver deriver = {.builder = {.arena = &scratch},
                       .adjoints = NEW_ARRAY(&scratch, int, formula.count),
                       .moves = NEW_ARRAY(&scratch, bool, formula.count)};
    int *outputs = NEW_ARRAY(&scratch, int, formula.operand_count);
    if (!scratch.failed)
        differentiate(&deriver, formula, outputs);
    arena->failed |= scratch.failed;
    if (!arena->failed)
        tape_compile(gradient, deriver.builder.nodes.items, deriver.builder.nodes.count, outputs,
                     formula.operand_count, arena);
    arena_free(&scratch);
    return !arena->failed;
}
