#include "analyse/analysed.h"
#include "analyse/lyapunov/lyapunov.h"
#include "suites.h"

#include <math.h>

#define SIGNED_PAIR(f, g)                                                                          \
    "stocks: {x: {initial: 1, negative: allow}, y: {initial: 0.5, negative: allow}}\n"             \
    "flows: {f: {to: x, rate: '" f "'}, g: {to: y, rate: '" g "'}}\n"

static const struct {
    const char *model;
    double exponents[2], error;
} SPECTRA[] = {
    {SIGNED_PAIR("1 - x", "x - 3 * y") "run: {stop: 100}", {-1, -3}, 1e-5},
    // The normal form of a limit cycle: r' = r (1 - r^2).
    {SIGNED_PAIR("x * (1 - x^2 - y^2) - y", "y * (1 - x^2 - y^2) + x") "run: {stop: 200}",
     {0, -2},
     0.01},
    {SIGNED_PAIR("-x / 2", "-3 * y / 4") "run: {stop: 400, method: euler, dt: 1}",
     {-M_LN2, -2 * M_LN2},
     1e-9},
    // The logistic map at 4 is conjugate to a doubling.
    {"stocks: {x: 0.2}\nflows: {f: {to: x, rate: 4 * x * (1 - x) - x}}\n"
     "run: {stop: 5000, method: euler, dt: 1}",
     {M_LN2},
     0.005},
};

START_TEST(the_exponents_are_those_of_the_closed_form) {
    Built built = built_from(SPECTRA[_i].model);
    Lyapunov found;
    ck_assert_int_eq(lyapunov_find(analysed(&built), false, &found), PF_OK);
    ck_assert_int_eq(found.count, built.system->stock_count);
    for (int j = 0; j < found.count; j++) {
        double expected = SPECTRA[_i].exponents[j];
        ck_assert_double_eq_tol(found.exponents[j].value, expected, SPECTRA[_i].error);
        ck_assert_int_eq(exponent_sign(found.exponents[j]), (expected > 0) - (expected < 0));
    }
    built_free(&built);
}
END_TEST

// Between jumps nothing contracts. The jump at x = 0 multiplies a disturbance of x by the ratio of
// its speeds, 1 / 4, once in the 18 units of time that are averaged over.
START_TEST(a_jump_scales_a_disturbance_by_the_saltation_matrix) {
    Built built = built_from("stocks: {x: {initial: -42, negative: allow}}\n"
                             "flows: {f: {to: x, rate: 'if(x < 0, 4, 1)'}}\nrun: {stop: 20}");
    Lyapunov found;
    ck_assert_int_eq(lyapunov_find(analysed(&built), false, &found), PF_OK);
    ck_assert_double_eq_tol(found.exponents[0].value, log(0.25) / 18, 1e-7);
    built_free(&built);
}
END_TEST

START_TEST(a_conserved_total_adds_nothing_to_the_dimension) {
    Built built = built_from(SIGNED_PAIR("y - 2 * x", "2 * x - y") "run: {stop: 100}");
    Lyapunov found;
    ck_assert_int_eq(lyapunov_find(analysed(&built), false, &found), PF_OK);
    ck_assert(found.exponents[0].is_ignored);
    ck_assert_double_eq_tol(found.exponents[1].value, -3, 1e-5);
    ck_assert_double_eq(found.dimension, 0);
    built_free(&built);
}
END_TEST

Suite *analyse_lyapunov_lyapunov_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("analyse/lyapunov/lyapunov", &tests);
    tcase_add_loop_test(tests, the_exponents_are_those_of_the_closed_form, 0, COUNT_OF(SPECTRA));
    tcase_add_test(tests, a_jump_scales_a_disturbance_by_the_saltation_matrix);
    tcase_add_test(tests, a_conserved_total_adds_nothing_to_the_dimension);
    return suite;
}
