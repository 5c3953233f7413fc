#include "base/random.h"
#include "kernel/scalar/bounds.h"

#include "suites.h"
#include <math.h>

enum { TRIALS = 3000 };

// Often a point, and often with whole ends, where the special cases lie.
static Interval any_interval(RandomStream *stream) {
    double low = 12 * random_uniform(stream) - 6, width = pow(2 * random_uniform(stream), 3);
    if (random_uniform(stream) < 0.5) {
        low = round(low);
        width = floor(width);
    }
    return (Interval){low, low + width};
}

static double any_within(RandomStream *stream, Interval x) {
    double share = fmax(0, fmin(1, 1.4 * random_uniform(stream) - 0.2));
    return fmin(x.low + share * (x.high - x.low), x.high);
}

static bool encloses(Interval bounds, double value) {
    double slack = 1e-12 * (1 + fabs(value));
    return !(value < bounds.low - slack || value > bounds.high + slack);
}

START_TEST(bounds_hold_every_value) {
    Op op = (Op)_i;
    RandomStream stream = {random_bits(2, op), 0};
    int bounded = 0, misses = 0;
    for (int i = 0; i < TRIALS; i++) {
        Interval a = any_interval(&stream), b = any_interval(&stream), c = any_interval(&stream);
        Interval bounds = bounds_apply(op, a, b, c);
        double x = any_within(&stream, a), y = any_within(&stream, b);
        double value = op_apply(op, x, y, any_within(&stream, c));
        misses += isfinite(value) && !encloses(bounds, value);
        bounded += isfinite(bounds.high - bounds.low);
    }
    ck_assert_msg(misses == 0, "%s has %d values out of bounds", op_name(op), misses);
    ck_assert_int_gt(bounded, TRIALS / 10);
}
END_TEST

START_TEST(a_lookup_is_bounded_by_its_points) {
    Lookup lookup = {(const double[]){0, 1, 1, 3}, (const double[]){0, 4, -2, 0}, 4,
                     .repeats = true};
    Interval bounds = bounds_of_lookup(&lookup, (Interval){3.5, 5});
    ck_assert(bounds.low == -2 && bounds.high == 4);
    bounds = bounds_of_lookup(&lookup, (Interval){0.25, 0.5});
    ck_assert(bounds.low == 1 && bounds.high == 2);
}
END_TEST

Suite *kernel_scalar_bounds_suite(void) {
    TCase *tests = tcase_create("bounds");
    tcase_add_loop_test(tests, bounds_hold_every_value, 0, OP_COUNT);
    tcase_add_test(tests, a_lookup_is_bounded_by_its_points);
    Suite *suite = suite_create("kernel/scalar/bounds");
    suite_add_tcase(suite, tests);
    return suite;
}
