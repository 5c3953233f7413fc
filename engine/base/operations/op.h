// The operators and built-in functions of expressions, and what they mean for one number.
#ifndef BASE_OPERATIONS_OP_H
#define BASE_OPERATIONS_OP_H

#include <stdbool.h>

typedef enum {
    // Written as operators.
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_NEGATE,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_AND,
    OP_OR,
    OP_NOT,
    // Written as calls.
    OP_IF,
    OP_MIN,
    OP_MAX,
    OP_ABS,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SQRT,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND,
    OP_MOD,
    OP_RATIO,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_EXPM1,
    OP_LOG1P,
    OP_COUNT,
} Op;

enum { OP_FIRST_FUNCTION = OP_IF, OP_MAX_ARITY = 3 };

const char *op_name(Op op);
int op_arity(Op op);
bool op_is_comparison(Op op);
// The function of that name, or OP_COUNT.
Op op_find_function(const char *name);

// Arguments past the arity are ignored. NaN is never swallowed: it comes out of min, max, a
// comparison and a condition, unless the other side of `and` or `or` decides alone.
double op_apply(Op op, double a, double b, double c);

#endif
