#include "patchflow.h"
#include "report/capture.h"
#include "suites.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char SITES[] = "tables: {sites: sites.csv}\n"
                            "stocks: {n: {for: s in sites, initial: s.count}}\n"
                            "run: {stop: 1}\n";
static const char DECAY[] = "doc: Loses a share.\n"
                            "parameters: {k: 1}\n"
                            "stocks: {n: 1}\n"
                            "flows: {loss: {from: n, rate: k * n}}\n"
                            "run: {stop: 1}\n";

static pf_log *messages;
static pf_options *options;
static pf_model *model;

static void set_up(void) {
    messages = pf_log_new();
    options = pf_options_new();
    model = NULL;
}

static void tear_down(void) {
    pf_model_free(model);
    pf_options_free(options);
    pf_log_free(messages);
}

static void add(const char *name, const char *text) {
    ck_assert_int_eq(pf_options_add_file(options, name, text, strlen(text), messages), PF_OK);
}

static void expect_message(const char *part) {
    ck_assert_msg(strstr(pf_log_text(messages), part), "%s", pf_log_text(messages));
}

// The first column of the model's last row.
static double final_value(const char *name) {
    pf_model_free(model);
    ck_assert_msg(pf_model_load(name, options, messages, &model) == PF_OK, "%s",
                  pf_log_text(messages));
    pf_run *run = NULL;
    ck_assert_int_eq(pf_run_new(model, messages, &run), PF_OK);
    double value = NAN;
    while (pf_run_next(run) == PF_OK)
        value = pf_run_values(run)[0];
    pf_run_free(run);
    return value;
}

START_TEST(components_tables_and_lookups_come_from_memory) {
    add("lakes/model.yaml", "tables: {sites: ../data/sites.csv}\n"
                            "lookups: {mortality: curve.csv}\n"
                            "parts: {lake: {for: s in sites, use: decay, k: mortality(s.depth)}}\n"
                            "run: {stop: 1}\n");
    add("./data//sites.csv", "\xEF\xBB\xBFname,depth\r\nErie,5\r\n");
    add("lakes/curve.csv", "depth,k\n0,0\n10,4\n");
    add("parts/decay.yaml", DECAY);
    ck_assert_int_eq(pf_options_add(options, "lib", "parts", messages), PF_OK);
    ck_assert_double_eq_tol(final_value("lakes/model"), exp(-2), 1e-6);
    ck_assert_str_eq(pf_log_text(messages), "");
    ck_assert_ptr_null(pf_model_file(model, 0));
}
END_TEST

START_TEST(the_bytes_are_copied_and_the_last_file_wins) {
    char text[] = "name,count\na,7\nnot part of it";
    add("model.yaml", SITES);
    add("sites.csv", "name,count\na,1\n");
    ck_assert_int_eq(pf_options_add_file(options, "sites.csv", text, 15, messages), PF_OK);
    memset(text, 0, sizeof text);
    ck_assert_double_eq(final_value("model.yaml"), 7);
}
END_TEST

START_TEST(memory_comes_before_the_disk) {
    char folder[] = "/tmp/patchflow-test-XXXXXX", table[64], top[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    (void)snprintf(table, sizeof table, "%s/sites.csv", folder);
    (void)snprintf(top, sizeof top, "%s/model.yaml", folder);
    FILE *file = fopen(table, "w");
    ck_assert(file && fputs("name,count\na,3\n", file) >= 0 && fclose(file) == 0);
    add(top, SITES);
    add("sites.csv", "name,count\na,4\n");
    ck_assert_double_eq(final_value(top), 3);
    expect_message("is read from disk, and not 'sites.csv' from memory");
    ck_assert_str_eq(pf_model_file(model, 0), table);
    add(table, "name,count\na,5\n");
    ck_assert_double_eq(final_value(top), 5);
    ck_assert(unlink(table) == 0 && rmdir(folder) == 0);
}
END_TEST

START_TEST(a_study_comes_from_memory) {
    add("decay.yaml", DECAY);
    add("rates.csv", "k\n0\n");
    add("study.yaml", "system: decay\ntable: rates.csv\nmetrics: {left: {final: n}}\n");
    ck_assert(pf_is_study("study", options));
    pf_study *study = NULL;
    ck_assert_msg(pf_study_load("study", options, messages, &study) == PF_OK, "%s",
                  pf_log_text(messages));
    pf_options_free(options);
    options = NULL;
    pf_batch *batch = NULL;
    Capture results = {0};
    ck_assert_int_eq(pf_batch_new(study, messages, &batch), PF_OK);
    pf_batch_output(batch, PF_RESULTS, capture_write, &results);
    ck_assert_int_eq(pf_batch_run(batch), PF_OK);
    ck_assert_msg(strstr(text_string(&results.text), ",0,1"), "%s", text_string(&results.text));
    text_free(&results.text);
    pf_batch_free(batch);
    pf_study_free(study);
}
END_TEST

START_TEST(the_library_lists_them) {
    add("decay.yaml", DECAY);
    Capture list = {0};
    ck_assert_int_eq(pf_write_library(NULL, options, messages, capture_write, &list), PF_OK);
    ck_assert_ptr_nonnull(strstr(text_string(&list.text), "Loses a share."));
    text_free(&list.text);
}
END_TEST

START_TEST(mistakes_name_the_file) {
    ck_assert_int_eq(pf_options_add_file(options, "", "a", 1, messages), PF_ERROR_INPUT);
    ck_assert_int_eq(pf_options_add_file(options, "a", NULL, 1, messages), PF_ERROR_INPUT);
    ck_assert_int_eq(pf_options_add_file(options, "empty.yaml", NULL, 0, messages), PF_OK);
    add("model.yaml", SITES);
    add("site.csv", "name,count\na,1\n");
    ck_assert_int_eq(pf_model_load("model.yaml", options, messages, &model), PF_ERROR_INPUT);
    expect_message("model.yaml:1:17: error: there is no file 'sites.csv'");
    expect_message("did you mean 'site.csv'?");
}
END_TEST

Suite *api_files_suite(void) {
    Suite *suite = suite_create("api/files");
    TCase *cases = tcase_create("files");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, components_tables_and_lookups_come_from_memory);
    tcase_add_test(cases, the_bytes_are_copied_and_the_last_file_wins);
    tcase_add_test(cases, memory_comes_before_the_disk);
    tcase_add_test(cases, a_study_comes_from_memory);
    tcase_add_test(cases, the_library_lists_them);
    tcase_add_test(cases, mistakes_name_the_file);
    suite_add_tcase(suite, cases);
    return suite;
}
