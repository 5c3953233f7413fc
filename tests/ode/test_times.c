#include "ode/times.h"
#include "suites.h"

static const struct {
    double first, step, k, time;
} TIMES[] = {
    {0, 0.1, 3, 0.3},
    {0, 0.7, 3, 2.1},
    {1990.1, 0.05, 7, 1990.45},
    {-1, 0.1, 10, 0},
    {0, 1e-7, 3, 3e-7},
    {0.2, 0.1, 999999, 100000.1},
    {0, 1.0 / 3, 6, 1.0 / 3 * 6},
};

START_TEST(short_decimals_stay_short) {
    ck_assert_double_eq(times_nth(TIMES[_i].first, TIMES[_i].step, TIMES[_i].k), TIMES[_i].time);
}
END_TEST

START_TEST(the_slack_covers_rounding_and_little_more) {
    RunSettings run = {.start = 0, .stop = 10, .every = 0.1};
    ck_assert_double_ge(times_slack(&run, 0.3), 3 * 0.1 - 0.3);
    ck_assert_double_lt(times_slack(&run, 5), 1e-12);
}
END_TEST

Suite *ode_times_suite(void) {
    Suite *suite = suite_create("ode/times");
    TCase *tests = tcase_create("times");
    tcase_add_loop_test(tests, short_decimals_stay_short, 0, COUNT_OF(TIMES));
    tcase_add_test(tests, the_slack_covers_rounding_and_little_more);
    suite_add_tcase(suite, tests);
    return suite;
}
