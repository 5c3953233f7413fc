// A differential is a node, or NONE where it is zero.
#include "fit/sensitivity/differential.h"

#include <float.h>
#include <math.h>

static int apply(FormulaBuilder *f, Op op, int a, int b) {
    return formula_op(f, op, a, b, 0);
}

static int or_zero(FormulaBuilder *f, int change) {
    return change == NONE ? formula_number(f, 0) : change;
}

static int plus(FormulaBuilder *f, int a, int b) {
    return a == NONE ? b : b == NONE ? a : apply(f, OP_ADD, a, b);
}

static int minus(FormulaBuilder *f, int a, int b) {
    return b == NONE ? a : a == NONE ? apply(f, OP_NEGATE, b, 0) : apply(f, OP_SUBTRACT, a, b);
}

static int scaled(FormulaBuilder *f, int change, Op op, int factor) {
    return change == NONE ? NONE : apply(f, op, change, factor);
}

static int choose(FormulaBuilder *f, int condition, int a, int b) {
    if (a == NONE && b == NONE)
        return NONE;
    a = or_zero(f, a);
    return formula_op(f, OP_IF, condition, a, or_zero(f, b));
}

static int one_plus_square(FormulaBuilder *f, Op sign, int a) {
    int one = formula_number(f, 1);
    return apply(f, sign, one, apply(f, OP_MULTIPLY, a, a));
}

// `ratio` keeps a stock that stays at zero from giving 0 times infinity.
static int of_function(FormulaBuilder *f, Op op, int a, int da, int result) {
    switch (op) {
    case OP_NEGATE: return minus(f, NONE, da);
    case OP_EXP: return scaled(f, da, OP_MULTIPLY, result);
    case OP_EXPM1: return scaled(f, da, OP_MULTIPLY, apply(f, OP_EXP, a, 0));
    case OP_LOG: return scaled(f, da, OP_RATIO, a);
    case OP_LOG1P: return scaled(f, da, OP_DIVIDE, plus(f, a, formula_number(f, 1)));
    case OP_LOG10:
        return scaled(f, da, OP_RATIO, apply(f, OP_MULTIPLY, a, formula_number(f, M_LN10)));
    case OP_SQRT: return scaled(f, da, OP_RATIO, plus(f, result, result));
    case OP_SIN: return scaled(f, da, OP_MULTIPLY, apply(f, OP_COS, a, 0));
    case OP_COS: return minus(f, NONE, scaled(f, da, OP_MULTIPLY, apply(f, OP_SIN, a, 0)));
    case OP_TAN: return scaled(f, da, OP_MULTIPLY, one_plus_square(f, OP_ADD, result));
    case OP_ACOS: return minus(f, NONE, of_function(f, OP_ASIN, a, da, result));
    case OP_ASIN:
        return scaled(f, da, OP_RATIO, apply(f, OP_SQRT, one_plus_square(f, OP_SUBTRACT, a), 0));
    case OP_ATAN: return scaled(f, da, OP_DIVIDE, one_plus_square(f, OP_ADD, a));
    case OP_SINH: return scaled(f, da, OP_MULTIPLY, apply(f, OP_COSH, a, 0));
    case OP_COSH: return scaled(f, da, OP_MULTIPLY, apply(f, OP_SINH, a, 0));
    case OP_TANH: return scaled(f, da, OP_MULTIPLY, one_plus_square(f, OP_SUBTRACT, result));
    case OP_ABS: {
        int is_negative = apply(f, OP_LESS, a, formula_number(f, 0));
        return choose(f, is_negative, minus(f, NONE, da), da);
    }
    default: return NONE;
    }
}

static int of_power(FormulaBuilder *f, const int *args, int da, int db, int result) {
    int slope = apply(f, OP_MULTIPLY, args[1], apply(f, OP_RATIO, result, args[0]));
    int logarithm = apply(f, OP_LOG, apply(f, OP_MAX, args[0], formula_number(f, DBL_MIN)), 0);
    int by_base = scaled(f, da, OP_MULTIPLY, slope);
    return plus(f, by_base, scaled(f, db, OP_MULTIPLY, apply(f, OP_MULTIPLY, result, logarithm)));
}

static int of_operation(FormulaBuilder *f, Node node, const int *changes, int result) {
    int a = node.args[0], b = node.args[1];
    int da = changes[a], db = node_arity(&node) > 1 ? changes[b] : NONE;
    switch (node.op) {
    case OP_ADD: return plus(f, da, db);
    case OP_SUBTRACT: return minus(f, da, db);
    case OP_MULTIPLY: {
        int by_first = scaled(f, da, OP_MULTIPLY, b);
        return plus(f, by_first, scaled(f, db, OP_MULTIPLY, a));
    }
    case OP_DIVIDE:
    case OP_RATIO: return scaled(f, minus(f, da, scaled(f, db, OP_MULTIPLY, result)), node.op, b);
    case OP_POWER: return of_power(f, node.args, da, db, result);
    case OP_MIN: return choose(f, apply(f, OP_LESS, a, b), da, db);
    case OP_MAX: return choose(f, apply(f, OP_GREATER, a, b), da, db);
    case OP_IF: return choose(f, a, db, changes[node.args[2]]);
    case OP_MOD:
        return minus(f, da,
                     scaled(f, db, OP_MULTIPLY, apply(f, OP_FLOOR, apply(f, OP_DIVIDE, a, b), 0)));
    default: return da == NONE ? NONE : of_function(f, node.op, a, da, result);
    }
}

// Copies the nodes that the result needs, and no others.
static FormulaBuilder prune(const FormulaBuilder *whole, int result, Arena *arena) {
    FormulaBuilder kept = {.arena = arena};
    int *places = NEW_ARRAY(whole->arena, int, result + 1);
    if (!places)
        return kept;
    places[result] = true;
    for (int i = result; i >= 0; i--)
        for (int k = 0; places[i] && k < node_arity(&whole->nodes.items[i]); k++)
            places[whole->nodes.items[i].args[k]] = true;
    for (int i = 0; i <= result; i++) {
        Node node = whole->nodes.items[i];
        if (!places[i])
            continue;
        for (int k = 0; k < node_arity(&node); k++)
            node.args[k] = places[node.args[k]];
        places[i] = node.kind == NODE_OPERAND
                        ? formula_operand(&kept, NODE_OPERAND, whole->operands.items[node.index])
                        : formula_add(&kept, node);
    }
    return kept;
}

static int of_node(FormulaBuilder *f, Node node, int index, const Column *columns,
                   const int *changes) {
    if (node.kind == NODE_OPERAND && !column_is_none(columns[node.index]))
        return formula_operand(f, NODE_OPERAND, columns[node.index]);
    if (node.kind == NODE_DELAY && changes[node.args[0]] != NONE)
        return formula_add(
            f, (Node){.kind = NODE_DELAY, .args = {changes[node.args[0]], node.args[1]}});
    return node.kind == NODE_OP ? of_operation(f, node, changes, index) : NONE;
}

FormulaBuilder differential_of(Formula formula, const Column *operands, const Column *changes,
                               Arena *arena) {
    Arena scratch = {0};
    FormulaBuilder whole = {.arena = &scratch}, kept = {.arena = arena};
    int *nodes = NEW_ARRAY(&scratch, int, formula.count);
    for (int j = 0; j < formula.operand_count; j++)
        (void)LIST_PUSH(&scratch, &whole.operands, operands[j]);
    for (int i = 0; i < formula.count; i++)
        formula_add(&whole, formula.nodes[i]);
    for (int i = 0; nodes && i < formula.count; i++)
        nodes[i] = of_node(&whole, formula.nodes[i], i, changes, nodes);
    int result = nodes ? or_zero(&whole, nodes[formula.count - 1]) : 0;
    if (!scratch.failed)
        kept = prune(&whole, result, arena);
    arena_free_scratch(&scratch, arena);
    return kept;
}
