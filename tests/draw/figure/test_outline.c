#include "draw/figure/outline.h"
#include "suites.h"

#include <math.h>

static void expect_path(XyList path, const Xy *expected, int count) {
    ck_assert_int_eq(path.count, count);
    for (int i = 0; i < count; i++)
        ck_assert(isnan(expected[i].x) ? isnan(path.items[i].x)
                                       : hypot(path.items[i].x - expected[i].x,
                                               path.items[i].y - expected[i].y) < 1e-9);
}

START_TEST(a_path_that_leaves_and_returns_is_cut_at_the_edges) {
    Xy points[] = {{5, 5}, {15, 5}, {15, 8}, {-5, 8}};
    const Xy expected[] = {{NAN, NAN}, {5, 5}, {10, 5}, {NAN, NAN}, {10, 8}, {0, 8}};
    Arena arena = {0};
    expect_path(outline_clip((XyList){points, 4, 4}, (Rect){0, 0, 10, 10}, &arena), expected, 6);
    arena_free(&arena);
}
END_TEST

START_TEST(a_point_between_gaps_stays_visible) {
    Xy points[] = {{NAN, NAN}, {2, 3}, {NAN, NAN}};
    const Xy expected[] = {{NAN, NAN}, {2, 3}, {2.1, 3}};
    Arena arena = {0};
    expect_path(outline_clip((XyList){points, 3, 3}, (Rect){0, 0, 10, 10}, &arena), expected, 3);
    arena_free(&arena);
}
END_TEST

START_TEST(thinning_drops_straight_runs_but_not_a_spike) {
    Xy points[] = {{0, 0}, {1, 0}, {2, 0}, {2, 4}, {2, 9}, {2, 0}, {3, 0}, {4, 0}};
    const Xy expected[] = {{0, 0}, {2, 0}, {2, 9}, {2, 0}, {4, 0}};
    XyList path = {points, 8, 8};
    outline_thin(&path, 0.1);
    expect_path(path, expected, 5);
}
END_TEST

START_TEST(a_thinned_circle_stays_within_the_tolerance) {
    enum { COUNT = 5000, RADIUS = 100 };
    Xy points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = (Xy){RADIUS * cos(2 * M_PI * i / COUNT), RADIUS * sin(2 * M_PI * i / COUNT)};
    XyList path = {points, COUNT, COUNT};
    outline_thin(&path, 0.1);
    ck_assert_int_lt(path.count, 100);
    for (int i = 1; i < path.count; i++) {
        double middle = hypot(points[i].x + points[i - 1].x, points[i].y + points[i - 1].y) / 2;
        ck_assert_double_lt(RADIUS - middle, 0.101);
    }
}
END_TEST

Suite *draw_figure_outline_suite(void) {
    Suite *suite = suite_create("draw/figure/outline");
    TCase *cases = tcase_create("outline");
    tcase_add_test(cases, a_path_that_leaves_and_returns_is_cut_at_the_edges);
    tcase_add_test(cases, a_point_between_gaps_stays_visible);
    tcase_add_test(cases, thinning_drops_straight_runs_but_not_a_spike);
    tcase_add_test(cases, a_thinned_circle_stays_within_the_tolerance);
    suite_add_tcase(suite, cases);
    return suite;
}
