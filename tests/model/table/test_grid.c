#include "suites.h"

#include "model/loading.h"

#include <math.h>
#include <stdlib.h>

static Table *range(Loading *loading, double first, double last) {
    return table_range(first, last, (Location){0}, &loading->arena, loading->log);
}

static Table *grid(Loading *loading, double width, double height) {
    return table_grid(width, height, (Location){0}, &loading->arena, loading->log);
}

static Table *neighbours(Loading *loading, const Table *cells, bool wrap, bool diagonal) {
    return table_neighbours(cells, wrap, diagonal, (Location){0}, &loading->arena, loading->log);
}

START_TEST(a_range_counts_from_first_to_last) {
    Loading *loading = loading_start();
    ck_assert_str_eq(loading_rows(loading, range(loading, -1, 2)), "-1 0 1 2");
    ck_assert_str_eq(loading_rows(loading, range(loading, 1, 0.3 / 0.1)), "1 2 3");
    ck_assert_str_eq(loading_rows(loading, range(loading, 1, 0)), "");
    ck_assert_double_eq(table_row(range(loading, 1990, 2000), 3).number, 1993);
    loading_end(loading);
}
END_TEST

START_TEST(x_varies_fastest) {
    Loading *loading = loading_start();
    const Table *cells = grid(loading, 3, 2);
    ck_assert_str_eq(loading_rows(loading, cells),
                     "1_1:1,1 2_1:2,1 3_1:3,1 1_2:1,2 2_2:2,2 3_2:3,2");
    ck_assert_int_eq(table_find_column(cells, "y"), 1);
    loading_end(loading);
}
END_TEST

START_TEST(neighbours_come_direction_by_direction) {
    Loading *loading = loading_start();
    ck_assert_str_eq(loading_rows(loading, neighbours(loading, grid(loading, 2, 2), false, true)),
                     "1:1_1,2_1 2:1_2,2_2 3:1_1,1_2 4:2_1,2_2 5:1_1,2_2 6:2_1,1_2");
    ck_assert_str_eq(loading_rows(loading, neighbours(loading, grid(loading, 3, 1), true, false)),
                     "1:1_1,2_1 2:2_1,3_1 3:3_1,1_1");
    loading_end(loading);
}
END_TEST

static int steps_between(int a, int b, int side, bool wrap) {
    int steps = abs(a - b);
    return wrap && side - steps < steps ? side - steps : steps;
}

static int count_wrong_pairs(Loading *loading, int width, int height, bool wrap, bool diagonal) {
    int times[25][25] = {{0}}, wrong = 0;
    const Table *pairs = neighbours(loading, grid(loading, width, height), wrap, diagonal);
    for (int row = 0; row < table_row_count(pairs); row++) {
        int from = table_cell(pairs, row, 0).row, to = table_cell(pairs, row, 1).row;
        times[from][to]++;
        times[to][from]++;
    }
    for (int a = 0; a < width * height; a++) {
        for (int b = 0; b < width * height; b++) {
            int dx = steps_between(a % width, b % width, width, wrap);
            int dy = steps_between(a / width, b / width, height, wrap);
            wrong += times[a][b] != (dx + dy == 1 || (diagonal && dx == 1 && dy == 1));
        }
    }
    return wrong;
}

START_TEST(each_adjacent_pair_comes_once_on_every_small_grid) {
    Loading *loading = loading_start();
    for (int width = 1; width <= 5; width++)
        for (int height = 1; height <= 5; height++)
            for (int options = 0; options < 4; options++)
                ck_assert_int_eq(
                    count_wrong_pairs(loading, width, height, options & 1, options & 2), 0);
    loading_end(loading);
}
END_TEST

START_TEST(a_large_grid_has_the_right_last_pair) {
    Loading *loading = loading_start();
    const Table *pairs = neighbours(loading, grid(loading, 5000, 5000), false, false);
    char buffer[NUMBER_TEXT_SIZE];
    ck_assert_int_eq(table_row_count(pairs), 2 * 5000 * 4999);
    ck_assert_str_eq(cell_text(table_cell(pairs, table_row_count(pairs) - 1, 0), buffer),
                     "5000_4999");
    loading_end(loading);
}
END_TEST

static const struct {
    Table *(*make)(Loading *, double, double);
    double a, b;
    const char *message;
} BAD_SIZES[] = {
    {range, 1.5, 3, "the start of a range must be a whole number, but is 1.5"},
    {range, 1, NAN, "the end of a range must be a whole number, but is nan"},
    {range, 1, INFINITY, "the end of a range is too large"},
    {range, 5, 1, "the range runs backwards, from 5 to 1"},
    {range, 1, 1e9, "the table would have more than 50000000 rows"},
    {grid, 0, 3, "the width of a grid must be at least 1, but is 0"},
    {grid, 3, 2.5, "the height of a grid must be a whole number, but is 2.5"},
    {grid, 1e5, 1e5, "the table would have more than 50000000 rows"},
};

START_TEST(bad_sizes_are_refused) {
    Loading *loading = loading_start();
    ck_assert_ptr_null(BAD_SIZES[_i].make(loading, BAD_SIZES[_i].a, BAD_SIZES[_i].b));
    loading_expect_error(loading, BAD_SIZES[_i].message, NULL);
    loading_end(loading);
}
END_TEST

START_TEST(neighbours_need_a_grid) {
    Loading *loading = loading_start();
    ck_assert_ptr_null(neighbours(loading, range(loading, 1, 3), false, false));
    loading_expect_error(loading, "'neighbours' needs a table that is a grid", "within");
    loading_end(loading);
}
END_TEST

START_TEST(too_many_neighbours_are_refused) {
    Loading *loading = loading_start();
    ck_assert_ptr_null(neighbours(loading, grid(loading, 7000, 7000), true, true));
    loading_expect_error(loading, "the table would have more than", NULL);
    loading_end(loading);
}
END_TEST

Suite *model_table_grid_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/grid", &tests);
    tcase_add_test(tests, a_range_counts_from_first_to_last);
    tcase_add_test(tests, x_varies_fastest);
    tcase_add_test(tests, neighbours_come_direction_by_direction);
    tcase_add_test(tests, each_adjacent_pair_comes_once_on_every_small_grid);
    tcase_add_test(tests, a_large_grid_has_the_right_last_pair);
    tcase_add_loop_test(tests, bad_sizes_are_refused, 0, COUNT_OF(BAD_SIZES));
    tcase_add_test(tests, neighbours_need_a_grid);
    tcase_add_test(tests, too_many_neighbours_are_refused);
    return suite;
}
