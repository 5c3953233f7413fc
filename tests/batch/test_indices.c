#include "base/random.h"
#include "batch/indices.h"
#include "suites.h"

enum { POINTS = 500, REPEATS = 400 };

// For x and y uniform from -1 to 1 the variance is 1/3 from x alone, and 4/9 from both together.
static void add(Indices *indices, double x, double y) {
    indices_add(indices, &(double){50 + x + 2 * x * y});
}

static SobolIndices influence_of_x(uint64_t key) {
    Arena arena = {0};
    Indices *indices = indices_new(1, 2, 0, &arena);
    for (int point = 0; point < POINTS; point++) {
        double u[4];
        for (int k = 0; k < 4; k++)
            u[k] = 2 * random_fraction(random_bits(key, 4 * point + k)) - 1;
        add(indices, u[0], u[1]);
        add(indices, u[2], u[3]);
        add(indices, u[2], u[1]);
        add(indices, u[0], u[3]);
    }
    SobolIndices sobol = indices_of_factor(indices, 0, 0);
    arena_free(&arena);
    return sobol;
}

// Of 400 intervals 380 should hold the truth, with a standard deviation of 4.4.
START_TEST(the_intervals_hold_the_truth_95_times_in_100) {
    int first = 0, total = 0;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        SobolIndices sobol = influence_of_x(random_bits(1, repeat));
        first += sobol.first.low < 3.0 / 7 && 3.0 / 7 < sobol.first.high;
        total += sobol.total.low < 1 && 1 < sobol.total.high;
    }
    ck_assert_double_eq_tol(first, 380, 13);
    ck_assert_double_eq_tol(total, 380, 13);
}
END_TEST

Suite *batch_indices_suite(void) {
    TCase *tests = tcase_create("indices");
    tcase_add_test(tests, the_intervals_hold_the_truth_95_times_in_100);
    Suite *suite = suite_create("batch/indices");
    suite_add_tcase(suite, tests);
    return suite;
}
