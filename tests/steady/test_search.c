#include "steady/posed.h"
#include "steady/search.h"
#include "suites.h"

#define COMPETITORS(x, y, rate)                                                                    \
    "stocks: {x: " x ", y: " y "}\n"                                                               \
    "flows: {f: {to: x, rate: x * (4 - x - y)}, g: {to: y, rate: y * (" rate ")}}"

static const struct {
    const char *model;
    double root;
} NEAREST[] = {
    // From where the slope is zero, the first step leads to the far root, or to none.
    {ONE_STOCK("2.4", "x * (1 - x) * (4 - x) * (9 - x)"), 1},
    {ONE_STOCK("2.6", "x * (1 - x) * (4 - x) * (9 - x)"), 4},
    {ONE_STOCK("6.6", "x * (1 - x) * (4 - x) * (9 - x)"), 9},
    // Only a far start sees a slope.
    {ONE_STOCK("1", "max(-1, 1e-3 * x - 5)"), 5000},
};

START_TEST(multistart_finds_the_nearest_root) {
    Posed *posed = posed_from(NEAREST[_i].model);
    SteadyStatus status;
    ck_assert(search_steady(&posed->problem, &status, posed->built.arena));
    ck_assert(numbers_agree(posed->evaluator.values[0], NEAREST[_i].root, 1e-13));
    ck_assert_int_eq(status, STEADY_BALANCED);
    posed_free(posed);
}
END_TEST

static const struct {
    const char *model;
    double root[2], error;
    SteadyStatus statuses[2];
} PAIRS[] = {
    {COMPETITORS("1", "1", "7 - x - 2 * y"), {1, 3}, 1e-13, {STEADY_BALANCED, STEADY_BALANCED}},
    // The other would be invaded, though it is nearer.
    {COMPETITORS("0.1", "2", "2 - x - y"), {4, 0}, 1e-13, {STEADY_BALANCED, STEADY_EXTINCT}},
    // On x + y = 4, the ratios to equal guesses are least in the middle.
    {COMPETITORS("3", "3", "4 - x - y"), {2, 2}, 0.01, {STEADY_FREE, STEADY_FREE}},
};

START_TEST(each_stock_gets_its_status) {
    Posed *posed = posed_from(PAIRS[_i].model);
    SteadyStatus statuses[2];
    ck_assert(search_steady(&posed->problem, statuses, posed->built.arena));
    for (int i = 0; i < 2; i++) {
        ck_assert(numbers_agree(posed->evaluator.values[i], PAIRS[_i].root[i], PAIRS[_i].error));
        ck_assert_int_eq(statuses[i], PAIRS[_i].statuses[i]);
    }
    posed_free(posed);
}
END_TEST

START_TEST(without_a_root_it_fails) {
    Posed *posed = posed_from(ONE_STOCK("1", "1 + x^2"));
    SteadyStatus status;
    ck_assert(!search_steady(&posed->problem, &status, posed->built.arena));
    ck_assert_int_eq(status, STEADY_UNCONVERGED);
    posed_free(posed);
}
END_TEST

Suite *steady_search_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/search", &tests);
    tcase_add_loop_test(tests, multistart_finds_the_nearest_root, 0, COUNT_OF(NEAREST));
    tcase_add_loop_test(tests, each_stock_gets_its_status, 0, COUNT_OF(PAIRS));
    tcase_add_test(tests, without_a_root_it_fails);
    return suite;
}
