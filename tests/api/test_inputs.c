#include "api/scratch_model.h"
#include "report/capture.h"
#include "suites.h"

#include <math.h>
#include <string.h>

static const char DECAY[] = "parameters: {life: {value: 2, min: 0.1}, k: 1 / life, end: 2}\n"
                            "stocks: {n: 3}\n"
                            "flows: {loss: {from: n, rate: k * n}}\n"
                            "run: {stop: end, every: 1}\n";
static const char LAKE[] = "parameters: {supply: 6}\n"
                           "stocks: {n: {steady: true}, twin: 2 * n}\n"
                           "flows: {gain: {to: n, rate: supply}, loss: {from: n, rate: 2 * n}}\n"
                           "run: {stop: 1}\n";
static const char SITES[] =
    "tables: {sites: [{name: a, size: 1}, {name: b, size: 2}, {name: c, size: 2}]}\n"
    "components: {pond: {parameters: {cap: 1}, stocks: {n: cap}}}\n"
    "parameters: {least: 1}\n"
    "parts: {site: {for: s in sites if s.size >= least, use: pond, cap: 10 * s.size}}\n"
    "run: {stop: 1}\n";

static pf_log *messages;
static pf_options *options;
static pf_model *model;
static pf_run *run;

static void set_up(void) {
    messages = pf_log_new();
    options = pf_options_new();
    model = NULL;
    run = NULL;
}

static void tear_down(void) {
    pf_run_free(run);
    pf_model_free(model);
    pf_options_free(options);
    pf_log_free(messages);
}

static void input(const char *path) {
    ck_assert_int_eq(pf_options_add_input(options, path, messages), PF_OK);
}

static void load(const char *yaml) {
    ck_assert_msg(scratch_model_load(yaml, options, messages, &model) == PF_OK, "%s",
                  pf_log_text(messages));
    ck_assert_int_eq(pf_run_new(model, messages, &run), PF_OK);
}

static void expect_refusal(pf_status status, const char *part) {
    ck_assert_int_eq(status, PF_ERROR_INPUT);
    ck_assert_msg(strstr(pf_log_text(messages), part), "%s", pf_log_text(messages));
    pf_log_clear(messages);
}

static void solve(const double *inputs, double time, double *row) {
    ck_assert_int_eq(pf_run_reset(run, inputs, 0), PF_OK);
    ck_assert_msg(pf_run_at(run, &time, 1, row) == PF_OK, "%s", pf_log_text(messages));
}

START_TEST(derived_parameters_follow_the_inputs) {
    input("life");
    input(" n.initial ");
    ck_assert_int_eq(pf_options_add(options, "set", "n=5", messages), PF_OK);
    load(DECAY);
    double defaults[2], n;
    ck_assert_uint_eq(pf_model_inputs(model, NULL, 0), 2);
    ck_assert_uint_eq(pf_model_inputs(model, defaults, 2), 2);
    ck_assert(defaults[0] == 2 && defaults[1] == 5);
    ck_assert_int_eq(pf_run_at(run, (double[]){1}, 1, &n), PF_OK);
    ck_assert_double_eq_tol(n, 5 * exp(-0.5), 1e-6);
    solve((double[]){0.5, 7}, 1.5, &n);
    ck_assert_double_eq_tol(n, 7 * exp(-3), 1e-6);
    solve(NULL, 2, &n);
    ck_assert_double_eq_tol(n, 5 * exp(-1), 1e-6);
    ck_assert_str_eq(pf_log_text(messages), "");
}
END_TEST

START_TEST(a_steady_start_follows_the_inputs) {
    input("supply");
    load(LAKE);
    double row[2];
    solve((double[]){10}, 0, row);
    ck_assert_double_eq_tol(row[0], 5, 1e-9);
    ck_assert_double_eq_tol(row[1], 10, 1e-9);
}
END_TEST

START_TEST(a_steady_start_is_solved_again_only_when_it_must_be) {
    input("supply");
    input("toll");
    load("parameters: {supply: 6, toll: 0}\n"
         "stocks: {n: {steady: true}, m: n + toll}\n"
         "flows: {in: {to: n, rate: supply}, out: {from: n, rate: 'n * if(initializing, 2, "
         "toll)'}}\n"
         "run: {stop: 1}");
    const double inputs[][2] = {{6, 1}, {6, 2}, {6, 3}, {8, 3}, {8, 1}, {6, 1}};
    for (int i = 0; i < COUNT_OF(inputs); i++) {
        double row[2];
        solve(inputs[i], 0, row);
        ck_assert_double_eq_tol(row[0], inputs[i][0] / 2, 1e-12);
        ck_assert_double_eq_tol(row[1], inputs[i][0] / 2 + inputs[i][1], 1e-12);
    }
}
END_TEST

START_TEST(a_default_may_come_from_a_steady_start) {
    input("twin");
    input("n.steady");
    load(LAKE);
    double defaults[2];
    pf_model_inputs(model, defaults, 2);
    ck_assert_double_eq_tol(defaults[0], 6, 1e-9);
    ck_assert_double_eq(defaults[1], 1);
}
END_TEST

START_TEST(a_pattern_has_a_default_if_its_matches_agree) {
    input("site[*].cap");
    input("site[a].cap");
    load(SITES);
    double defaults[2], row[3];
    pf_model_inputs(model, defaults, 2);
    ck_assert(defaults[0] == 20 && defaults[1] == 10);
    solve((double[]){4, 3}, 0, row);
    ck_assert(row[0] == 3 && row[1] == 4 && row[2] == 4);
}
END_TEST

START_TEST(an_input_without_a_default_must_be_given) {
    input("site[*].cap");
    load(SITES);
    double value, row[3];
    pf_model_inputs(model, &value, 1);
    ck_assert(isnan(value));
    expect_refusal(pf_run_next(run), "it has no default");
    solve((double[]){4}, 0, row);
    ck_assert(row[0] == 4 && row[1] == 4 && row[2] == 4);
}
END_TEST

static const struct {
    const char *yaml, *first, *second, *message;
} REFUSED[] = {
    {DECAY, "life", "end", "'end' cannot be an input"},
    {SITES, "*.n", "least", "'least' cannot be an input"},
    {DECAY, "k", "lief", "did you mean 'life'?"},
    {DECAY, "k", "loss", "'loss' cannot be set"},
    {DECAY, "k", "n.unit", "does not take a number"},
    {DECAY, "n", "n.initial", "the input 'n' has no effect"},
};

START_TEST(a_path_that_cannot_be_an_input_is_refused) {
    input(REFUSED[_i].first);
    input(REFUSED[_i].second);
    expect_refusal(scratch_model_load(REFUSED[_i].yaml, options, messages, &model),
                   REFUSED[_i].message);
}
END_TEST

START_TEST(inputs_are_refused_where_they_mean_nothing) {
    expect_refusal(pf_options_add_input(options, " ", messages), "needs a path");
    input("life");
    pf_study *study = NULL;
    expect_refusal(pf_study_load("any", options, messages, &study), "takes no inputs");
    load(DECAY);
    pf_run_free(run);
    ck_assert_int_eq(pf_run_new_linearized(model, messages, &run), PF_OK);
    expect_refusal(pf_run_reset(run, (double[]){1}, 0), "takes no inputs");
    double n;
    solve(NULL, 2, &n);
    ck_assert_double_eq_tol(n, 3 * exp(-1), 1e-6);
}
END_TEST

static double count_with_seed(uint64_t seed) {
    double time = 1, count = NAN;
    ck_assert_int_eq(pf_run_reset(run, NULL, seed), PF_OK);
    ck_assert_int_eq(pf_run_at(run, &time, 1, &count), PF_OK);
    return count;
}

START_TEST(a_reset_takes_the_place_of_the_seed) {
    load("stocks: {n: 0}\nflows: {births: {to: n, rate: 1e5}}\n"
         "run: {stop: 1, method: gillespie, seed: 7}\n");
    double time = 1, own = NAN;
    ck_assert_int_eq(pf_run_at(run, &time, 1, &own), PF_OK);
    ck_assert_double_ne(count_with_seed(8), own);
    ck_assert_double_eq(count_with_seed(7), own);
}
END_TEST

START_TEST(values_are_checked) {
    input("life");
    load(DECAY);
    expect_refusal(pf_run_reset(run, (double[]){INFINITY}, 0), "'life' needs a finite number");
    expect_refusal(pf_run_next(run), "'life' needs a finite number");
    ck_assert_int_eq(pf_run_reset(run, (double[]){0.05}, 0), PF_OK);
    expect_refusal(pf_run_next(run), "'life' is 0.05, but it must be at least 0.1");
    double n;
    solve((double[]){1}, 1, &n);
    ck_assert_double_eq_tol(n, 3 * exp(-1), 1e-6);
}
END_TEST

static const char *const METHODS[] = {"auto", "dop853", "adams", "bdf", "euler"};

// With an event, a jump and a delay. A large `toll` takes `n` below zero.
static const char BUSY[] = "parameters: {toll: 0.1}\n"
                           "stocks: {n: 2}\n"
                           "flows:\n"
                           "  births: {to: n, rate: \"if(time < 2, 1, 0.5) * delay(n, 0.5)\"}\n"
                           "  deaths: {from: n, rate: n + toll}\n"
                           "events: {cull: {every: 1, set: {n: 0.9 * n}}}\n"
                           "run: {stop: 4, every: 0.25}\n";

static Text csv_of(pf_run *each) {
    Capture capture = {0};
    ck_assert_int_eq(pf_write_csv(each, PF_WIDE, capture_write, &capture), PF_OK);
    return capture.text;
}

START_TEST(a_reset_run_gives_the_bytes_of_a_new_one) {
    input("toll");
    ck_assert_int_eq(pf_options_add(options, "method", METHODS[_i], messages), PF_OK);
    if (strcmp(METHODS[_i], "euler") == 0)
        ck_assert_int_eq(pf_options_add(options, "dt", "0.125", messages), PF_OK);
    load(BUSY);
    Text fresh = csv_of(run);
    static const double TOLLS[] = {0.01, 5, 0.2}, ENDS[] = {4, 4, 1.3};
    for (int i = 0; i < COUNT_OF(TOLLS); i++) {
        double n;
        ck_assert_int_eq(pf_run_reset(run, &TOLLS[i], 0), PF_OK);
        ck_assert_int_eq(pf_run_at(run, &ENDS[i], 1, &n), TOLLS[i] > 1 ? PF_ERROR_NUMERICS : PF_OK);
        ck_assert_int_eq(pf_run_reset(run, NULL, (uint64_t)i), PF_OK);
        Text again = csv_of(run);
        ck_assert_str_eq(text_string(&again), text_string(&fresh));
        text_free(&again);
    }
    text_free(&fresh);
}
END_TEST

START_TEST(rows_come_at_the_times_asked_for) {
    load(DECAY);
    const double times[] = {0, 0, 0.3, 0.3, 1.7, 2, nextafter(2, 3)};
    double rows[COUNT_OF(times)];
    ck_assert_int_eq(pf_run_at(run, NULL, 0, NULL), PF_OK);
    ck_assert_int_eq(pf_run_at(run, times, 3, rows), PF_OK);
    ck_assert_int_eq(pf_run_at(run, times + 3, COUNT_OF(times) - 3, rows + 3), PF_OK);
    for (int i = 0; i < COUNT_OF(times); i++)
        ck_assert_double_eq_tol(rows[i], 3 * exp(-times[i] / 2), 1e-6);
}
END_TEST

START_TEST(own_times_and_the_models_may_follow_each_other) {
    load(DECAY);
    double n;
    while (pf_run_next(run) == PF_OK)
        continue;
    ck_assert_int_eq(pf_run_at(run, (double[]){2}, 1, &n), PF_OK);
    ck_assert_double_eq_tol(n, 3 * exp(-1), 1e-6);
    solve(NULL, 1.5, &n);
    ck_assert_int_eq(pf_run_next(run), PF_OK);
    ck_assert_double_gt(pf_run_time(run), 1.5);
    ck_assert_double_eq_tol(pf_run_values(run)[0], 3 * exp(-pf_run_time(run) / 2), 1e-6);
}
END_TEST

START_TEST(a_row_at_an_event_comes_after_it) {
    load("stocks: {n: 8}\nevents: {cull: {at: 0.7, set: {n: n / 2}}}\nrun: {stop: 1}\n");
    double rows[3];
    ck_assert_int_eq(pf_run_at(run, (double[]){0.69, 0.7, 0.7}, 3, rows), PF_OK);
    ck_assert(rows[0] == 8 && rows[1] == 4 && rows[2] == 4);
}
END_TEST

START_TEST(bad_times_leave_the_run_untouched) {
    load(DECAY);
    double rows[2];
    expect_refusal(pf_run_at(run, (double[]){1, 0.5}, 2, rows), "times[1] is 0.5, but follows 1");
    expect_refusal(pf_run_at(run, (double[]){1, NAN}, 2, rows), "times[1] is not a finite");
    expect_refusal(pf_run_at(run, (double[]){1, INFINITY}, 2, rows), "times[1] is not a finite");
    expect_refusal(pf_run_at(run, (double[]){-1, 1}, 2, rows), "before the start at 0");
    expect_refusal(pf_run_at(run, (double[]){1, 2.5}, 2, rows), "after the stop at 2");
    ck_assert(isnan(rows[0]) && isnan(rows[1]));
    ck_assert_int_eq(pf_run_at(run, (double[]){0, 1}, 2, rows), PF_OK);
    expect_refusal(pf_run_at(run, (double[]){0.5}, 1, rows), "the run has reached 1");
}
END_TEST

START_TEST(a_model_without_a_stop_says_so) {
    load("stocks: {n: 1}\n");
    double n;
    expect_refusal(pf_run_at(run, (double[]){1}, 1, &n), "does not say when to stop");
}
END_TEST

START_TEST(rows_after_a_failure_are_nan) {
    load("stocks: {n: 1}\nflows: {loss: {from: n, rate: 1}}\nrun: {stop: 3}\n");
    double rows[3];
    ck_assert_int_eq(pf_run_at(run, (double[]){0.25, 2, 3}, 3, rows), PF_ERROR_NUMERICS);
    ck_assert_double_eq_tol(rows[0], 0.75, 1e-9);
    ck_assert(isnan(rows[1]) && isnan(rows[2]));
}
END_TEST

Suite *api_inputs_suite(void) {
    Suite *suite = suite_create("api/inputs");
    TCase *cases = tcase_create("inputs");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, derived_parameters_follow_the_inputs);
    tcase_add_test(cases, a_steady_start_follows_the_inputs);
    tcase_add_test(cases, a_steady_start_is_solved_again_only_when_it_must_be);
    tcase_add_test(cases, a_default_may_come_from_a_steady_start);
    tcase_add_test(cases, a_pattern_has_a_default_if_its_matches_agree);
    tcase_add_test(cases, an_input_without_a_default_must_be_given);
    tcase_add_loop_test(cases, a_path_that_cannot_be_an_input_is_refused, 0, COUNT_OF(REFUSED));
    tcase_add_test(cases, inputs_are_refused_where_they_mean_nothing);
    tcase_add_test(cases, values_are_checked);
    tcase_add_test(cases, a_reset_takes_the_place_of_the_seed);
    tcase_add_loop_test(cases, a_reset_run_gives_the_bytes_of_a_new_one, 0, COUNT_OF(METHODS));
    tcase_add_test(cases, rows_come_at_the_times_asked_for);
    tcase_add_test(cases, own_times_and_the_models_may_follow_each_other);
    tcase_add_test(cases, a_row_at_an_event_comes_after_it);
    tcase_add_test(cases, bad_times_leave_the_run_untouched);
    tcase_add_test(cases, a_model_without_a_stop_says_so);
    tcase_add_test(cases, rows_after_a_failure_are_nan);
    suite_add_tcase(suite, cases);
    return suite;
}
