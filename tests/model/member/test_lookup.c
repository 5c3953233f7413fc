#include "suites.h"

#include "model/loading.h"

static const Lookup *load_lookup(Loading *loading, const char *yaml) {
    const char *model = arena_printf(&loading->arena, "lookups:\n  f: %s", yaml);
    const SeriesSpec *spec = loading_member(loading_model(loading, model), "f")->lookup;
    return spec ? &spec->fixed->lookup : NULL;
}

START_TEST(points_and_options_are_read) {
    Loading *loading = loading_start();
    const Lookup *lookup = load_lookup(
        loading, "{points: [[-1, 2], [0, 1e3], [0, 5], [1, 2]], between: step, repeat: True}");
    ck_assert_int_eq(lookup->count, 4);
    ck_assert(lookup->x[0] == -1 && lookup->y[1] == 1000 && lookup->is_step && lookup->repeats);
    loading_end(loading);
}
END_TEST

static const struct {
    const char *yaml, *csv;
    double x, y;
} SOURCES[] = {
    {"[[1, 2]]", "", 1, 2},
    {"{points: [[1, 2]], between: linear, repeat: false}", "", 1, 2},
    {"data.csv", "year,mm\n1,2\n", 1, 2},
    {"data.csv", "\"\",year,mm\n9,1,2\n", 1, 2},
    {"data.csv", ",a,b\n0,1,2\n1,3,4\n", 1, 2},
    {"data.csv", ",mm\n2001,2\n", 2001, 2},
    {"{file: data.csv, x: name, y: b}", ",a,b\n2001,1,2\n", 2001, 2},
    {"data.csv", "year,mm\n1,NA\n2,***\n3,\n4,5\n", 4, 5},
    {"data.csv", "Y,name,X\n1,a,3\n", 3, 1},
    {"data.csv", "year;mm\n1;2,5\n", 1, 2.5},
    {"{file: data.csv, x: mm}", "year,mm\n1,2\n", 2, 1},
    {"{file: data.csv, y: year}", "year,mm\n1,2\n", 2, 1},
    {"{file: data.csv, x: year, y: Mean Heat}", "year,mm,mean heat\n1,2,3\n", 1, 3},
    {"{file: data.csv, x: c, y: b}", "name,b,c\na,2,3\na,2,4\n", 3, 2},
};

START_TEST(the_columns_are_those_meant) {
    Loading *loading = loading_start();
    loading_write(loading, "data.csv", SOURCES[_i].csv);
    const Lookup *lookup = load_lookup(loading, SOURCES[_i].yaml);
    ck_assert_double_eq(lookup->x[0], SOURCES[_i].x);
    ck_assert_double_eq(lookup->y[0], SOURCES[_i].y);
    ck_assert(!lookup->is_step && !lookup->repeats);
    loading_end(loading);
}
END_TEST

START_TEST(a_lookup_may_be_left_open) {
    Loading *loading = loading_start();
    ck_assert_ptr_null(load_lookup(loading, "{doc: Rainfall}"));
    loading_end(loading);
}
END_TEST

START_TEST(points_replace_an_inherited_file) {
    Loading *loading = loading_start();
    loading_write(loading, "base.yaml",
                  "lookups: {f: {file: gone.csv, x: a, y: b, between: step}}");
    const Component *model =
        loading_model(loading, "extends: base\nlookups: {f: {points: [[0, 7]]}}");
    ck_assert(loading_member(model, "f")->lookup->fixed->lookup.is_step);
    ck_assert_double_eq(loading_member(model, "f")->lookup->fixed->lookup.y[0], 7);
    loading_end(loading);
}
END_TEST

START_TEST(a_step_that_the_period_cuts_off_gets_a_warning) {
    Loading *loading = loading_start();
    loading_try(loading,
                "lookups: {f: {points: [[1, 5], [2, 6], [3, 7]], between: step, repeat: true}}");
    ck_assert_int_eq(log_error_count(loading->log), 0);
    loading_expect_text(loading, "model.yaml:1:44: warning: this value is never used");
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"lookups: {f: {@point: [[0, 1]]}}", "unknown key 'point' in a lookup",
     .remedy = "did you mean 'points'?"},
    {"lookups: {f: {points: @[0, 1]}}", "'points' must be a list of [x, y] pairs", .remedy = NULL},
    {"lookups: {f: {points: @{0: 1}}}", "'points' must be a list of [x, y] pairs", .remedy = NULL},
    {"lookups: {f: {points: @[]}}", "the lookup has no points", .remedy = NULL},
    {"lookups: {f: {points: [[0, 1], @[1, 0, 5]]}}", "a point must be a list of two numbers",
     .remedy = NULL},
    {"lookups: {f: {points: [[0, @k]]}}", "'k' is not a number", .remedy = "multiply it"},
    {"lookups: {f: {points: [[3, 0], [@2, 0], [1, 0]]}}", "x falls from 3 to 2",
     .remedy = "sort the points"},
    {"lookups: {f: {points: [[1, 0], [1, 1], [@1, 2]]}}", "more than two points have the x 1",
     .remedy = "two make a jump"},
    {"lookups: {f: {points: [[0, 1]], between: @cubic}}", "'between' cannot be 'cubic'",
     .remedy = "'step' or 'smooth'"},
    {"lookups: {f: {points: [[0, 1]], repeat: @12}}", "'repeat' cannot be '12'",
     .remedy = "'true' or 'false'"},
    {"lookups: {f: {points: [[0, 1]], @repeat: true}}", "a lookup that repeats needs a period",
     .remedy = NULL},
    {"lookups: {f: {points: [[0, 1]], @x: year}}", "'x' is only for a lookup that has 'file'",
     .remedy = NULL},
    {"lookups: {f: {@between: step}}", "'between' is only for a lookup that has 'points' or 'file'",
     .remedy = NULL},
    {"lookups: {f: {file: data.csv, @points: [[0, 1]]}}",
     "a lookup cannot have both 'file' and 'points'", .remedy = NULL},
    {"lookups: {f: {file: data.csv, x: @yaer}}", "the file has no column 'yaer'",
     .remedy = "did you mean 'year'?", .data = "year,a,b\n1,2,3\n"},
    {"lookups: {f: @data.csv}",
     "the file has more than two columns, so the lookup needs 'x' and 'y'",
     .remedy = "'year', 'a', 'b'", .data = "year,a,b\n1,2,3\n"},
    {"lookups: {f: @data.csv}", "the file of a lookup needs two columns", .remedy = NULL,
     .data = "mm\n1\n2\n"},
    {"lookups: {f: data.csv}", "x falls from 2001 to 2000", .remedy = NULL,
     .data = "year,mm\n2001,1\n@2000,1\n1999,1\n"},
    {"lookups: {f: data.csv}", "", .remedy = "'mm'", .data = "year,mm\n1,1\n2,@wet\n"},
    {"lookups: {f: {file: @data.csv, y: b}}",
     "the file has more than two columns, so the lookup needs 'x'", .remedy = "has no heading",
     .data = ",a,b\n2001,1,2\n"},
    {"lookups: {f: {file: data.csv, x: @[year, week], y: b}}",
     "these columns do not make up a date", .remedy = "[year, month]",
     .data = "year,week,b\n2001,1,2\n"},
    {"lookups: {f: {file: data.csv, dates: @uk}}", "'dates' cannot be 'uk'", .remedy = "dmy",
     .data = "a,b\n1,2\n"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_member_lookup_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/member/lookup", &tests);
    tcase_add_test(tests, points_and_options_are_read);
    tcase_add_loop_test(tests, the_columns_are_those_meant, 0, COUNT_OF(SOURCES));
    tcase_add_test(tests, a_lookup_may_be_left_open);
    tcase_add_test(tests, points_replace_an_inherited_file);
    tcase_add_test(tests, a_step_that_the_period_cuts_off_gets_a_warning);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
