#include "suites.h"

#include "model/loading.h"

#include <math.h>

static int find(const Table *table, const char *text, double number) {
    return table_find_row(table, (Cell){.number = number, .text = text});
}

START_TEST(a_row_is_found_by_text_and_then_by_number) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "[NO, 2, 010, 20, 0.30, 5.0, 5, 7.0, 7.00]", NULL);
    ck_assert_int_eq(find(table, "NO", NAN), 0);
    ck_assert_int_eq(find(table, "no", NAN), NONE);
    ck_assert_int_eq(find(table, "2.0", 2), 1);
    ck_assert_int_eq(find(table, NULL, 2), 1);
    ck_assert_int_eq(find(table, NULL, 0.1 + 0.2), 4);
    ck_assert_int_eq(find(table, "5.0", 5), 5);
    ck_assert_int_eq(find(table, NULL, 5), 6);
    ck_assert_int_eq(find(table, NULL, 7), NONE); // either could be meant
    ck_assert_int_eq(find(table, NULL, NAN), NONE);
    loading_end(loading);
}
END_TEST

START_TEST(a_code_is_found_only_by_its_text) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "[010, 20, 10000000000000000001]", NULL);
    ck_assert_int_eq(find(table, "010", 10), 0);
    ck_assert_int_eq(find(table, "10", 10), NONE);
    ck_assert_int_eq(find(table, NULL, 10), NONE);
    ck_assert_int_eq(find(table, "020", 20), NONE);
    ck_assert_int_eq(find(table, "10000000000000000002", 1e19), NONE);
    loading_end(loading);
}
END_TEST

START_TEST(numbered_rows_are_found) {
    Loading *loading = loading_start();
    const Table *table = table_range(-2, 10, (Location){0}, &loading->arena, loading->log);
    ck_assert_int_eq(find(table, NULL, -2), 0);
    ck_assert_int_eq(find(table, "-1", NAN), 1);
    ck_assert_int_eq(find(table, NULL, -0.0), 2);
    ck_assert_int_eq(find(table, NULL, 0.3 / 0.1), 5);
    ck_assert_int_eq(find(table, "1e1", 10), 12);
    ck_assert_int_eq(find(table, "010", 10), NONE);
    static const double OUTSIDE[] = {-3, 11, 2.5, 1e-20, 1e300, INFINITY};
    for (int i = 0; i < COUNT_OF(OUTSIDE); i++)
        ck_assert_int_eq(find(table, NULL, OUTSIDE[i]), NONE);
    loading_end(loading);
}
END_TEST

START_TEST(grid_rows_are_found) {
    Loading *loading = loading_start();
    const Table *grid = table_grid(3, 12, (Location){0}, &loading->arena, loading->log);
    ck_assert_int_eq(find(grid, "2_11", NAN), 31);
    static const char *const OTHERS[] = {"4_1",  "1_13",  "0_1", "1_0",
                                         "01_1", "1_-1",  "1_",  "_1",
                                         "1",    "1_1_1", "",    "99999999999999999999_1"};
    for (int i = 0; i < COUNT_OF(OTHERS); i++)
        ck_assert_int_eq(find(grid, OTHERS[i], NAN), NONE);
    const Table *other = table_grid(2, 2, (Location){0}, &loading->arena, loading->log);
    ck_assert_int_eq(table_find_row(grid, table_row(other, 3)), 4);
    loading_end(loading);
}
END_TEST

START_TEST(a_name_that_is_no_number_is_explained_where_it_is_written) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "data.csv", "area,name\n1,@north\n");
    table_explain_number(table, 0, NONE, (Location){0}, loading->log);
    loading_expect_error(loading, "the row name 'north' is not a number", NULL);
    loading_end(loading);
}
END_TEST

START_TEST(a_generated_name_is_explained_where_it_is_used) {
    Loading *loading = loading_start();
    Location used_at = loading_member(loading_model(loading, "ports: [@a]"), "a")->name.at;
    const Table *grid = table_grid(2, 1, used_at, &loading->arena, loading->log);
    const Table *pairs =
        table_neighbours(grid, false, false, used_at, &loading->arena, loading->log);
    ck_assert_ptr_null(table_cell_location(pairs, 0, 1).source);
    table_explain_number(pairs, 0, 1, used_at, loading->log);
    loading_expect_error(loading, "the row name '2_1' is not a number", NULL);
    loading_end(loading);
}
END_TEST

Suite *model_table_names_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/names", &tests);
    tcase_add_test(tests, a_row_is_found_by_text_and_then_by_number);
    tcase_add_test(tests, a_code_is_found_only_by_its_text);
    tcase_add_test(tests, numbered_rows_are_found);
    tcase_add_test(tests, grid_rows_are_found);
    tcase_add_test(tests, a_name_that_is_no_number_is_explained_where_it_is_written);
    tcase_add_test(tests, a_generated_name_is_explained_where_it_is_used);
    return suite;
}
