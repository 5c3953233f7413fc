#include "suites.h"
#include "support/simulation.h"

#include <math.h>

static const struct {
    const char *yaml;
    double value; // of the first stock, at the stop
} CONTINUOUS[] = {
    // Root finding: a window that opens and closes while the state rests.
    {"stocks: {n: 1}\nflows: {f: {to: n, rate: 'if((time - 3)^2 < 1e-6, 500, 0)'}}", 2},
    // The step limiter: a Gaussian pulse.
    {"stocks: {n: 1}\nflows: {f: {to: n, rate: 1e4 * exp(-(1e4 * (time - 3))^2) / sqrt(pi)}}", 2},
    // A threshold event, at times log 2, 2 log 2 and so on: e^10 / 2^14.
    {"stocks: {n: 1}\nflows: {f: {to: n, rate: n}}\nevents: {e: {when: n > 2, set: {n: 1}}}",
     22026.465794806718 / 16384},
    // A delay echoes an event: the inflow is 1 until time 7, and then 3.
    {"stocks: {n: 1, m: 1}\nflows: {f: {to: n, rate: 'delay(m, 2)'}}\n"
     "events: {e: {at: 5, set: {m: 3}}}",
     17},
    // The flux limiter: the source is empty at time 2, and then passes on what it gets.
    {"stocks: {n: 0, m: {initial: 4, negative: prevent}}\n"
     "flows: {f: {from: m, to: n, rate: 3}, g: {to: m, rate: 1}}",
     14},
};

START_TEST(discontinuities_are_located_under_every_method) {
    int problem = _i % COUNT_OF(CONTINUOUS);
    Text yaml = {0};
    text_printf(&yaml, "%s\nrun: {stop: 10}", CONTINUOUS[problem].yaml);
    Simulation simulation =
        simulation_open(text_string(&yaml), simulation_method(_i / COUNT_OF(CONTINUOUS)));
    ck_assert_double_eq_tol(simulation_value(&simulation, 10, 0) / CONTINUOUS[problem].value, 1,
                            1e-5);
    simulation_close(&simulation);
    text_free(&yaml);
}
END_TEST

START_TEST(discrete_steps_are_lines_and_events_wait_for_them) {
    Simulation simulation = simulation_open("stocks: {n: 1}\nflows: {f: {to: n, rate: n}}\n"
                                            "events: {e: {at: 1.5, set: {n: n + 1}}}\n"
                                            "run: {stop: 3.5, dt: 1}",
                                            METHOD_EULER);
    ck_assert_double_eq(simulation_value(&simulation, 1.75, 0), 3.5);
    ck_assert_double_eq(simulation_value(&simulation, 2, 0), 5);
    ck_assert_double_eq(simulation_value(&simulation, 3.5, 0), 15);
    ck_assert_int_eq(run_stats(simulation.run).steps[METHOD_EULER], 4);
    simulation_close(&simulation);
}
END_TEST

START_TEST(a_discrete_overdraft_is_dated_and_blamed) {
    Simulation simulation = simulation_open(
        "stocks: {n: 1}\nflows: {f: {from: n, rate: 4 * n}}\nrun: {stop: 2, dt: 1}", METHOD_EULER);
    ck_assert_int_eq(simulation_finish(&simulation), PF_ERROR_NUMERICS);
    loading_expect_text(simulation.built.loading,
                        "at time 0.25 the stock 'n' falls below zero, drained by 'f'");
    simulation_close(&simulation);
}
END_TEST

START_TEST(a_reset_run_repeats_itself) {
    Simulation simulation = simulation_open("extends: reintroduction", simulation_method(_i));
    double stop = simulation.built.system->run.stop, first = simulation_value(&simulation, stop, 0);
    run_reset(simulation.run);
    ck_assert_double_eq(simulation_value(&simulation, stop, 0), first);
    simulation_close(&simulation);
}
END_TEST

Suite *simulate_driver_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("simulate/driver", &tests);
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, discontinuities_are_located_under_every_method, 0,
                        COUNT_OF(CONTINUOUS) * simulation_method_count());
    tcase_add_test(tests, discrete_steps_are_lines_and_events_wait_for_them);
    tcase_add_test(tests, a_discrete_overdraft_is_dated_and_blamed);
    tcase_add_loop_test(tests, a_reset_run_repeats_itself, 0, simulation_method_count());
    return suite;
}
