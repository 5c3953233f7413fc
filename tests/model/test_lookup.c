#include "suites.h"

#include "model/loading.h"

#include <math.h>

static const double RAMP_X[] = {1, 2, 4}, RAMP_Y[] = {10, 20, 0};
static const Lookup RAMP = {RAMP_X, RAMP_Y, .count = 3};

START_TEST(lines_join_the_points_and_the_ends_hold) {
    static const double CASES[][2] = {{-INFINITY, 10}, {0, 10}, {1, 10}, {1.5, 15},    {2, 20},
                                      {3, 10},         {4, 0},  {9, 0},  {INFINITY, 0}};
    for (int i = 0; i < COUNT_OF(CASES); i++)
        ck_assert_double_eq(lookup_value(&RAMP, CASES[i][0]), CASES[i][1]);
}
END_TEST

START_TEST(a_step_holds_from_its_point_on) {
    Lookup steps = {RAMP_X, RAMP_Y, 3, .is_step = true};
    ck_assert_double_eq(lookup_value(&steps, 0), 10);
    ck_assert_double_eq(lookup_value(&steps, nextafter(2, 0)), 10);
    ck_assert_double_eq(lookup_value(&steps, 2), 20);
    ck_assert_double_eq(lookup_value(&steps, 4), 0);
    ck_assert_double_eq(lookup_slope(&steps, lookup_piece(&steps, 3), 3), 0);
}
END_TEST

START_TEST(a_piece_goes_on_beyond_its_bounds) {
    double piece = lookup_piece(&RAMP, 1.5), low, high;
    lookup_piece_bounds(&RAMP, piece, &low, &high);
    ck_assert(low == 1 && high == 2);
    ck_assert_double_eq(lookup_slope(&RAMP, piece, 0), 10);
    ck_assert_double_eq(lookup_on_piece(&RAMP, piece, 3), 30);
    lookup_piece_bounds(&RAMP, piece - 1, &low, &high);
    ck_assert(low == -INFINITY && high == 1);
    lookup_piece_bounds(&RAMP, piece + 2, &low, &high);
    ck_assert(low == 4 && high == INFINITY);
}
END_TEST

START_TEST(a_period_repeats_both_ways) {
    Lookup season = {RAMP_X, RAMP_Y, 3, .repeats = true};
    for (int period = -3; period <= 3; period++) {
        ck_assert_double_eq(lookup_value(&season, 1 + 3 * period), 10);
        ck_assert_double_eq(lookup_value(&season, 3.5 + 3 * period), 5);
        ck_assert_double_eq(lookup_piece(&season, 3.5 + 3 * period), 1 + 2 * period);
    }
}
END_TEST

START_TEST(an_x_given_twice_is_a_jump) {
    Lookup jump = {(double[]){0, 1, 1, 2}, (double[]){0, 1, 5, 7}, .count = 4};
    ck_assert_double_eq(lookup_value(&jump, 0.5), 0.5);
    ck_assert_double_eq(lookup_value(&jump, 1), 5);
    ck_assert_double_eq(lookup_value(&jump, 1.5), 6);
}
END_TEST

START_TEST(one_point_is_a_constant) {
    Lookup constant = {RAMP_X, RAMP_Y, .count = 1};
    ck_assert(lookup_value(&constant, -5) == 10 && lookup_value(&constant, 5) == 10);
    ck_assert(!lookup_jumps(&constant));
}
END_TEST

START_TEST(nan_is_not_swallowed) {
    Lookup season = {RAMP_X, RAMP_Y, 3, .is_step = true, .repeats = true};
    ck_assert_double_nan(lookup_piece(&RAMP, NAN));
    ck_assert_double_nan(lookup_value(&RAMP, NAN));
    ck_assert_double_nan(lookup_on_piece(&RAMP, 0, NAN));
    ck_assert_double_nan(lookup_slope(&season, NAN, 0));
    ck_assert_double_nan(lookup_value(&season, INFINITY));
    ck_assert(isfinite(lookup_value(&season, 1e300)));
}
END_TEST

// None of these is a binary fraction, so every period rounds in its own way.
START_TEST(pieces_and_their_bounds_agree_to_the_last_bit) {
    Lookup season = {(double[]){0.1, 0.1, 0.3, 0.3, 0.7, 0.8, 0.8}, (double[7]){0}, 7,
                     .repeats = true};
    int wrong = 0, empty = 0;
    double before, unused;
    lookup_piece_bounds(&season, -6001, &unused, &before);
    for (int piece = -6000; piece < 6000; piece++) {
        double low, high;
        lookup_piece_bounds(&season, piece, &low, &high);
        wrong += low != before || high < low;
        empty += low == high;
        if (low < high)
            wrong += lookup_piece(&season, low) != piece ||
                     lookup_piece(&season, nextafter(high, -INFINITY)) != piece;
        before = high;
    }
    ck_assert_int_eq(wrong, 0);
    ck_assert_int_eq(empty, 6000);
}
END_TEST

static const struct {
    double x[4], y[4];
    bool is_step, repeats, jumps;
} SHAPES[] = {
    {{0, 1, 2, 3}, {0, 1, 5, 2}, false, false, false},
    {{0, 1, 2, 3}, {0, 1, 5, 2}, false, true, true},
    {{0, 1, 2, 3}, {0, 1, 5, 0}, false, true, false},
    {{0, 1, 1, 3}, {0, 1, 5, 2}, false, false, true},
    {{0, 1, 1, 3}, {0, 1, 1, 2}, false, false, false},
    {{0, 0, 1, 3}, {0, 1, 1, 2}, false, false, true},
    {{0, 1, 3, 3}, {0, 1, 1, 2}, false, false, true},
    {{0, 0, 3, 3}, {9, 1, 1, 7}, false, true, false},
    {{0, 1, 2, 3}, {4, 4, 4, 4}, true, false, false},
    {{0, 1, 2, 3}, {4, 4, 4, 5}, true, false, true},
    {{0, 1, 2, 3}, {4, 4, 4, 5}, true, true, false},
    {{0, 1, 2, 3}, {4, 5, 4, 4}, true, true, true},
};

START_TEST(jumps_are_known) {
    Lookup lookup = {SHAPES[_i].x, SHAPES[_i].y, 4, .is_step = SHAPES[_i].is_step,
                     .repeats = SHAPES[_i].repeats};
    ck_assert_int_eq(lookup_jumps(&lookup), SHAPES[_i].jumps);
}
END_TEST

Suite *model_lookup_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/lookup", &tests);
    tcase_add_test(tests, lines_join_the_points_and_the_ends_hold);
    tcase_add_test(tests, a_step_holds_from_its_point_on);
    tcase_add_test(tests, a_piece_goes_on_beyond_its_bounds);
    tcase_add_test(tests, a_period_repeats_both_ways);
    tcase_add_test(tests, an_x_given_twice_is_a_jump);
    tcase_add_test(tests, one_point_is_a_constant);
    tcase_add_test(tests, nan_is_not_swallowed);
    tcase_add_test(tests, pieces_and_their_bounds_agree_to_the_last_bit);
    tcase_add_loop_test(tests, jumps_are_known, 0, COUNT_OF(SHAPES));
    return suite;
}
