#include "suites.h"

#include "model/loading.h"

START_TEST(every_setting_is_read) {
    Loading *loading = loading_start();
    const RunSpec *run =
        &loading_model(loading, "run: {start: 1, stop: 2 * k, every: 3, dt: 4, rtol: 5,"
                                " atol: 6, method: euler, select: [a, '*b']}")
             ->run;
    const Expr *settings[] = {run->start, run->stop, run->every, run->dt, run->rtol, run->atol};
    static const char *const TEXTS[] = {"1", "2 * k", "3", "4", "5", "6"};
    for (int i = 0; i < COUNT_OF(TEXTS); i++)
        ck_assert_str_eq(settings[i]->text, TEXTS[i]);
    ck_assert_int_eq(run->method, METHOD_EULER);
    ck_assert_int_eq(run->select.count, 2);
    ck_assert_str_eq(run->select.items[1].text, "*b");
    loading_end(loading);
}
END_TEST

START_TEST(settings_merge_key_by_key) {
    Loading *loading = loading_start();
    loading_write(loading, "base.yaml", "run: {stop: 9, every: 1, method: bdf, select: [a, b]}");
    const RunSpec *run =
        &loading_model(loading, "extends: base\nrun: {stop: 5, every: null, select: c}")->run;
    ck_assert_str_eq(run->stop->text, "5");
    ck_assert_ptr_null(run->every);
    ck_assert_int_eq(run->method, METHOD_BDF);
    ck_assert_int_eq(run->select.count, 1);
    ck_assert_str_eq(run->select.items[0].text, "c");
    loading_end(loading);
}
END_TEST

START_TEST(a_misspelt_stop_is_not_missing_too) {
    Loading *loading = loading_start();
    ck_assert_int_eq(loading_try(loading, "run: {@stpo: 5}")->run.stop->kind, EXPR_INVALID);
    loading_expect_error(loading, "unknown key 'stpo' in 'run'", "did you mean 'stop'?");
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"run: @100", "'run' must be a map, not a single value", .remedy = "run: {stop: TIME}"},
    {"run: {method: @rk4}", "'method' cannot be 'rk4'",
     .remedy = "'auto', 'dop853', 'adams', 'bdf', 'euler', 'gillespie' or 'leap'"},
    {"run: {method: @BDF}", "'method' cannot be 'BDF'", .remedy = "did you mean 'bdf'?"},
    {"run: {select: [a, @[b]]}", "a pattern of 'select' must be a single value, not a list",
     .remedy = NULL},
    {"run: {select: @{a: b}}", "a pattern of 'select' must be a single value, not a map",
     .remedy = NULL},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_member_run_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/member/run", &tests);
    tcase_add_test(tests, every_setting_is_read);
    tcase_add_test(tests, settings_merge_key_by_key);
    tcase_add_test(tests, a_misspelt_stop_is_not_missing_too);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
