#include "draw/plot/band.h"
#include "suites.h"

#include <math.h>

enum { MOST = 300, PRIME = 307 };

// The quantiles of 0, 1, ..., n - 1 are their shares of n - 1.
START_TEST(quantiles_interpolate_between_ranks) {
    for (int count = 1; count <= MOST; count++) {
        double values[MOST], levels[BAND_LEVELS];
        for (int i = 0; i < count; i++)
            values[i] = i * PRIME % count;
        band_levels(values, count, levels);
        for (int i = 0; i < BAND_LEVELS; i++)
            ck_assert_double_eq_tol(levels[i], BAND_SHARES[i] * (count - 1), 1e-10);
    }
}
END_TEST

START_TEST(ties_count_and_faults_do_not) {
    double values[] = {5, NAN, 5, 1, INFINITY, 5, 5}, none[] = {NAN}, levels[BAND_LEVELS];
    band_levels(values, COUNT_OF(values), levels);
    ck_assert(levels[0] == 1 && levels[2] == 5 && levels[BAND_LEVELS - 1] == 5);
    ck_assert_double_eq_tol(levels[1], 1.8, 1e-12);
    band_levels(none, 1, levels);
    ck_assert_double_nan(levels[3]);
}
END_TEST

Suite *draw_plot_band_suite(void) {
    Suite *suite = suite_create("draw/plot/band");
    TCase *cases = tcase_create("band");
    tcase_add_test(cases, quantiles_interpolate_between_ranks);
    tcase_add_test(cases, ties_count_and_faults_do_not);
    suite_add_tcase(suite, cases);
    return suite;
}
