#include "steady/continuum.h"
#include "steady/posed.h"
#include "suites.h"

#include <math.h>

// The roots are x + y = 4 and z = 1.
static const char MODEL[] = "stocks: {x: 4, y: 2, z: 3}\nflows:\n"
                            "  f: {to: x, rate: x * (4 - x - y)}\n  g: {to: y, rate: y * (4 - x - "
                            "y)}\n  h: {to: z, rate: 1 - z}\n";

START_TEST(only_the_stocks_that_vary_are_free) {
    Posed *posed = posed_from(MODEL);
    bool is_free[3];
    continuum_find_free(&posed->newton, (double[]){1, 3, 1}, posed->state, is_free);
    ck_assert(is_free[0] && is_free[1] && !is_free[2]);
    posed_free(posed);
}
END_TEST

START_TEST(plain_distances_lead_to_the_foot_of_the_perpendicular) {
    Posed *posed = posed_from(MODEL);
    double root[] = {0.5, 3.5, 1};
    continuum_approach_guess(&posed->newton, root, (double[]){1, 1, 1}, posed->state, 40);
    ck_assert_double_eq_tol(root[0], 3, 1e-6);
    ck_assert_double_eq_tol(root[1], 1, 1e-6);
    posed_free(posed);
}
END_TEST

// By Lagrange's condition, log(x / 4) / x = log(y / 2) / y at the nearest.
START_TEST(ratios_lead_to_where_their_gradient_is_normal) {
    Posed *posed = posed_from(MODEL);
    double root[] = {0.5, 3.5, 1};
    continuum_approach_guess(&posed->newton, root, NULL, posed->state, 40);
    ck_assert_double_eq_tol(root[0] + root[1], 4, 1e-12);
    ck_assert_double_eq_tol(log(root[0] / 4) / root[0], log(root[1] / 2) / root[1], 0.02);
    posed_free(posed);
}
END_TEST

Suite *steady_continuum_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/continuum", &tests);
    tcase_add_test(tests, only_the_stocks_that_vary_are_free);
    tcase_add_test(tests, plain_distances_lead_to_the_foot_of_the_perpendicular);
    tcase_add_test(tests, ratios_lead_to_where_their_gradient_is_normal);
    return suite;
}
