#include "analyse/analysed.h"
#include "analyse/continuation/scan.h"
#include "suites.h"

#include <math.h>

#define ONE_STOCK(start, rate)                                                                     \
    "parameters: {k: 1}\nstocks: {x: " start "}\nflows: {f: {to: x, rate: '" rate "'}}\n"
#define SIGNED "{initial: 1, negative: allow}"
#define LOGISTIC_MAP ONE_STOCK("0.2", "k * x * (1 - x) - x") "run: {method: euler, dt: 1}"

// The predator invades at k = 1, and cycles begin at k = 3 (Rosenzweig 1971), at a frequency of
// 1 / sqrt(6).
static const char ENRICHMENT[] = "parameters: {k: 1}\nstocks: {x: 1, y: 1}\nflows:\n"
                                 "  f: {to: x, rate: x * (1 - x / k) - x * y / (1 + x)}\n"
                                 "  g: {to: y, rate: y * (x / (1 + x) - 0.5)}\n";

static Scan scan_of(Built *built, const char *yaml, double from, double to) {
    InputSpec input = {{.text = "k"}, from};
    *built = built_with(yaml, &(Overrides){.inputs = {.items = &input, .count = 1}});
    Scan scan;
    ck_assert_int_eq(scan_follow(analysed(built), input.path, from, to, &scan), PF_OK);
    ck_assert_str_eq(log_text(built->loading->log), "");
    return scan;
}

static const struct {
    const char *model;
    double from, to;
    BifurcationKind kind;
    double parameter, x;
} POINTS[] = {
    {ONE_STOCK("1", "x * (1 - x) - k"), 0.1, 0.4, BIFURCATION_FOLD, 0.25, 0.5},
    {ONE_STOCK("1", "x * (k - 2 - x)"), 1, 3.5, BIFURCATION_TRANSCRITICAL, 2, 0},
    {ONE_STOCK(SIGNED, "x * (k - 2 - x^2)"), 1, 3.5, BIFURCATION_PITCHFORK, 2, 0},
    {ENRICHMENT, 0.5, 2, BIFURCATION_TRANSCRITICAL, 1, 1},
    {ENRICHMENT, 5, 2, BIFURCATION_HOPF, 3, 1},
    {LOGISTIC_MAP, 2.5, 3.2, BIFURCATION_FLIP, 3, 2.0 / 3},
    // The branch turns back at a kink.
    {ONE_STOCK("1", "2 - k - abs(x - 3)"), 1, 2.5, BIFURCATION_FOLD, 2, 3},
};

START_TEST(locates_and_names_the_one_bifurcation) {
    Built built;
    Scan scan = scan_of(&built, POINTS[_i].model, POINTS[_i].from, POINTS[_i].to);
    ck_assert_int_eq(scan.bifurcations.count, 1);
    const Bifurcation *found = scan.bifurcations.items;
    ck_assert_int_eq(found->kind, POINTS[_i].kind);
    ck_assert_double_eq_tol(found->parameter, POINTS[_i].parameter, 1e-8);
    ck_assert_double_eq_tol(found->state[0], POINTS[_i].x, 1e-7);
    if (found->kind == BIFURCATION_HOPF)
        ck_assert_double_eq_tol(found->period, 2 * M_PI * sqrt(6), 1e-7);
    built_free(&built);
}
END_TEST

START_TEST(an_isola_is_one_closed_branch_with_two_folds) {
    Built built;
    Scan scan = scan_of(&built, ONE_STOCK("3", "1 - (x - 3)^2 - (k - 2)^2"), 0.5, 4);
    ck_assert_int_eq(scan.branches.count, 1);
    ck_assert_int_eq(scan.bifurcations.count, 2);
    const Branch *branch = scan.branches.items;
    ck_assert_double_eq(branch->items[0].parameter, branch->items[branch->count - 1].parameter);
    for (int k = 0; k < branch->count; k++) {
        BranchPoint point = branch->items[k];
        ck_assert_double_eq_tol(hypot(point.state[0] - 3, point.parameter - 2), 1, 1e-9);
        if (fabs(point.state[0] - 3) > 1e-6)
            ck_assert_int_eq(point.verdict, point.state[0] > 3 ? VERDICT_STABLE : VERDICT_UNSTABLE);
    }
    built_free(&built);
}
END_TEST

// The period doubles at 3 and at 1 + sqrt(6). Just below each, the oscillation dies away slowly.
START_TEST(the_orbits_of_the_logistic_map_double_their_period) {
    Built built;
    Scan scan = scan_of(&built, LOGISTIC_MAP, 2.8, 3.52);
    ck_assert_int_gt(scan.orbits.count, 100);
    for (int k = 0; k < scan.orbits.count; k++) {
        Orbit orbit = scan.orbits.items[k];
        if (fabs(orbit.parameter - 3) > 0.005 && fabs(orbit.parameter - 1 - sqrt(6)) > 0.005)
            ck_assert_int_eq(orbit.period, orbit.parameter < 3             ? 1
                                           : orbit.parameter < 1 + sqrt(6) ? 2
                                                                           : 4);
    }
    built_free(&built);
}
END_TEST

Suite *analyse_continuation_scan_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("analyse/continuation/scan", &tests);
    tcase_add_loop_test(tests, locates_and_names_the_one_bifurcation, 0, COUNT_OF(POINTS));
    tcase_add_test(tests, an_isola_is_one_closed_branch_with_two_folds);
    tcase_add_test(tests, the_orbits_of_the_logistic_map_double_their_period);
    return suite;
}
