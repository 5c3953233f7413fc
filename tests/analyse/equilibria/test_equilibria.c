#include "analyse/analysed.h"
#include "analyse/equilibria/equilibria.h"
#include "suites.h"

#define ONE_STOCK(rate) "stocks: {x: 2}\nflows: {f: {to: x, rate: '" rate "'}}"
#define COMPETITORS(rate)                                                                          \
    "stocks: {x: 1, y: 1}\n"                                                                       \
    "flows: {f: {to: x, rate: x * (4 - x - y)}, g: {to: y, rate: y * (" rate ")}}"

static Equilibria equilibria_of(const Built *built) {
    Equilibria found;
    ck_assert_int_eq(equilibria_find(analysed(built), &found), PF_OK);
    return found;
}

static const struct {
    const char *model;
    Coverage coverage;
    int count;
    struct {
        double state[2];
        Verdict verdict;
    } each[4];
} LISTS[] = {
    {COMPETITORS("5 - x - 2 * y"),
     COVERAGE_COMPLETE,
     4,
     {{{0, 0}, VERDICT_UNSTABLE},
      {{4, 0}, VERDICT_UNSTABLE},
      {{0, 2.5}, VERDICT_UNSTABLE},
      {{3, 1}, VERDICT_STABLE}}},
    // The root with both present is negative.
    {COMPETITORS("3 - x - 2 * y"),
     COVERAGE_COMPLETE,
     3,
     {{{0, 0}, VERDICT_UNSTABLE}, {{4, 0}, VERDICT_STABLE}, {{0, 1.5}, VERDICT_UNSTABLE}}},
    {ONE_STOCK("x * (1 - x) * (4 - x) * (1e6 - x)"),
     COVERAGE_SEARCHED,
     4,
     {{{0}, VERDICT_UNSTABLE},
      {{1}, VERDICT_STABLE},
      {{4}, VERDICT_UNSTABLE},
      {{1e6}, VERDICT_STABLE}}},
    // A double root comes once, and is neutral, though it is found only to 1e-8.
    {ONE_STOCK("x * (2 - x) - 1"), COVERAGE_SEARCHED, 1, {{{1}, VERDICT_NEUTRAL}}},
};

START_TEST(lists_each_with_its_stability) {
    Built built = built_from(LISTS[_i].model);
    Equilibria found = equilibria_of(&built);
    ck_assert_int_eq(found.coverage, LISTS[_i].coverage);
    ck_assert_int_eq(found.count, LISTS[_i].count);
    for (int k = 0; k < found.count; k++) {
        ck_assert_int_eq(found.items[k].spectrum.verdict, LISTS[_i].each[k].verdict);
        ck_assert(!found.items[k].is_kinked && !found.items[k].is_free);
        for (int i = 0; i < built.system->stock_count; i++)
            ck_assert(numbers_agree(found.items[k].state[i], LISTS[_i].each[k].state[i], 1e-7));
    }
    built_free(&built);
}
END_TEST

START_TEST(a_continuum_comes_once_and_without_its_edges) {
    Built built = built_from(COMPETITORS("4 - x - y"));
    Equilibria found = equilibria_of(&built);
    ck_assert_int_eq(found.count, 2);
    const Equilibrium *line = &found.items[1];
    ck_assert(line->is_free && line->is_free[0] && line->is_free[1]);
    ck_assert_double_eq_tol(line->state[0] + line->state[1], 4, 1e-12);
    ck_assert_int_eq(line->spectrum.verdict, VERDICT_NEUTRAL);
    built_free(&built);
}
END_TEST

START_TEST(a_kink_has_the_verdict_of_its_worse_side) {
    Built built = built_from(ONE_STOCK("max(1 - x, 3 * x - 3)"));
    Equilibria found = equilibria_of(&built);
    ck_assert_int_eq(found.count, 1);
    ck_assert(found.items[0].is_kinked);
    ck_assert_double_eq_tol(found.items[0].spectrum.modes[0].value.re, 3, 1e-12);
    built_free(&built);
}
END_TEST

START_TEST(rates_that_read_the_time_are_refused) {
    Built built = built_from(ONE_STOCK("sin(time) - x"));
    Equilibria found;
    ck_assert_int_eq(equilibria_find(analysed(&built), &found), PF_ERROR_INPUT);
    loading_expect_text(built.loading, "depends on time");
    built_free(&built);
}
END_TEST

Suite *analyse_equilibria_equilibria_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("analyse/equilibria/equilibria", &tests);
    tcase_add_loop_test(tests, lists_each_with_its_stability, 0, COUNT_OF(LISTS));
    tcase_add_test(tests, a_continuum_comes_once_and_without_its_edges);
    tcase_add_test(tests, a_kink_has_the_verdict_of_its_worse_side);
    tcase_add_test(tests, rates_that_read_the_time_are_refused);
    return suite;
}
