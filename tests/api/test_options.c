#include "api/model.h"
#include "api/options.h"
#include "api/scratch_model.h"
#include "model/definition.h"
#include "suites.h"

#include <stdlib.h>

static const char MODEL[] = "stocks: {a: 1, b: 2, c: 3}\nrun: {stop: 1}\n";

START_TEST(the_model_outlives_its_options) {
    static const char *const GIVEN[][2] = {{"stop", "5"},   {"stop", "2^3"},   {"every", "1/4"},
                                           {"start", "-1"}, {"method", "bdf"}, {"select", "a"},
                                           {"select", "c"}, {"set", "c=c0"}};
    pf_log *log = pf_log_new();
    pf_options *options = pf_options_new();
    for (int i = 0; i < COUNT_OF(GIVEN); i++)
        ck_assert_int_eq(pf_options_add(options, GIVEN[i][0], GIVEN[i][1], log), PF_OK);
    pf_model *model = NULL;
    const char *yaml = "parameters: {c0: 7}\nstocks: {a: 1, b: 2, c: 3}\n";
    ck_assert_int_eq(scratch_model_load(yaml, options, log, &model), PF_OK);
    pf_options_free(options);

    RunSettings settings = model->system->run;
    ck_assert(settings.stop == 8 && settings.every == 0.25 && settings.method == METHOD_BDF);
    pf_run *run = NULL;
    ck_assert_int_eq(pf_run_new(model, log, &run), PF_OK);
    ck_assert_int_eq(pf_run_next(run), PF_OK);
    ck_assert(pf_run_time(run) == -1 && pf_run_values(run)[0] == 1 && pf_run_values(run)[1] == 7);
    pf_run_free(run);
    pf_model_free(model);
    pf_log_free(log);
}
END_TEST

START_TEST(a_refused_option_is_not_kept) {
    pf_log *log = pf_log_new();
    pf_options *options = pf_options_new();
    ck_assert_int_eq(pf_options_add(options, "stop", "soon", log), PF_ERROR_INPUT);
    pf_model *model = NULL;
    ck_assert_int_eq(scratch_model_load(MODEL, options, log, &model), PF_OK);
    ck_assert_double_eq(model->system->run.stop, 1);
    pf_model_free(model);
    pf_options_free(options);
    pf_log_free(log);
}
END_TEST

START_TEST(lib_comes_before_the_search_path) {
    Arena arena = {0};
    Log *log = log_new();
    Request request = {0};
    ck_assert_int_eq(setenv("PATCHFLOW_PATH", ":absent::also absent:", 1), 0);
    ck_assert(flag_read("lib", ".", &request, &arena, log));
    const Loader *loader = options_loader(&request, &arena, log);
    ck_assert_ptr_nonnull(loader);
    ck_assert_int_eq(unsetenv("PATCHFLOW_PATH"), 0);
    ck_assert_int_eq(loader->folders.count, 3);
    ck_assert_str_eq(loader->folders.items[0], ".");
    ck_assert_str_eq(loader->folders.items[1], "absent");
    ck_assert_str_eq(loader->folders.items[2], "also absent");
    log_free(log);
    arena_free(&arena);
}
END_TEST

Suite *api_options_suite(void) {
    Suite *suite = suite_create("api/options");
    TCase *cases = tcase_create("options");
    tcase_add_test(cases, the_model_outlives_its_options);
    tcase_add_test(cases, a_refused_option_is_not_kept);
    tcase_add_test(cases, lib_comes_before_the_search_path);
    suite_add_tcase(suite, cases);
    return suite;
}
