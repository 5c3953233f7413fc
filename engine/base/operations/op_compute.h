// What each operator means.
#ifndef BASE_OPERATIONS_OP_COMPUTE_H
#define BASE_OPERATIONS_OP_COMPUTE_H

#include "base/operations/op.h"
#include "base/vectorised.h"

#include <math.h>

INLINED double op_unless_nan(double a, double b, double result) {
    return isunordered(a, b) ? NAN : result;
}

INLINED bool op_is_true(double x) {
    return islessgreater(x, 0.0);
}

// op_apply, for loops in which `op` is a constant, and which the compiler can then vectorise.
INLINED double op_compute(Op op, double a, double b, double c) {
    switch (op) {
    case OP_ADD: return a + b;
    case OP_SUBTRACT: return a - b;
    case OP_MULTIPLY: return a * b;
    case OP_DIVIDE: return a / b;
    case OP_POWER: return pow(a, b);
    case OP_NEGATE: return -a;
    case OP_LESS: return op_unless_nan(a, b, a < b);
    case OP_LESS_EQUAL: return op_unless_nan(a, b, a <= b);
    case OP_GREATER: return op_unless_nan(a, b, a > b);
    case OP_GREATER_EQUAL: return op_unless_nan(a, b, a >= b);
    case OP_EQUAL: return op_unless_nan(a, b, a == b);
    case OP_NOT_EQUAL: return op_unless_nan(a, b, a != b);
    case OP_AND: return a == 0 || b == 0 ? 0 : op_unless_nan(a, b, 1);
    case OP_OR: return op_is_true(a) || op_is_true(b) ? 1 : op_unless_nan(a, b, 0);
    case OP_NOT: return op_unless_nan(a, a, a == 0);
    case OP_IF: return op_unless_nan(a, a, a != 0 ? b : c);
    case OP_MIN: return op_unless_nan(a, b, a < b ? a : b);
    case OP_MAX: return op_unless_nan(a, b, a > b ? a : b);
    case OP_ABS: return fabs(a);
    case OP_EXP: return exp(a);
    case OP_LOG: return log(a);
    case OP_LOG10: return log10(a);
    case OP_SQRT: return sqrt(a);
    case OP_FLOOR: return floor(a);
    case OP_CEIL: return ceil(a);
    case OP_ROUND: return round(a);
    case OP_MOD: return a - b * floor(a / b);
    case OP_RATIO: return b == 0 ? 0 : a / b;
    case OP_SIN: return sin(a);
    case OP_COS: return cos(a);
    case OP_TAN: return tan(a);
    case OP_ASIN: return asin(a);
    case OP_ACOS: return acos(a);
    case OP_ATAN: return atan(a);
    case OP_SINH: return sinh(a);
    case OP_COSH: return cosh(a);
    case OP_TANH: return tanh(a);
    case OP_EXPM1: return expm1(a);
    case OP_LOG1P: return log1p(a);
    case OP_COUNT: break;
    }
    return NAN;
}

#endif
