#include "analyse/analysed.h"
#include "analyse/eigenmodes.h"
#include "suites.h"

#include <math.h>

// At the model's start, which must be an equilibrium.
static Spectrum spectrum_of(const Built *built) {
    VectorField field;
    Spectrum spectrum;
    ck_assert_int_eq(vector_field_init(&field, analysed(built), "the test"), PF_OK);
    ck_assert_int_eq(lapack_load(&field.lapack, built->loading->log), PF_OK);
    ck_assert(eigenmodes_find(&field, field.problem.guess, &spectrum, built->arena));
    vector_field_free(&field);
    return spectrum;
}

#define PAIR(x, y, f, g)                                                                           \
    "stocks: {x: " x ", y: " y "}\nflows: {f: {to: x, rate: " f "}, g: {to: y, rate: " g "}}\n"

static const struct {
    const char *model;
    Complex values[2];
    Verdict verdict;
} DENSE[] = {
    {PAIR("1", "1", "y - x", "2 * x - 5 * y + 3"),
     {{-0.55051025721682190, 0}, {-5.4494897427831781, 0}},
     VERDICT_STABLE}, // -3 +- sqrt(6)
    {PAIR("1", "1", "y - 1", "4 * x - 4"), {{2, 0}, {-2, 0}}, VERDICT_UNSTABLE},
    // Rounding leaves a centre neutral.
    {PAIR("3", "3", "x * (0.3 - 0.1 * y)", "y * (0.1 * x - 0.3)"),
     {{0, 0.3}, {0, -0.3}},
     VERDICT_NEUTRAL},
    // A huge link that lies on no cycle does not drown the values.
    {PAIR("0", "0", "-x", "1e20 * x - 2 * y"), {{-1, 0}, {-2, 0}}, VERDICT_STABLE},
    // The zero of a conserved total has no bearing.
    {PAIR("1", "2", "y - 2 * x", "2 * x - y"), {{0, 0}, {-3, 0}}, VERDICT_STABLE},
    // A map has the values of one step.
    {PAIR("1", "1", "3 - 3 * x", "1 - y") "run: {method: euler, dt: 1}",
     {{-2, 0}, {0, 0}},
     VERDICT_UNSTABLE},
};

START_TEST(a_small_model_has_all_its_eigenvalues) {
    Built built = built_from(DENSE[_i].model);
    Spectrum spectrum = spectrum_of(&built);
    ck_assert_int_eq(spectrum.count, 2);
    ck_assert_int_eq(spectrum.verdict, DENSE[_i].verdict);
    for (int k = 0; k < 2; k++) {
        ck_assert_double_eq_tol(spectrum.modes[k].value.re, DENSE[_i].values[k].re, 1e-13);
        ck_assert_double_eq_tol(spectrum.modes[k].value.im, DENSE[_i].values[k].im, 1e-13);
    }
    built_free(&built);
}
END_TEST

enum { CELLS = SPECTRUM_MAX_DENSE + 20 };

static const struct {
    double decay;
    int first; // without decay, the even mode is the conserved total
} CHAINS[] = {{1, 0}, {0, 1}};

// Diffusion along a closed chain has cosines for modes.
START_TEST(a_large_model_has_its_leading_eigenvalues) {
    Text yaml = {0};
    text_append(&yaml, "stocks:\n");
    for (int i = 0; i < CELLS; i++)
        text_printf(&yaml, "  n%d: 1\n", i);
    text_append(&yaml, "flows:\n");
    for (int i = 0; i < CELLS; i++)
        text_printf(&yaml, "  f%d: {to: n%d, rate: %g * (1 - n%d)}\n", i, i, CHAINS[_i].decay, i);
    for (int i = 1; i < CELLS; i++)
        text_printf(&yaml, "  g%d: {from: n%d, to: n%d, rate: 50 * (n%d - n%d)}\n", i, i, i - 1, i,
                    i - 1);
    Built built = built_from(text_string(&yaml));
    Spectrum spectrum = spectrum_of(&built);
    ck_assert_ptr_null(spectrum.jacobian);
    ck_assert_int_ge(spectrum.count, 4);
    for (int k = 0; k < 4; k++) {
        double angle = (k + CHAINS[_i].first) * M_PI / CELLS;
        ck_assert_double_eq_tol(spectrum.modes[k].value.re,
                                -CHAINS[_i].decay - 100 * (1 - cos(angle)), 1e-8);
    }
    text_free(&yaml);
    built_free(&built);
}
END_TEST

Suite *analyse_eigenmodes_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("analyse/eigenmodes", &tests);
    tcase_add_loop_test(tests, a_small_model_has_all_its_eigenvalues, 0, COUNT_OF(DENSE));
    tcase_add_loop_test(tests, a_large_model_has_its_leading_eigenvalues, 0, COUNT_OF(CHAINS));
    return suite;
}
