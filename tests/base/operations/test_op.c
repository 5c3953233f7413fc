#include "base/arena.h"
#include "base/operations/op.h"
#include "suites.h"

#include <math.h>

static const struct {
    Op op;
    double a, b, result;
} VALUES[] = {
    {OP_ADD, 2, 3, 5},           {OP_SUBTRACT, 2, 3, -1},    {OP_MULTIPLY, 2, 3, 6},
    {OP_DIVIDE, 3, 2, 1.5},      {OP_POWER, 2, 3, 8},        {OP_NEGATE, 2, 0, -2},
    {OP_LESS, 2, 2, 0},          {OP_LESS_EQUAL, 2, 2, 1},   {OP_GREATER, 3, 2, 1},
    {OP_GREATER_EQUAL, 1, 2, 0}, {OP_EQUAL, 2, 2, 1},        {OP_NOT_EQUAL, 2, 2, 0},
    {OP_AND, 2, -1, 1},          {OP_AND, NAN, 0, 0},        {OP_OR, 0, 0, 0},
    {OP_OR, NAN, 2, 1},          {OP_NOT, 2, 0, 0},          {OP_MIN, 2, 3, 2},
    {OP_MAX, 2, 3, 3},           {OP_ABS, -2, 0, 2},         {OP_EXP, 1, 0, M_E},
    {OP_LOG, M_E, 0, 1},         {OP_LOG10, 1000, 0, 3},     {OP_SQRT, 9, 0, 3},
    {OP_FLOOR, -1.5, 0, -2},     {OP_CEIL, -1.5, 0, -1},     {OP_ROUND, 2.5, 0, 3},
    {OP_MOD, -10, 3, 2},         {OP_MOD, 10, -3, -2},       {OP_RATIO, 1, 0, 0},
    {OP_RATIO, 1, 4, 0.25},      {OP_SIN, M_PI / 6, 0, 0.5}, {OP_COS, M_PI / 3, 0, 0.5},
    {OP_TAN, M_PI_4, 0, 1},      {OP_ASIN, 1, 0, M_PI_2},    {OP_ACOS, -1, 0, M_PI},
    {OP_ATAN, 1, 0, M_PI_4},     {OP_SINH, M_LN2, 0, 0.75},  {OP_COSH, M_LN2, 0, 1.25},
    {OP_TANH, M_LN2, 0, 0.6},    {OP_EXPM1, M_LN2, 0, 1},    {OP_LOG1P, 1, 0, M_LN2},
};

START_TEST(gives_known_values) {
    ck_assert_double_eq_tol(op_apply(VALUES[_i].op, VALUES[_i].a, VALUES[_i].b, 0),
                            VALUES[_i].result, 1e-15);
}
END_TEST

START_TEST(passes_nan_on) {
    for (int op = 0; op < OP_COUNT; op++)
        ck_assert_msg(isnan(op_apply((Op)op, NAN, op == OP_OR ? 0 : 2, 2)), "%s", op_name((Op)op));
    ck_assert_double_nan(op_apply(OP_MIN, 1, NAN, 0));
    ck_assert_double_nan(op_apply(OP_MAX, 1, NAN, 0));
}
END_TEST

START_TEST(if_ignores_the_other_branch) {
    ck_assert_double_eq(op_apply(OP_IF, 1, 5, NAN), 5);
    ck_assert_double_eq(op_apply(OP_IF, 0, NAN, 7), 7);
}
END_TEST

START_TEST(finds_functions_but_not_operators) {
    for (int op = 0; op < OP_COUNT; op++)
        ck_assert_int_eq(op_find_function(op_name((Op)op)), op < OP_FIRST_FUNCTION ? OP_COUNT : op);
    ck_assert_int_eq(op_arity(OP_IF), 3);
    ck_assert(op_is_comparison(OP_NOT_EQUAL) && !op_is_comparison(OP_AND));
}
END_TEST

Suite *base_operations_op_suite(void) {
    TCase *tests = tcase_create("op");
    tcase_add_loop_test(tests, gives_known_values, 0, COUNT_OF(VALUES));
    tcase_add_test(tests, passes_nan_on);
    tcase_add_test(tests, if_ignores_the_other_branch);
    tcase_add_test(tests, finds_functions_but_not_operators);
    Suite *suite = suite_create("base/operations/op");
    suite_add_tcase(suite, tests);
    return suite;
}
