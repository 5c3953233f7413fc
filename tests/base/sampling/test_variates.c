// With a fresh seed, a correct sampler would fail one of these tests with a chance of under 1e-6.
#include "base/arena.h"
#include "base/sampling/incomplete.h"
#include "base/sampling/variates.h"

#include "suites.h"

enum { DRAWS = 200000, CELLS = 4000, LEAST_EXPECTED = 20 };

// Trials and chance, or with no trials a Poisson mean. They lie on both sides of each change of
// method.
static const double CASES[][2] = {{5, 0.3},    {9, 0.5},   {40, 0.2},   {20, 0.5},    {21, 0.52},
                                  {100, 0.97}, {300, 0.1}, {3000, 0.6}, {1e12, 2e-9}, {0, 0.05},
                                  {0, 9.9},    {0, 10},    {0, 35},     {0, 2500}};

static double log_ratio(double n, double p, int k) {
    return n > 0 ? log((n - k) / (k + 1) * p / (1 - p)) : log(p / (k + 1));
}

// Pearson's test, with the tail bound of Laurent and Massart (2000).
START_TEST(counts_have_their_exact_distribution) {
    double n = CASES[_i][0], p = CASES[_i][1];
    int seen[CELLS] = {0};
    RandomStream stream = {random_bits(1, (uint64_t)_i), 0};
    for (int i = 0; i < DRAWS; i++)
        seen[(int)fmin(n > 0 ? variate_binomial(&stream, n, p) : variate_poisson(&stream, p),
                       CELLS - 1)]++;
    double log_chance = n > 0 ? n * log1p(-p) : -p, statistic = 0, cells = 1;
    double expected = 0, found = 0, expected_left = DRAWS, found_left = DRAWS;
    for (int k = 0; k < CELLS && (n == 0 || k < n); k++) {
        expected += DRAWS * exp(log_chance);
        found += seen[k];
        log_chance += log_ratio(n, p, k);
        if (expected < LEAST_EXPECTED || expected_left - expected < LEAST_EXPECTED)
            continue;
        statistic += pow(found - expected, 2) / expected;
        expected_left -= expected;
        found_left -= found;
        expected = found = 0;
        cells++;
    }
    statistic += pow(found_left - expected_left, 2) / expected_left;
    ck_assert_double_lt(statistic, cells + 2 * sqrt(cells * log(1e6)) + 2 * log(1e6));
}
END_TEST

START_TEST(quantiles_match_closed_forms) {
    static const double SHARES[] = {1e-15, 1e-4, 0.3, 0.5, 0.9, 1 - 1e-9};
    static const double SHAPES[] = {0.1, 1, 7.5, 1e4};
    double p = SHARES[_i];
    ck_assert_double_eq_tol(incomplete_gamma_inverse(1, p) / -log1p(-p), 1, 1e-10);
    ck_assert_double_eq_tol(erfc(sqrt(incomplete_gamma_inverse(0.5, p))) / (1 - p), 1, 1e-9);
    ck_assert_double_eq_tol(incomplete_beta_inverse(0.5, 0.5, p) / pow(sin(M_PI / 2 * p), 2), 1,
                            1e-10);
    for (int i = 0; i < COUNT_OF(SHAPES); i++) {
        double a = SHAPES[i];
        ck_assert_double_eq_tol(incomplete_beta_inverse(a, 1, p) / pow(p, 1 / a), 1, 1e-8);
        ck_assert_double_eq_tol(incomplete_beta_inverse(1, a, p) / -expm1(log1p(-p) / a), 1, 1e-8);
    }
}
END_TEST

// The median of a gamma distribution is its shape less a third, as that grows.
START_TEST(quantiles_hold_at_the_limits_of_the_shape) {
    double most = INCOMPLETE_MOST_SHAPE, least = INCOMPLETE_LEAST_SHAPE;
    ck_assert_double_eq_tol(incomplete_gamma_inverse(most, 0.5), most - 1.0 / 3, 1e-6 * sqrt(most));
    ck_assert_double_eq_tol(incomplete_beta_inverse(most, most, 0.5), 0.5, 1e-6 / sqrt(8 * most));
    ck_assert_double_eq_tol(incomplete_beta_inverse(least, 1, 1 - least), pow(1 - least, 1 / least),
                            1e-7);
    ck_assert_double_eq(incomplete_gamma_inverse(least, 0.5), 0);
}
END_TEST

Suite *base_sampling_variates_suite(void) {
    TCase *tests = tcase_create("variates");
    tcase_add_loop_test(tests, counts_have_their_exact_distribution, 0, COUNT_OF(CASES));
    tcase_add_loop_test(tests, quantiles_match_closed_forms, 0, 6);
    tcase_add_test(tests, quantiles_hold_at_the_limits_of_the_shape);
    Suite *suite = suite_create("base/sampling/variates");
    suite_add_tcase(suite, tests);
    return suite;
}
