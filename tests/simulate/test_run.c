#include "suites.h"
#include "support/simulation.h"

#include <math.h>

static double logistic(double t) {
    return 100 / (1 + 99 * exp(-t));
}

static double crash(double t) {
    return exp(-80 * t + 20 * t * t);
}

static double pulses(double t) {
    return 1 + floor(t + 0.5);
}

// The method of steps, for n' = n(t - 1) with n = 1 before the start.
static double delayed(double t) {
    double sum = 0;
    for (int k = 0; k <= t + 1; k++)
        sum += pow(t - k + 1, k) / tgamma(k + 1);
    return sum;
}

static const struct {
    const char *rate;
    double (*solution)(double);
} PROBLEMS[] = {
    {"n * (1 - n / 100)", logistic},
    {"n * (40 * time - 80)", crash},
    {"if(abs(mod(time, 1) - 0.4) < 5e-5, 1e4, 0)", pulses},
    {"delay(n, 1)", delayed},
};

START_TEST(every_method_follows_the_closed_form) {
    int problem = _i / simulation_method_count(), rows = 0;
    Text yaml = {0};
    text_printf(&yaml,
                "stocks: {n: 1}\nflows: {f: {to: n, rate: '%s'}}\nrun: {stop: 4, every: 0.5}",
                PROBLEMS[problem].rate);
    Simulation simulation =
        simulation_open(text_string(&yaml), simulation_method(_i % simulation_method_count()));
    for (; run_next(simulation.run) == PF_OK; rows++) {
        ck_assert_double_eq(run_time(simulation.run), 0.5 * rows);
        ck_assert_double_eq_tol(run_row(simulation.run)[0] / PROBLEMS[problem].solution(0.5 * rows),
                                1, 1e-4);
    }
    ck_assert_int_eq(rows, 9);
    ck_assert_int_eq(run_next(simulation.run), PF_DONE);
    simulation_close(&simulation);
    text_free(&yaml);
}
END_TEST

static const struct {
    const char *yaml;
    bool is_stiff;
} STIFFNESS[] = {
    {"extends: lotka_volterra", false},
    {"stocks: {a: 1, b: 0}\n"
     "flows: {mix: {from: a, to: b, rate: 1e6 * (a - b)}, loss: {from: b, rate: b}}\n"
     "run: {stop: 10}",
     true},
};

START_TEST(auto_takes_bdf_only_where_it_is_stiff) {
    Simulation simulation = simulation_open(STIFFNESS[_i].yaml, METHOD_AUTO);
    ck_assert_int_eq(simulation_finish(&simulation), PF_DONE);
    RunStats stats = run_stats(simulation.run);
    ck_assert((stats.steps[METHOD_BDF] > 0) == STIFFNESS[_i].is_stiff);
    ck_assert_int_lt(stats.evaluations, 20000);
    simulation_close(&simulation);
}
END_TEST

START_TEST(the_ledger_has_each_flow_and_event) {
    Simulation simulation =
        simulation_open("stocks: {n: 8, pen: 0}\n"
                        "flows: {decay: {from: n, rate: log(2) * n}}\n"
                        "events: {catch: {at: 1, move: {from: n, to: pen, amount: 2}}}\n"
                        "run: {stop: 2}",
                        simulation_method(_i));
    ck_assert(run_keep_ledger(simulation.run));
    ck_assert_int_eq(simulation_finish(&simulation), PF_DONE);
    ck_assert(!run_keep_ledger(simulation.run));
    Ledger ledger = run_ledger(simulation.run);
    ck_assert(ledger.start[0] == 8 && ledger.end[1] == 2);
    ck_assert_double_eq_tol(ledger.end[0], 1, 1e-6);
    ck_assert_int_eq(ledger.flows[0], built_slot(&simulation.built, "decay"));
    ck_assert_double_eq_tol(ledger.totals[0], 4 + 1, 1e-6);
    ck_assert_int_eq(ledger.entry_count, 2);
    for (int i = 0; i < ledger.entry_count; i++)
        ck_assert_double_eq(ledger.entries[i].moved, ledger.entries[i].stock == 0 ? -2 : 2);
    simulation_close(&simulation);
}
END_TEST

static const struct {
    const char *yaml, *message;
} FAILURES[] = {
    {"stocks: {n: 1}\nflows: {f: {from: n, rate: 2}}\nrun: {stop: 2}",
     "at time 0.5 the stock 'n' falls below zero"},
    {"stocks: {n: 1}\nflows: {f: {to: n, rate: n^2}}\nrun: {stop: 2}", "'n' blows up"},
    {"stocks: {n: 1}\nflows: {f: {to: n, rate: sqrt(1 - time)}}\nrun: {stop: 2}",
     "at time 1 'f' is not a number"},
};

START_TEST(a_failure_is_named_and_stays) {
    int failure = _i / simulation_method_count();
    Simulation simulation =
        simulation_open(FAILURES[failure].yaml, simulation_method(_i % simulation_method_count()));
    ck_assert_int_eq(simulation_finish(&simulation), PF_ERROR_NUMERICS);
    ck_assert_int_eq(run_next(simulation.run), PF_ERROR_NUMERICS);
    loading_expect_text(simulation.built.loading, FAILURES[failure].message);
    ck_assert_int_eq(log_error_count(run_log(simulation.run)), 1);
    simulation_close(&simulation);
}
END_TEST

START_TEST(runs_of_one_kernel_share_nothing) {
    Simulation simulation = simulation_open("extends: reintroduction", METHOD_AUTO);
    Run *ahead = run_new(simulation.built.kernel, run_log(simulation.run));
    Run *alone = run_new(simulation.built.kernel, run_log(simulation.run));
    ck_assert_int_eq(simulation_finish(&(Simulation){.run = alone}), PF_DONE);
    for (int row = 0; row < 100; row++)
        ck_assert_int_eq(run_next(ahead), PF_OK);
    while (run_next(simulation.run) == PF_OK)
        run_next(ahead);
    ck_assert_mem_eq(run_row(simulation.run), run_row(alone), 2 * sizeof(double));
    ck_assert_mem_eq(run_row(ahead), run_row(alone), 2 * sizeof(double));
    run_free(alone);
    run_free(ahead);
    simulation_close(&simulation);
}
END_TEST

Suite *simulate_run_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("simulate/run", &tests);
    tcase_add_loop_test(tests, every_method_follows_the_closed_form, 0,
                        COUNT_OF(PROBLEMS) * simulation_method_count());
    tcase_add_loop_test(tests, auto_takes_bdf_only_where_it_is_stiff, 0, COUNT_OF(STIFFNESS));
    tcase_add_loop_test(tests, the_ledger_has_each_flow_and_event, 0, simulation_method_count());
    tcase_add_loop_test(tests, a_failure_is_named_and_stays, 0,
                        COUNT_OF(FAILURES) * simulation_method_count());
    tcase_add_test(tests, runs_of_one_kernel_share_nothing);
    return suite;
}
