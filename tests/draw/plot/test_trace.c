#include "draw/plot/trace.h"
#include "suites.h"

#include <math.h>

static bool has(XyList points, double x, double y) {
    for (int i = 0; i < points.count; i++)
        if (points.items[i].x == x && points.items[i].y == y)
            return true;
    return false;
}

START_TEST(a_million_points_keep_their_ends_and_spikes) {
    Arena arena = {0};
    Trace trace;
    ck_assert(trace_init(&trace, 100, false, &arena));
    for (int i = 0; i <= 1000000; i++)
        trace_add(&trace, i, i == 654321 ? 9 : i == 123457 ? -7 : sin(i));
    XyList points = trace_points(&trace, TRACE_BOTH, &arena);
    ck_assert_int_le(points.count, 202);
    ck_assert(has(points, 0, 0) && has(points, 1000000, sin(1000000)));
    ck_assert(has(points, 654321, 9) && has(points, 123457, -7));
    for (int i = 1; i < points.count; i++)
        ck_assert_double_lt(points.items[i - 1].x, points.items[i].x);
    ck_assert(!has(trace_points(&trace, TRACE_LOWS, &arena), 654321, 9));
    ck_assert(has(trace_points(&trace, TRACE_HIGHS, &arena), 654321, 9));
    arena_free(&arena);
}
END_TEST

START_TEST(few_points_are_all_kept_and_zero_is_a_gap_on_a_log_axis) {
    const double values[] = {3, 1e-33, 0, 2};
    Arena arena = {0};
    Trace trace;
    ck_assert(trace_init(&trace, 4, true, &arena));
    for (int i = 0; i < 4; i++)
        trace_add(&trace, i, values[i]);
    XyList points = trace_points(&trace, TRACE_BOTH, &arena);
    ck_assert_int_eq(points.count, 4);
    ck_assert(has(points, 0, 3) && has(points, 1, 1e-33) && has(points, 3, 2));
    ck_assert_double_nan(points.items[2].y);
    arena_free(&arena);
}
END_TEST

Suite *draw_plot_trace_suite(void) {
    Suite *suite = suite_create("draw/plot/trace");
    TCase *cases = tcase_create("trace");
    tcase_add_test(cases, a_million_points_keep_their_ends_and_spikes);
    tcase_add_test(cases, few_points_are_all_kept_and_zero_is_a_gap_on_a_log_axis);
    suite_add_tcase(suite, cases);
    return suite;
}
