#include "steady/posed.h"
#include "suites.h"

#include <math.h>

static const struct {
    const char *model;
    double root;
} ROOTS[] = {
    {ONE_STOCK("1", "2 - x^2"), M_SQRT2},
    // Without deflation the steps would lead to the root at zero.
    {ONE_STOCK("1", "x * (1 - x / 100)"), 100},
    // Steps are relative, and limited to a factor.
    {ONE_STOCK("1", "1e30 - x"), 1e30},
    {ONE_STOCK("1", "1e-30 - x"), 1e-30},
    // Undamped steps would overshoot ever further.
    {ONE_STOCK("{initial: 13, negative: allow}", "-tanh(x - 10)"), 10},
    // A root at zero never balances in relative terms.
    {ONE_STOCK("{initial: 1, negative: allow}", "-x^3"), 0},
};

START_TEST(finds_the_root_to_rounding) {
    Posed *posed = posed_from(ROOTS[_i].model);
    ck_assert(newton_is_root(newton_solve(&posed->newton, posed->state, DEFLATE_VANISHING, 100)));
    ck_assert_double_le(fabs(posed->state[0] - ROOTS[_i].root), 1e-14 * ROOTS[_i].root);
    posed_free(posed);
}
END_TEST

static const struct {
    const char *model;
    NewtonResult result;
} OUTCOMES[] = {
    {ONE_STOCK("1", "-1 - x"), NEWTON_NEGATIVE},
    // Far out these balance to within rounding, but have no root.
    {ONE_STOCK("1", "1 - x / (1 + x)"), NEWTON_FAILED},
    {ONE_STOCK("1", "1 - tanh(x)"), NEWTON_FAILED},
    {"stocks: {x: 1, y: 1}\n"
     "flows: {f: {to: x, rate: x * (3 - x - y)}, g: {to: y, rate: y * (3 - x - y)}}",
     NEWTON_SINGULAR_ROOT},
};

START_TEST(tells_what_is_no_simple_root) {
    Posed *posed = posed_from(OUTCOMES[_i].model);
    ck_assert_int_eq(newton_solve(&posed->newton, posed->state, DEFLATE_VANISHING, 100),
                     OUTCOMES[_i].result);
    posed_free(posed);
}
END_TEST

START_TEST(an_absent_stock_stays_so) {
    Posed *posed =
        posed_from("stocks: {x: 1, y: 0}\n"
                   "flows: {f: {to: x, rate: x * (3 - x - y)}, g: {to: y, rate: y * (x - 1)}}");
    ck_assert_int_eq(newton_solve(&posed->newton, posed->state, DEFLATE_VANISHING, 100),
                     NEWTON_ROOT);
    ck_assert_double_eq_tol(posed->state[0], 3, 1e-14);
    ck_assert_double_eq(posed->state[1], 0);
    posed_free(posed);
}
END_TEST

START_TEST(a_conserved_total_makes_the_root_unique) {
    Posed *posed =
        posed_from("stocks: {x: 7, y: 1}\n"
                   "flows: {f: {from: x, to: y, rate: 3 * x}, g: {from: y, to: x, rate: y}}");
    ck_assert_int_eq(newton_solve(&posed->newton, posed->state, DEFLATE_VANISHING, 100),
                     NEWTON_ROOT);
    ck_assert_double_eq_tol(posed->state[0], 2, 1e-14);
    ck_assert_double_eq_tol(posed->state[1], 6, 1e-14);
    posed_free(posed);
}
END_TEST

Suite *steady_newton_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/newton", &tests);
    tcase_add_loop_test(tests, finds_the_root_to_rounding, 0, COUNT_OF(ROOTS));
    tcase_add_loop_test(tests, tells_what_is_no_simple_root, 0, COUNT_OF(OUTCOMES));
    tcase_add_test(tests, an_absent_stock_stays_so);
    tcase_add_test(tests, a_conserved_total_makes_the_root_unique);
    return suite;
}
