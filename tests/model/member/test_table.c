#include "suites.h"

#include "model/loading.h"

START_TEST(generated_tables_keep_their_expressions) {
    Loading *loading = loading_start();
    const Component *model = loading_model(
        loading, "tables:\n  r: {range: [1, n]}\n  g: {grid: [w, 2 * w], doc: Cells}\n"
                 "  e: {neighbours: g, wrap: torus}\n  d: {neighbors: g, diagonal: true}\n"
                 "  w: {within: reach, of: g}\n");
    const TableSpec *range = loading_member(model, "r")->table,
                    *grid = loading_member(model, "g")->table;
    ck_assert(range->kind == TABLE_RANGE && grid->kind == TABLE_GRID);
    ck_assert_str_eq(range->sizes[1]->text, "n");
    ck_assert_str_eq(grid->sizes[1]->text, "2 * w");
    ck_assert_str_eq(loading_member(model, "g")->doc, "Cells");
    const TableSpec *edges = loading_member(model, "e")->table,
                    *all = loading_member(model, "d")->table;
    ck_assert(edges->kind == TABLE_NEIGHBOURS && edges->wrap && !edges->diagonal);
    ck_assert(all->kind == TABLE_NEIGHBOURS && !all->wrap && all->diagonal);
    ck_assert_str_eq(all->of->text, "g");
    const TableSpec *near = loading_member(model, "w")->table;
    ck_assert_int_eq(near->kind, TABLE_WITHIN);
    ck_assert_str_eq(near->sizes[0]->text, "reach");
    ck_assert_str_eq(near->of->text, "g");
    loading_end(loading);
}
END_TEST

START_TEST(a_table_may_be_left_open) {
    Loading *loading = loading_start();
    const Component *model = loading_model(loading, "tables: {a: {doc: Sites}, b: null, c: {}}");
    ck_assert_int_eq(model->members.count, 3);
    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(model->members.items[i].table->kind, TABLE_OPEN);
    loading_end(loading);
}
END_TEST

START_TEST(a_new_source_replaces_the_old_and_keeps_the_keys_that_fit) {
    Loading *loading = loading_start();
    loading_write(loading, "data.csv", "name,id\na,p\n");
    loading_write(
        loading, "base.yaml",
        "tables:\n  a: {file: gone.csv, key: id}\n  b: {file: gone.csv, key: id, doc: B}\n"
        "  c: {neighbours: g, wrap: true}\n  d: {within: 1, of: a}\n  e: {within: 1, of: a}");
    const Component *model =
        loading_model(loading, "extends: base\ntables: {a: data.csv, b: [x], c: {neighbors: h}, d: "
                               "data.csv, e: {within: 2}}");
    ck_assert_str_eq(loading_rows(loading, loading_member(model, "a")->table->rows), "p:a,p");
    ck_assert_str_eq(loading_rows(loading, loading_member(model, "b")->table->rows), "x:x");
    ck_assert_str_eq(loading_member(model, "b")->doc, "B");
    ck_assert_str_eq(loading_member(model, "c")->table->of->text, "h");
    ck_assert_ptr_nonnull(loading_member(model, "c")->table->wrap);
    ck_assert_int_eq(loading_member(model, "d")->table->kind, TABLE_FIXED);
    ck_assert_str_eq(loading_member(model, "e")->table->of->text, "a");
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"tables: {t: {@gird: [2, 2]}}", "unknown key 'gird' in a table",
     .remedy = "did you mean 'grid'?"},
    {"tables: {t: {@neigbours: g, wrap: true}}", "unknown key 'neigbours' in a table",
     .remedy = "did you mean 'neighbours'?"},
    {"tables: {t: {@rows: [a]}}", "'rows' is only for a table that has 'matrix'", .remedy = NULL},
    {"tables: {t: {range: [1, 2], @grid: [2, 2]}}", "a table cannot have both 'range' and 'grid'",
     .remedy = "keep one"},
    {"tables: {t: {grid: [2, 2], @wrap: true}}", "'wrap' is only for a table that has 'neighbours'",
     .remedy = NULL},
    {"tables: {t: {@of: sites}}", "'of' is only for a table that has 'within'", .remedy = NULL},
    {"extends: base\ntables: {t: {@key: id}}", "'key' is only for a table that has 'file'",
     .remedy = NULL, .base = "tables: {t: [a]}"},
    {"tables: {t: {range: @10}}", "'range' must be a list of two numbers",
     .remedy = "[FIRST, LAST]"},
    {"tables: {t: {grid: @[1, 2, 3]}}", "'grid' must be a list of two numbers",
     .remedy = "[WIDTH, HEIGHT]"},
    {"tables: {@t: {within: 5}}", "the table 't' needs 'of'", .remedy = NULL},
    {"tables: {t: {neighbours: @4}}", "'neighbours' must name a table, and '4' is not a name",
     .remedy = NULL},
    {"tables: {t: {matrix: @[[0, 1]]}}", "'matrix' must be a single value, not a list",
     .remedy = NULL},
    {"tables: {t: '@'}", "the name of the file is empty", .remedy = NULL},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_member_table_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/member/table", &tests);
    tcase_add_test(tests, generated_tables_keep_their_expressions);
    tcase_add_test(tests, a_table_may_be_left_open);
    tcase_add_test(tests, a_new_source_replaces_the_old_and_keeps_the_keys_that_fit);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
