#include "ode/dynamics.h"
#include "suites.h"
#include "support/built.h"

static Built open_dynamics(Dynamics *dynamics, const char *yaml) {
    Built built = built_from(yaml);
    ck_assert(dynamics_init(dynamics, built.kernel, false, built.arena));
    evaluator_start(&dynamics->evaluator, NULL);
    return built;
}

static void close_dynamics(Dynamics *dynamics, Built *built) {
    dynamics_free(dynamics);
    built_free(built);
}

static double rate_at(Dynamics *dynamics, double stock) {
    double rate;
    ck_assert(dynamics_rates(dynamics, 0, &stock, &rate));
    return rate;
}

START_TEST(a_branch_is_held_until_the_dynamics_settle) {
    Dynamics dynamics;
    Built built =
        open_dynamics(&dynamics, "stocks: {n: 1}\nflows: {f: {to: n, rate: 'if(n < 2, n, -n)'}}");
    dynamics_update_modes(&dynamics, 0, (double[]){1});
    ck_assert_double_eq(rate_at(&dynamics, 3), 3);
    dynamics_evaluate_outputs(&dynamics, 0, (double[]){3});
    ck_assert_double_eq(dynamics.evaluator.values[built_slot(&built, "f")], -3);
    ck_assert_double_eq(rate_at(&dynamics, 3), 3);
    dynamics_update_modes(&dynamics, 0, (double[]){3});
    ck_assert_double_eq(rate_at(&dynamics, 3), -3);
    close_dynamics(&dynamics, &built);
}
END_TEST

START_TEST(a_held_branch_without_a_value_gives_way) {
    Dynamics dynamics;
    Built built = open_dynamics(
        &dynamics, "stocks: {n: 1}\nflows: {f: {to: n, rate: 'if(n < 2, sqrt(2 - n), 5)'}}");
    dynamics_update_modes(&dynamics, 0, (double[]){1});
    ck_assert_double_eq(rate_at(&dynamics, 3), 5);
    close_dynamics(&dynamics, &built);
}
END_TEST

START_TEST(noise_below_zero_reads_as_zero_and_a_pole_is_refused) {
    Dynamics dynamics;
    Built built =
        open_dynamics(&dynamics, "stocks: {n: 2}\nflows: {f: {to: n, rate: n^1.2 + 1 / (1 - n)}}");
    ck_assert_double_eq(rate_at(&dynamics, -1e-20), 1);
    ck_assert(!dynamics_rates(&dynamics, 0, (double[]){1}, (double[]){0}));
    close_dynamics(&dynamics, &built);
}
END_TEST

// 3 comes in and 12 is asked for, so each drain gets a quarter, and `next` passes on its 2.
START_TEST(empty_stocks_share_out_what_comes_in) {
    Dynamics dynamics;
    Built built = open_dynamics(&dynamics, "stocks:\n"
                                           "  tank: {initial: 0, negative: prevent}\n"
                                           "  next: {initial: 0, negative: prevent}\n"
                                           "  near: 1\n"
                                           "  far: 1\n"
                                           "flows:\n"
                                           "  supply: {to: tank, rate: 3}\n"
                                           "  onward: {from: tank, to: next, rate: 8}\n"
                                           "  backward: {from: near, to: tank, rate: -4}\n"
                                           "  last: {from: next, to: far, rate: 5}\n");
    double state[] = {0, 0, 1, 1}, rates[4], gross[4];
    dynamics_update_modes(&dynamics, 0, state);
    ck_assert(dynamics_rates(&dynamics, 0, state, rates));
    ck_assert(rates[0] == 0 && rates[1] == 0);
    ck_assert_double_eq_tol(rates[2], 1, 1e-14);
    ck_assert_double_eq_tol(rates[3], 2, 1e-14);
    dynamics_gross(&dynamics, gross);
    ck_assert_double_eq_tol(gross[0], 3 + 2 + 1, 1e-14);
    close_dynamics(&dynamics, &built);
}
END_TEST

Suite *ode_dynamics_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("ode/dynamics", &tests);
    tcase_add_test(tests, a_branch_is_held_until_the_dynamics_settle);
    tcase_add_test(tests, a_held_branch_without_a_value_gives_way);
    tcase_add_test(tests, noise_below_zero_reads_as_zero_and_a_pole_is_refused);
    tcase_add_test(tests, empty_stocks_share_out_what_comes_in);
    return suite;
}
