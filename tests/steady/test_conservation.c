#include "steady/posed.h"
#include "suites.h"

#include <math.h>

#define TWO_STOCKS(x, y, flows) "stocks: {x: " x ", y: " y "}\nflows: {" flows "}"

// Each conserves `weight` x + y.
static const struct {
    const char *model;
    double weight, error;
} LAWS[] = {
    {TWO_STOCKS("1", "2", "f: {from: x, to: y, rate: x * y}"), 1, 0},
    // Births replace deaths.
    {TWO_STOCKS("1", "2", "f: {from: y, rate: y}, g: {to: x, rate: y}"), 1, 0},
    // A simple fraction is exact.
    {TWO_STOCKS("1", "2", "f: {from: x, rate: 7 * x * y}, g: {to: y, rate: 3 * x * y}"), 3.0 / 7,
     0},
    {TWO_STOCKS("1", "2", "f: {from: x, rate: x * y}, g: {to: y, rate: sqrt(2) * x * y}"), M_SQRT2,
     1e-13},
    {TWO_STOCKS("1e12", "1", "f: {from: x, rate: 4 * x * y}, g: {to: y, rate: x * y}"), 0.25, 0},
};

START_TEST(finds_the_weights_and_the_value) {
    Posed *posed = posed_from(LAWS[_i].model);
    ck_assert_int_eq(posed->laws.count, 1);
    const ConservationLaw *law = posed->laws.items;
    ck_assert_int_eq(law->terms.count, 2);
    ck_assert_double_le(fabs(law->terms.items[0].weight - LAWS[_i].weight), LAWS[_i].error);
    ck_assert_double_eq(law->terms.items[1].weight, 1);
    ck_assert(
        numbers_agree(law->value, LAWS[_i].weight * posed->state[0] + posed->state[1], 1e-13));
    ck_assert(numbers_agree(conservation_shortfall(law, (double[]){0, 1}), law->value - 1, 1e-15));
    posed_free(posed);
}
END_TEST

static const char *const LEAKS[] = {
    TWO_STOCKS("1", "2", "f: {from: x, to: y, rate: x}, leak: {from: y, rate: 1e-9 * y}"),
    // These show only far from the guess.
    TWO_STOCKS("1", "2", "f: {from: x, to: y, rate: x}, leak: {from: y, rate: 'max(0, y - 1e8)'}"),
    TWO_STOCKS("1", "2", "f: {from: x, to: y, rate: x}, feed: {to: y, rate: 'max(0, 1e-7 - y)'}"),
};

START_TEST(a_total_that_leaks_is_none) {
    Posed *posed = posed_from(LEAKS[_i]);
    ck_assert_int_eq(posed->laws.count, 0);
    posed_free(posed);
}
END_TEST

START_TEST(an_enzyme_and_its_substrate_are_two_totals) {
    Posed *posed = posed_from("stocks: {e: 1, s: 5, c: 0, p: 0}\n"
                              "flows:\n"
                              "  bind: {from: e, to: c, rate: e * s}\n"
                              "  use: {from: s, rate: e * s}\n"
                              "  release: {from: c, to: e, rate: c}\n"
                              "  make: {to: p, rate: c}\n");
    ck_assert_int_eq(posed->laws.count, 2);
    ck_assert_double_lt(conservation_worst_drift(&posed->laws, (double[]){0.25, 2, 0.75, 2.25}),
                        1e-15);
    ck_assert_double_gt(conservation_worst_drift(&posed->laws, (double[]){0.25, 2, 0.75, 3}), 0.01);
    posed_free(posed);
}
END_TEST

Suite *steady_conservation_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/conservation", &tests);
    tcase_add_loop_test(tests, finds_the_weights_and_the_value, 0, COUNT_OF(LAWS));
    tcase_add_loop_test(tests, a_total_that_leaks_is_none, 0, COUNT_OF(LEAKS));
    tcase_add_test(tests, an_enzyme_and_its_substrate_are_two_totals);
    return suite;
}
