#include "suites.h"

#include "model/loading.h"

static const struct {
    const char *yaml, *rows;
} LISTS[] = {
    {"[north, NO, 010, North Ridge]", "north:north NO:NO 010:010 North Ridge:North Ridge"},
    {"[{name: fox, r: 1}, {R: 1e-3, Name: hare}]", "fox:fox,1 hare:hare,1e-3"},
    {"[{r: 1}, {r: 2}]", "1:1 2:2"},
    {"[fox, {name: hare, r: 2}]", "fox:fox, hare:hare,2"},
    {"[]", ""},
};

START_TEST(rows_are_names_or_maps) {
    Loading *loading = loading_start();
    ck_assert_str_eq(loading_rows(loading, loading_table(loading, LISTS[_i].yaml, NULL)),
                     LISTS[_i].rows);
    loading_end(loading);
}
END_TEST

START_TEST(a_cell_left_out_is_missing_and_never_zero) {
    Loading *loading = loading_start();
    const Table *table =
        loading_table(loading, "[{r: True, s: 1}, @{s: 1}, {r: null}, {r: NA}]", NULL);
    ck_assert_double_eq(table_cell(table, 0, 0).number, 1);
    for (int row = 1; row < 4; row++) {
        ck_assert(table_cell_is_missing(table, row, 0));
        ck_assert_double_nan(table_cell(table, row, 0).number);
    }
    table_explain_number(table, 1, 0, (Location){0}, loading->log);
    loading_expect_error(loading, "this row has no value for 'r'", "never taken as 0");
    loading_end(loading);
}
END_TEST

START_TEST(a_cell_is_no_expression) {
    Loading *loading = loading_start();
    const Table *table = loading_table(loading, "[{r: @2 * k}]", NULL);
    table_explain_number(table, 0, 0, (Location){0}, loading->log);
    loading_expect_error(loading, "'2 * k' in the column 'r' is not a number", "no expression");
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"tables: {t: [a, b, @a]}", "the row name 'a' is given twice", .remedy = "model.yaml:1:14"},
    {"tables: {t: [{name: a}, @{r: 1}]}", "this row has no name", .remedy = "column 'name'"},
    {"tables: {t: [{r: 1, @R: 2}]}", "the column 'R' is given twice in this row",
     .remedy = "letter case"},
    {"tables: {t: [{r: @[1, 2]}]}", "'r' must be a single value, not a list", .remedy = "quotes"},
    {"tables: {t: [@[a, 1]]}", "a row must be a name or a map, not a list",
     .remedy = "{name: north"},
    {"tables: {t: [a, @null]}", "a row must be a name or a map, not null",
     .remedy = "[north, south]"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_table_inline_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/table/inline", &tests);
    tcase_add_loop_test(tests, rows_are_names_or_maps, 0, COUNT_OF(LISTS));
    tcase_add_test(tests, a_cell_left_out_is_missing_and_never_zero);
    tcase_add_test(tests, a_cell_is_no_expression);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
