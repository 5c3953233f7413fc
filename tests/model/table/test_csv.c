#include "suites.h"

#include "model/loading.h"

static const struct {
    const char *yaml, *csv, *rows;
} NAMINGS[] = {
    {"data.csv", "r,Name\n1,NO\n2,010\n3,NA\n", "NO:1,NO 010:2,010 NA:3,NA"},
    {"data.csv", "a,b\n5,6\n7,8\n", "1:5,6 2:7,8"},
    {"{file: data.csv, key: Site ID}", "name,site id\na,p\na,q\n", "p:a,p q:a,q"},
    {"data.csv", "\"\",r\nfox,1\n", "fox:1,fox"},
    {"data.csv", "\"\",name,r\n1,fox,2\n", "fox:fox,2"},
    {"data.csv", "name,,r\nfox,note,2\n", "fox:fox,2"},
};

START_TEST(rows_are_named) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, NAMINGS[_i].yaml, NAMINGS[_i].csv);
    ck_assert_str_eq(loading_rows(loading, table), NAMINGS[_i].rows);
    loading_end(loading);
}
END_TEST

START_TEST(cells_are_numbers_where_they_can_be) {
    Loading *loading = loading_start();
    const Table *table = loading_table(
        loading, "data.csv", "name;Birth Rate;wet;dry;kind;area\nNA;0,5;TRUE;false;bog;NA\n");
    ck_assert_int_eq(table_find_column(table, "birth_rate"), 1);
    ck_assert_double_eq(table_cell(table, 0, 1).number, 0.5);
    ck_assert_double_eq(table_cell(table, 0, 2).number, 1);
    ck_assert_double_eq(table_cell(table, 0, 3).number, 0);
    ck_assert_double_nan(table_cell(table, 0, 4).number);
    ck_assert_double_nan(table_cell(table, 0, 5).number);
    for (int column = 0; column < 6; column++)
        ck_assert_int_eq(table_cell_is_missing(table, 0, column), column == 5);
    loading_end(loading);
}
END_TEST

START_TEST(a_bad_cell_is_explained_in_its_file) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "data.csv", "name,,area\na,x,1\nb,y,@wide\n");
    ck_assert_int_eq(location_line(table_cell_location(table, 1, 1)), 3);
    table_explain_number(table, 1, 1, (Location){0}, loading->log);
    loading_expect_error(loading, "", "'area'");
    loading_end(loading);
}
END_TEST

static const struct {
    const char *table, *data, *warning;
} TOTALS[] = {
    {"data.csv", "r,name\n1,a\n1,Grand Total\n", "data.csv:3:3: warning: 'Grand Total' counts"},
    {"data.csv", "from,to,mu\na,b,1\nSUM,,1\n", "data.csv:3:1: warning: 'SUM' counts as a row"},
    {"{matrix: data.csv}", ",a,total\na,1,1\n",
     "data.csv:1:4: warning: 'total' counts as a column"},
};

START_TEST(a_row_of_totals_gets_a_warning) {
    Loading *loading = loading_start();
    loading_write(loading, "data.csv", TOTALS[_i].data);
    loading_try(loading, arena_printf(&loading->arena, "tables:\n  t: %s", TOTALS[_i].table));
    loading_expect_text(loading, TOTALS[_i].warning);
    ck_assert_int_eq(log_error_count(loading->log), 0);
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"tables: {t: data.csv}", "the row name 'a' is given twice", "data.csv:2:3",
     .data = "r,name\n1,a\n2,@a\n"},
    {"tables: {t: data.csv}", "this row has no name", "column 'name'",
     .data = "r,name,s\n1,a,1\n2,@,1\n"},
    {"tables: {t: data.csv}", "the column 'AREA' is given twice", "data.csv:1:1",
     .data = "area,@AREA\n1,2\n"},
    {"tables: {t: {file: data.csv, key: @stie}}", "the file has no column 'stie'",
     "did you mean 'site'?", .data = "site,r\na,1\n"},
    {"tables: {t: {file: data.csv, key: @id}}", "the file has no column 'id'",
     "the columns are 'site', 'r'", .data = "site,r\na,1\n"},
    {"tables: {t: {file: data.csv, @kye: site}}", "unknown key 'kye' in a table",
     "did you mean 'key'?", .data = "site,name\na,x\nb,x\n"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_table_csv_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/csv", &tests);
    tcase_add_loop_test(tests, rows_are_named, 0, COUNT_OF(NAMINGS));
    tcase_add_test(tests, cells_are_numbers_where_they_can_be);
    tcase_add_test(tests, a_bad_cell_is_explained_in_its_file);
    tcase_add_loop_test(tests, a_row_of_totals_gets_a_warning, 0, COUNT_OF(TOTALS));
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
