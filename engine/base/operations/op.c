#include "base/operations/op.h"

#include "base/operations/op_compute.h"

#include <string.h>

static const struct {
    const char *name;
    int arity;
} OPS[OP_COUNT] = {
    [OP_ADD] = {"+", 2},       [OP_SUBTRACT] = {"-", 2},
    [OP_MULTIPLY] = {"*", 2},  [OP_DIVIDE] = {"/", 2},
    [OP_POWER] = {"^", 2},     [OP_NEGATE] = {"-", 1},
    [OP_LESS] = {"<", 2},      [OP_LESS_EQUAL] = {"<=", 2},
    [OP_GREATER] = {">", 2},   [OP_GREATER_EQUAL] = {">=", 2},
    [OP_EQUAL] = {"==", 2},    [OP_NOT_EQUAL] = {"!=", 2},
    [OP_AND] = {"and", 2},     [OP_OR] = {"or", 2},
    [OP_NOT] = {"not", 1},     [OP_IF] = {"if", 3},
    [OP_MIN] = {"min", 2},     [OP_MAX] = {"max", 2},
    [OP_ABS] = {"abs", 1},     [OP_EXP] = {"exp", 1},
    [OP_LOG] = {"log", 1},     [OP_LOG10] = {"log10", 1},
    [OP_SQRT] = {"sqrt", 1},   [OP_FLOOR] = {"floor", 1},
    [OP_CEIL] = {"ceil", 1},   [OP_ROUND] = {"round", 1},
    [OP_MOD] = {"mod", 2},     [OP_RATIO] = {"ratio", 2},
    [OP_SIN] = {"sin", 1},     [OP_COS] = {"cos", 1},
    [OP_TAN] = {"tan", 1},     [OP_ASIN] = {"asin", 1},
    [OP_ACOS] = {"acos", 1},   [OP_ATAN] = {"atan", 1},
    [OP_SINH] = {"sinh", 1},   [OP_COSH] = {"cosh", 1},
    [OP_TANH] = {"tanh", 1},   [OP_EXPM1] = {"expm1", 1},
    [OP_LOG1P] = {"log1p", 1},
};

const char *op_name(Op op) {
    return OPS[op].name;
}

int op_arity(Op op) {
    return OPS[op].arity;
}

bool op_is_comparison(Op op) {
    return op >= OP_LESS && op <= OP_NOT_EQUAL;
}

Op op_find_function(const char *name) {
    int op = OP_FIRST_FUNCTION;
    while (op < OP_COUNT && strcmp(OPS[op].name, name) != 0)
        op++;
    return (Op)op;
}

double op_apply(Op op, double a, double b, double c) {
    return op_compute(op, a, b, c);
}
