#include "suites.h"

#include "patchflow.h"

#include <string.h>

static pf_model *load(const char *yaml, pf_log *log) {
    pf_options *options = pf_options_new();
    pf_model *model;
    ck_assert_int_eq(pf_options_add_file(options, "m.yaml", yaml, strlen(yaml), log), PF_OK);
    ck_assert_int_eq(pf_model_load("m.yaml", options, log, &model), PF_OK);
    pf_options_free(options);
    return model;
}

START_TEST(times_and_dates_convert) {
    pf_log *log = pf_log_new();
    pf_model *model = load("run: {unit: days, start: 2020-02-01}", log);
    char date[32];
    ck_assert_str_eq(pf_model_time_unit(model), "day");
    ck_assert_double_eq(pf_model_time(model, "2020-03-01"), 29);
    ck_assert_double_nan(pf_model_time(model, "2020-02-30"));
    ck_assert_uint_eq(pf_model_date(model, 28.25, date, sizeof date), 19);
    ck_assert_str_eq(date, "2020-02-29T06:00:00");
    pf_model_free(model);
    pf_log_free(log);
}
END_TEST

START_TEST(plain_time_has_no_dates) {
    pf_log *log = pf_log_new();
    pf_model *model = load("run: {stop: 1}", log);
    ck_assert_str_eq(pf_model_time_unit(model), "");
    ck_assert_double_nan(pf_model_time(model, "2020-03-01"));
    ck_assert_uint_eq(pf_model_date(model, 0, NULL, 0), 0);
    pf_model_free(model);
    pf_log_free(log);
}
END_TEST

Suite *api_calendar_suite(void) {
    Suite *suite = suite_create("api/calendar");
    TCase *tests = tcase_create("calendar");
    suite_add_tcase(suite, tests);
    tcase_add_test(tests, times_and_dates_convert);
    tcase_add_test(tests, plain_time_has_no_dates);
    return suite;
}
