#include "steady/posed.h"
#include "steady/pseudo_transient.h"
#include "suites.h"

static bool come_to_rest(Posed *posed, PseudoTransient *transient) {
    ck_assert(pseudo_transient_init(transient, &posed->newton, posed->built.arena));
    pseudo_transient_begin(transient, 400);
    return pseudo_transient_next(transient, posed->state) &&
           newton_is_root(newton_solve(&posed->newton, posed->state, DEFLATE_VANISHING, 40));
}

// Newton's method alone would go from 3 to the unstable root at 4.
static const struct {
    const char *model;
    double rest;
} BASINS[] = {
    {ONE_STOCK("3", "(1 - x) * (4 - x) * (9 - x)"), 1},
    {ONE_STOCK("7", "(1 - x) * (4 - x) * (9 - x)"), 9},
    {ONE_STOCK("0", "1e6 - x"), 1e6},
};

START_TEST(ends_where_the_motion_does) {
    Posed *posed = posed_from(BASINS[_i].model);
    PseudoTransient transient;
    ck_assert(come_to_rest(posed, &transient));
    ck_assert(numbers_agree(posed->state[0], BASINS[_i].rest, 1e-13));
    posed_free(posed);
}
END_TEST

START_TEST(the_weaker_competitor_ends_at_exactly_zero) {
    Posed *posed =
        posed_from("stocks: {x: 1, y: 1}\n"
                   "flows: {f: {to: x, rate: x * (3 - x - y)}, g: {to: y, rate: y * (2 - x - y)}}");
    PseudoTransient transient;
    ck_assert(come_to_rest(posed, &transient));
    ck_assert_double_eq_tol(posed->state[0], 3, 1e-13);
    ck_assert_double_eq(posed->state[1], 0);
    posed_free(posed);
}
END_TEST

START_TEST(only_the_stock_that_cannot_rest_is_unconverged) {
    Posed *posed =
        posed_from("stocks: {x: 1, y: 1}\nflows: {f: {to: x, rate: 2 - x}, g: {to: y, rate: x}}");
    PseudoTransient transient;
    bool is_unconverged[2];
    ck_assert(!come_to_rest(posed, &transient));
    pseudo_transient_diagnose(&transient, is_unconverged);
    ck_assert(!is_unconverged[0] && is_unconverged[1]);
    posed_free(posed);
}
END_TEST

Suite *steady_pseudo_transient_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/pseudo_transient", &tests);
    tcase_add_loop_test(tests, ends_where_the_motion_does, 0, COUNT_OF(BASINS));
    tcase_add_test(tests, the_weaker_competitor_ends_at_exactly_zero);
    tcase_add_test(tests, only_the_stock_that_cannot_rest_is_unconverged);
    return suite;
}
