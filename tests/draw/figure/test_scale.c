#include "base/text.h"
#include "draw/figure/scale.h"
#include "suites.h"

#include <float.h>
#include <math.h>

static Extent between(double a, double b) {
    Extent extent = {0};
    extent_add(&extent, a);
    extent_add(&extent, b);
    return extent;
}

static void expect_ticks(Scale scale, int most, const char *expected) {
    Ticks ticks;
    Text text = {0};
    scale_ticks(&scale, most, &ticks);
    for (int i = 0; i < ticks.count; i++)
        text_printf(&text, "%s%s%s%s", i ? " " : "", ticks.items[i].text,
                    *ticks.items[i].exponent ? "^" : "", ticks.items[i].exponent);
    ck_assert_str_eq(text_string(&text), expected);
    text_free(&text);
}

START_TEST(ticks_are_round) {
    expect_ticks((Scale){.low = 0, .high = 140}, 8, "0 20 40 60 80 100 120 140");
    expect_ticks((Scale){.low = -0.3, .high = 0.3}, 6, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3");
    expect_ticks((Scale){.low = 1990.2, .high = 1991.1}, 2, "1990.5 1991");
    expect_ticks((Scale){.low = 0, .high = 3, .is_whole = true}, 10, "0 1 2 3");
}
END_TEST

START_TEST(extreme_ticks_are_powers_of_ten) {
    expect_ticks((Scale){.low = 0, .high = 2.1e-33}, 3, "0 10^−33 2×10^−33");
    expect_ticks((Scale){.low = -4e9, .high = 0}, 2, "−4×10^9 −2×10^9 0");
}
END_TEST

START_TEST(logarithmic_ticks_suit_the_span) {
    expect_ticks((Scale){1e-33, 300, .is_log = true}, 4, "10^−30 10^−20 10^−10 10^0");
    expect_ticks((Scale){0.1, 1000, .is_log = true}, 5, "0.1 1 10 100 1000");
    expect_ticks((Scale){1, 30, .is_log = true}, 6, "1 2 5 10 20");
    expect_ticks((Scale){20, 50, .is_log = true}, 3, "20 30 40 50");
}
END_TEST

START_TEST(noise_around_a_constant_is_not_magnified) {
    Scale scale = scale_padded(between(20, 20 + 1e-9), false);
    ck_assert(scale.low == 0 && scale.high > 20);
    ck_assert_double_gt(scale_padded(between(20, 20.001), false).low, 19.99);
}
END_TEST

START_TEST(any_two_values_get_a_scale_with_ticks) {
    const double values[] = {-DBL_MAX, -1e300,   -1, -1e-320, 0,     5e-324,  1e-300, 1e-33,
                             1,        1 + 1e-6, 9,  1e15,    1e300, DBL_MAX, NAN,    INFINITY};
    const int count = sizeof values / sizeof *values;
    for (int i = 0; i < 2 * count * count; i++) {
        Scale scale = scale_padded(between(values[i / 2 % count], values[i / 2 / count]), i % 2);
        ck_assert(scale.low < scale.high && isfinite(scale.high - scale.low));
        for (int most = 1; most < 12; most++) {
            Ticks ticks;
            scale_ticks(&scale, most, &ticks);
            ck_assert_int_ge(ticks.count, 1);
        }
    }
}
END_TEST

START_TEST(a_logarithmic_scale_has_no_place_for_zero) {
    Scale scale = {1, 100, .is_log = true};
    ck_assert_double_eq_tol(scale_share(&scale, 10), 0.5, 1e-15);
    ck_assert_double_eq_tol(scale_value(&scale, 0.5), 10, 1e-13);
    ck_assert_double_nan(scale_share(&scale, 0));
}
END_TEST

Suite *draw_figure_scale_suite(void) {
    Suite *suite = suite_create("draw/figure/scale");
    TCase *cases = tcase_create("ruler");
    tcase_add_test(cases, ticks_are_round);
    tcase_add_test(cases, extreme_ticks_are_powers_of_ten);
    tcase_add_test(cases, logarithmic_ticks_suit_the_span);
    tcase_add_test(cases, noise_around_a_constant_is_not_magnified);
    tcase_add_test(cases, any_two_values_get_a_scale_with_ticks);
    tcase_add_test(cases, a_logarithmic_scale_has_no_place_for_zero);
    suite_add_tcase(suite, cases);
    return suite;
}
