#include "api/scratch_model.h"
#include "report/capture.h"
#include "suites.h"

#include <math.h>
#include <string.h>

// Rests at 0, and at K (1 - h / r) with the eigenvalue h - r. The two cross at h = r.
static const char HARVEST[] = "parameters: {r: {value: 1, min: 0}, K: 10, h: 0.5}\n"
                              "stocks: {fish: 1}\n"
                              "flows:\n"
                              "  births: {to: fish, rate: r * fish}\n"
                              "  deaths: {from: fish, rate: (r * fish / K + h) * fish}\n"
                              "run: {stop: 200}\n";

typedef pf_status Finder(const pf_model *model, const double *inputs, pf_log *log,
                         pf_progress *progress, void *context, pf_result **result);

enum { ROOM = 4096 };

static pf_log *messages;
static pf_model *model;
static pf_result *result;
static double values[ROOM];

static void set_up(void) {
    messages = pf_log_new();
    model = NULL;
    result = NULL;
}

static void tear_down(void) {
    pf_result_free(result);
    pf_model_free(model);
    pf_log_free(messages);
}

static void load(const char *yaml, const char *input, const char *over) {
    pf_options *options = pf_options_new();
    ck_assert(!input || pf_options_add_input(options, input, messages) == PF_OK);
    ck_assert(!over || pf_options_add(options, "over", over, messages) == PF_OK);
    ck_assert_msg(scratch_model_load(yaml, options, messages, &model) == PF_OK, "%s",
                  pf_log_text(messages));
    pf_options_free(options);
}

static void find(Finder *finder, const double *inputs) {
    pf_result_free(result);
    ck_assert_msg(finder(model, inputs, messages, NULL, NULL, &result) == PF_OK, "%s",
                  pf_log_text(messages));
}

static size_t get(pf_array array, size_t item) {
    size_t count = pf_result_array(result, array, item, values, ROOM);
    ck_assert_uint_le(count, ROOM);
    return count;
}

static void expect(pf_array array, size_t item, const double *expected, size_t count) {
    ck_assert_uint_eq(get(array, item), count);
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(fabs(values[i] - expected[i]) < 1e-5, "array %d has %g at %zu, not %g", array,
                      values[i], i, expected[i]);
}

#define EXPECT(array, item, ...)                                                                   \
    expect(array, item, (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})))

START_TEST(equilibria_follow_the_inputs) {
    load(HARVEST, "r", NULL);
    find(pf_find_equilibria, NULL);
    EXPECT(PF_EQUILIBRIA_STATES, 0, 0, 5);
    find(pf_find_equilibria, (double[]){2});
    EXPECT(PF_SEARCH_IS_COMPLETE, 0, 1);
    EXPECT(PF_EQUILIBRIA_STATES, 0, 0, 7.5);
    EXPECT(PF_EQUILIBRIA_STABILITY, 0, PF_UNSTABLE, PF_STABLE);
    EXPECT(PF_EQUILIBRIA_ON_CONTINUUM, 0, 0, 0);
    EXPECT(PF_EQUILIBRIA_AT_KINK, 0, 0, 0);
    EXPECT(PF_EQUILIBRIUM_EIGENVALUES, 1, -1.5, 0);
    ck_assert_uint_eq(get(PF_EQUILIBRIUM_EIGENVALUES, 2), 0);
    ck_assert_uint_eq(get(PF_LYAPUNOV_EXPONENTS, 0), 0);

    double two[] = {-1, -1};
    ck_assert_uint_eq(pf_result_array(result, PF_EQUILIBRIA_STATES, 0, NULL, 0), 2);
    ck_assert_uint_eq(pf_result_array(result, PF_EQUILIBRIA_STATES, 0, two, 1), 2);
    ck_assert(two[0] == 0 && two[1] == -1);
}
END_TEST

// Lotka and Volterra's centre, with the eigenvalues ±2i.
START_TEST(a_spectrum_is_laid_out_by_rows) {
    load("stocks: {prey: 1, hunters: 1}\n"
         "flows:\n"
         "  births: {to: prey, rate: 4 * prey}\n"
         "  eating: {from: prey, to: hunters, rate: prey * hunters}\n"
         "  deaths: {from: hunters, rate: hunters}\n",
         NULL, NULL);
    char name[16];
    ck_assert_uint_eq(pf_model_stock_name(model, 1, name, sizeof name), 7);
    ck_assert_str_eq(name, "hunters");
    ck_assert_uint_eq(pf_model_stock_name(model, 2, name, sizeof name), 0);
    find(pf_find_equilibria, NULL);
    EXPECT(PF_EQUILIBRIA_STATES, 0, 0, 0, 1, 4);
    EXPECT(PF_EQUILIBRIUM_JACOBIAN, 1, 0, -1, 4, 0);
    EXPECT(PF_EQUILIBRIUM_EIGENVALUES, 1, 0, 2, 0, -2);
    EXPECT(PF_EQUILIBRIUM_PERIODS, 1, acos(-1), acos(-1));
    // The Jacobian's first row says that hunters = -2i prey.
    ck_assert_uint_eq(get(PF_EQUILIBRIUM_EIGENVECTORS, 1), 8);
    ck_assert_double_eq_tol(hypot(values[0], values[1]), sqrt(0.2), 1e-9);
    ck_assert_double_eq_tol(values[2], 2 * values[1], 1e-9);
    ck_assert_double_eq_tol(values[3], -2 * values[0], 1e-9);
}
END_TEST

START_TEST(a_scan_has_branches_and_bifurcations) {
    load(HARVEST, "r", "h=0.1:3");
    find(pf_find_scan, (double[]){2});
    EXPECT(PF_BIFURCATIONS_KINDS, 0, PF_TRANSCRITICAL);
    EXPECT(PF_BIFURCATIONS_PARAMETERS, 0, 2);
    EXPECT(PF_BIFURCATIONS_STATES, 0, 0);
    EXPECT(PF_BIFURCATIONS_PERIODS, 0, 0);
    double lengths[2], h[ROOM], stability[ROOM];
    ck_assert_uint_eq(pf_result_array(result, PF_BRANCHES_LENGTHS, 0, lengths, 2), 2);
    for (size_t branch = 0; branch < 2; branch++) {
        size_t count = get(PF_BRANCH_STATES, branch);
        ck_assert(count > 2 && (double)count == lengths[branch]);
        ck_assert_uint_eq(pf_result_array(result, PF_BRANCH_PARAMETERS, branch, h, ROOM), count);
        ck_assert_uint_eq(pf_result_array(result, PF_BRANCH_STABILITY, branch, stability, ROOM),
                          count);
        bool is_extinct = values[count / 2] == 0;
        for (size_t i = 0; i < count; i++) {
            ck_assert_double_eq_tol(values[i], is_extinct ? 0 : 10 - 5 * h[i], 1e-5);
            if (fabs(h[i] - 2) > 1e-3)
                ck_assert_int_eq((int)stability[i],
                                 is_extinct && h[i] < 2 ? PF_UNSTABLE : PF_STABLE);
        }
    }
}
END_TEST

// The logistic map flips at 3. Its 2-cycle's values add up to 1 + 1 / r.
START_TEST(a_discrete_scan_has_orbits) {
    load("parameters: {r: 3}\n"
         "stocks: {x: 0.3}\n"
         "flows: {births: {to: x, rate: r * x * (1 - x)}, deaths: {from: x, rate: x}}\n"
         "run: {stop: 100, method: euler, dt: 1}\n",
         NULL, "r=2.5:3.3");
    find(pf_find_scan, NULL);
    EXPECT(PF_BIFURCATIONS_KINDS, 0, PF_FLIP);
    EXPECT(PF_BIFURCATIONS_PARAMETERS, 0, 3);
    size_t last = get(PF_ORBITS_PARAMETERS, 0) - 1;
    double r = values[last];
    ck_assert_uint_eq(get(PF_ORBITS_PERIODS, 0), last + 1);
    ck_assert(values[0] == 1 && values[last] == 2);
    ck_assert_uint_eq(get(PF_ORBIT_STATES, last), 2);
    ck_assert_double_eq_tol(values[0] + values[1], 1 + 1 / r, 1e-6);
}
END_TEST

START_TEST(the_exponent_at_rest_is_the_eigenvalue) {
    load(HARVEST, "r", NULL);
    find(pf_find_lyapunov, (double[]){2});
    ck_assert_uint_eq(get(PF_LYAPUNOV_EXPONENTS, 0), 1);
    ck_assert_double_eq_tol(values[0], -1.5, 1e-3);
    ck_assert(get(PF_LYAPUNOV_UNCERTAINTIES, 0) == 1 && values[0] >= 0 && values[0] < 0.1);
    EXPECT(PF_LYAPUNOV_DIMENSION, 0, 0);
    ck_assert(get(PF_LYAPUNOV_SPAN, 0) == 2 && values[0] < values[1]);
}
END_TEST

START_TEST(a_result_is_written_as_its_command_does) {
    load(HARVEST, "r", NULL);
    find(pf_find_equilibria, (double[]){2});
    Capture text = {0};
    ck_assert_int_eq(pf_write_result(result, PF_JSON, messages, capture_write, &text), PF_OK);
    ck_assert_ptr_nonnull(strstr(text_string(&text.text), "\"fish\": 7.5"));
    text_free(&text.text);
}
END_TEST

static Finder *const FINDERS[] = {pf_find_equilibria, pf_find_scan, pf_find_lyapunov};

START_TEST(bad_inputs_give_no_result) {
    load(HARVEST, "r", "h=0.1:3");
    static const double BAD[] = {-1, NAN};
    for (int i = 0; i < COUNT_OF(BAD); i++) {
        ck_assert_int_eq(FINDERS[_i](model, &BAD[i], messages, NULL, NULL, &result),
                         PF_ERROR_INPUT);
        ck_assert_ptr_null(result);
    }
    ck_assert_ptr_nonnull(strstr(pf_log_text(messages), "must be at least 0"));
    ck_assert_ptr_nonnull(strstr(pf_log_text(messages), "needs a finite number"));
}
END_TEST

Suite *api_result_suite(void) {
    Suite *suite = suite_create("api/result");
    TCase *cases = tcase_create("result");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, equilibria_follow_the_inputs);
    tcase_add_test(cases, a_spectrum_is_laid_out_by_rows);
    tcase_add_test(cases, a_scan_has_branches_and_bifurcations);
    tcase_add_test(cases, a_discrete_scan_has_orbits);
    tcase_add_test(cases, the_exponent_at_rest_is_the_eigenvalue);
    tcase_add_test(cases, a_result_is_written_as_its_command_does);
    tcase_add_loop_test(cases, bad_inputs_give_no_result, 0, COUNT_OF(FINDERS));
    suite_add_tcase(suite, cases);
    return suite;
}
