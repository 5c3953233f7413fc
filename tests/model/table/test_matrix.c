#include "suites.h"

#include "model/loading.h"

START_TEST(each_cell_that_is_not_zero_is_a_row) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "{matrix: data.csv}",
                                       "eats,grass,Hare,010\nHare,1,0,0.0\nfox,0,-0.8,true\n");
    ck_assert_str_eq(loading_rows(loading, table), "1:Hare,grass,1 2:fox,Hare,-0.8 3:fox,010,true");
    ck_assert_double_eq(table_cell(table, 1, table_find_column(table, "value")).number, -0.8);
    ck_assert_int_eq(location_line(table_cell_location(table, 1, table_find_column(table, "row"))),
                     3);
    ck_assert_int_eq(
        location_line(table_cell_location(table, 1, table_find_column(table, "column"))), 1);
    loading_end(loading);
}
END_TEST

START_TEST(a_label_is_no_number) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "{matrix: data.csv}", ",a,@b\na,0,1\nb,0,0\n");
    table_explain_number(table, 0, 1, (Location){0}, loading->log);
    loading_expect_error(loading, "the column label 'b' is not a number", "'value'");
    loading_end(loading);
}
END_TEST

static const char MODEL[] = "tables: {t: {matrix: data.csv}}";

static const Mistake MISTAKES[] = {
    {MODEL, "", "where there is no link, write 0", .data = ",a,b\na,@NA,1\nb,1,0\n"},
    {MODEL, "", "'some'", .data = ",a,b\na,0,@some\nb,1,0\n"},
    {MODEL, "the row label 'a' is given twice", "data.csv:2:1", .data = ",a,b\na,0,1\n@a,1,0\n"},
    {MODEL, "the column label 'a' is given twice", "the first row",
     .data = ",a,@a\na,0,1\nb,1,0\n"},
    {MODEL, "this row of the matrix has no label", "the first column",
     .data = ",a,b\na,0,1\n@,1,0\n"},
    {MODEL, "the matrix has only one column", "labels", .data = "@a\n1\n2\n"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_table_matrix_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/matrix", &tests);
    tcase_add_test(tests, each_cell_that_is_not_zero_is_a_row);
    tcase_add_test(tests, a_label_is_no_number);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
