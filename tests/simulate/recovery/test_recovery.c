// Each rule of recovery has a model here that cannot be solved without it.
#include "suites.h"
#include "support/simulation.h"

#include <math.h>

#define ONE_FLOW(initial, flow) "stocks: {n: " initial "}\nflows: {f: " flow "}\nrun: {stop: 4}\n"

static const struct {
    const char *yaml;
    double time, value; // of the last column
} SOLVED[] = {
    // Fed from empty, directly and through a chain: a Poisson probability.
    {ONE_FLOW("0", "{to: n, rate: 1e-30 * time^2}"), 3, 9e-30},
    {"stocks: {a: 1, b: 0, c: 0, d: 0, e: 0, n: 0}\n"
     "flows: {p: {from: a, to: b, rate: a}, q: {from: b, to: c, rate: b},\n"
     "        r: {from: c, to: d, rate: c}, s: {from: d, to: e, rate: d},\n"
     "        t: {from: e, to: n, rate: e}, u: {from: n, rate: n}}\nrun: {stop: 4}",
     1, 1 / (120 * M_E)},
    // Through zero, with a sign that may change.
    {ONE_FLOW("{initial: 1, negative: allow}", "{from: n, rate: sin(time)}"), M_PI, -1},
    // A swing far quicker than the run, from rest at its top.
    {"stocks: {x: {initial: 1, negative: allow}, v: {initial: 0, negative: allow}}\n"
     "flows: {f: {to: x, rate: 1e15 * v}, g: {from: v, rate: 1e15 * x}}\nrun: {stop: 1}",
     2.5 * M_PI * 1e-15, -1},
    // Empty at time 2, by Torricelli's law, and then filled again.
    {ONE_FLOW("1", "{from: n, rate: sqrt(n)}") "events: {fill: {at: 3, set: {n: n + 1}}}", 4, 0.25},
};

START_TEST(a_stock_is_followed_where_relative_control_fails) {
    int problem = _i % COUNT_OF(SOLVED);
    Simulation simulation =
        simulation_open(SOLVED[problem].yaml, simulation_method(_i / COUNT_OF(SOLVED)));
    int last = simulation.built.system->columns.count - 1;
    ck_assert_double_eq_tol(
        simulation_value(&simulation, SOLVED[problem].time, last) / SOLVED[problem].value, 1, 1e-5);
    simulation_close(&simulation);
}
END_TEST

static const struct {
    const char *yaml, *message;
    pf_status status;
} TOLD[] = {
    {ONE_FLOW("1", "{to: n, rate: 1 / sqrt(abs(time - 1))}"), "at time 1", PF_ERROR_NUMERICS},
    {ONE_FLOW("1", "{to: n, rate: n^3}"), "at time 0.5 the stock 'n' blows up", PF_ERROR_NUMERICS},
    {ONE_FLOW("1", "{from: n, rate: 50 * n + 1e-9}"), "falls below zero", PF_ERROR_NUMERICS},
    {ONE_FLOW("1", "{to: n, rate: 1000 * (time - 2) * n}"), "'n' fell below 1e-290", PF_DONE},
};

START_TEST(what_cannot_be_followed_is_named) {
    int problem = _i % COUNT_OF(TOLD);
    Simulation simulation =
        simulation_open(TOLD[problem].yaml, simulation_method(_i / COUNT_OF(TOLD)));
    ck_assert_int_eq(simulation_finish(&simulation), TOLD[problem].status);
    loading_expect_text(simulation.built.loading, TOLD[problem].message);
    simulation_close(&simulation);
}
END_TEST

Suite *simulate_recovery_recovery_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("simulate/recovery/recovery", &tests);
    tcase_set_timeout(tests, 60);
    int methods = simulation_method_count();
    tcase_add_loop_test(tests, a_stock_is_followed_where_relative_control_fails, 0,
                        COUNT_OF(SOLVED) * methods);
    tcase_add_loop_test(tests, what_cannot_be_followed_is_named, 0, COUNT_OF(TOLD) * methods);
    return suite;
}
