#include "suites.h"

#include "model/loading.h"

#include <math.h>

// Returns how many rows the set has that do not equal the key.
static int check_key(Table *table, int column, Cell key) {
    RowSet set;
    ck_assert(table_rows_like(table, column, key, &set));
    int next = 0, others = 0;
    for (int row = 0; row < table_row_count(table); row++) {
        bool is_in_set = next < set.count && set.rows[next] == row;
        bool is_equal = cell_equals(table_cell(table, row, column), key);
        ck_assert(is_in_set || !is_equal);
        next += is_in_set;
        others += is_in_set && !is_equal;
    }
    ck_assert_int_eq(next, set.count); // so the rows ascend
    return others;
}

START_TEST(the_set_has_every_equal_cell) {
    Loading *loading = loading_start();
    Table *table =
        loading_table(loading, "data.csv",
                      "v,w\nfox,1\n2,1\n2.0,1\n010,1\n10,1\nfox,1\n,1\nTRUE,1\n1,1\n-0,1\n0,1\n");
    for (int row = 0; row < table_row_count(table); row++) {
        Cell cell = table_cell(table, row, 0);
        ck_assert_int_le(check_key(table, 0, cell), 1);
        ck_assert_int_eq(check_key(table, 0, (Cell){.number = cell.number}), 0);
        ck_assert_int_le(check_key(table, 0, (Cell){.number = NAN, .text = cell.text}), 1);
        ck_assert_int_le(check_key(table, 0, table_row(table, row)), 1);
    }
    ck_assert_int_eq(check_key(table, 0, (Cell){.number = NAN, .text = "wolf"}), 0);
    loading_end(loading);
}
END_TEST

START_TEST(text_and_number_may_lead_to_different_rows) {
    Loading *loading = loading_start();
    Table *table = loading_table(loading, "[{v: 1.5}, {v: '1,5'}, {v: 2}, {v: 1.50}]", NULL);
    ck_assert_int_eq(check_key(table, 0, (Cell){.number = 1.5, .text = "1,5"}), 0);
    loading_end(loading);
}
END_TEST

START_TEST(generated_columns_are_indexed) {
    Loading *loading = loading_start();
    Table *grid = table_grid(4, 3, (Location){0}, &loading->arena, loading->log);
    Table *pairs = table_neighbours(grid, true, true, (Location){0}, &loading->arena, loading->log);
    for (int row = 0; row < table_row_count(grid); row++) {
        ck_assert_int_eq(check_key(pairs, 0, table_row(grid, row)), 0);
        ck_assert_int_eq(check_key(pairs, 1, table_row(grid, row)), 0);
        ck_assert_int_eq(check_key(grid, 1, (Cell){.number = row}), 0);
    }
    ck_assert_int_eq(check_key(pairs, 1, (Cell){.number = NAN, .text = "2_2"}), 0);
    ck_assert_int_eq(check_key(pairs, 1, (Cell){.number = NAN, .text = "9_9"}), 0);
    loading_end(loading);
}
END_TEST

START_TEST(an_empty_table_gives_an_empty_set) {
    Loading *loading = loading_start();
    Table *grid = table_grid(1, 1, (Location){0}, &loading->arena, loading->log);
    Table *pairs = table_neighbours(grid, true, true, (Location){0}, &loading->arena, loading->log);
    RowSet set;
    ck_assert(table_rows_like(pairs, 0, table_row(grid, 0), &set));
    ck_assert_int_eq(set.count, 0);
    loading_end(loading);
}
END_TEST

Suite *model_table_index_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/index", &tests);
    tcase_add_test(tests, the_set_has_every_equal_cell);
    tcase_add_test(tests, text_and_number_may_lead_to_different_rows);
    tcase_add_test(tests, generated_columns_are_indexed);
    tcase_add_test(tests, an_empty_table_gives_an_empty_set);
    return suite;
}
