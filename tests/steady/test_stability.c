#include "steady/posed.h"
#include "steady/stability.h"
#include "suites.h"

// Prey x with capacity K, a predator y that breaks even at x = 1, and z, which only dies. With both
// present, y = 2 (1 - 1 / K), and that is stable up to K = 3 (Rosenzweig 1971).
#define FOOD_CHAIN(K)                                                                              \
    "stocks: {x: 1, y: 1, z: 1}\nflows:\n"                                                         \
    "  f: {to: x, rate: x * (1 - x / " K ") - x * y / (1 + x)}\n"                                  \
    "  g: {to: y, rate: y * (x / (1 + x) - 0.5)}\n  h: {from: z, rate: z}\n"

static const struct {
    const char *model;
    double root[3];
    Stability stability;
} ROOTS[] = {
    {FOOD_CHAIN("0.999"), {0.999, 0, 0}, STABILITY_STABLE},
    {FOOD_CHAIN("1"), {1, 0, 0}, STABILITY_STABLE}, // the invader is neutral
    {FOOD_CHAIN("1.001"), {1.001, 0, 0}, STABILITY_INVADED},
    {FOOD_CHAIN("2.99"), {1, 2 - 2 / 2.99, 0}, STABILITY_STABLE},
    {FOOD_CHAIN("3"), {1, 2 - 2 / 3.0, 0}, STABILITY_STABLE}, // the cycle is neutral
    {FOOD_CHAIN("3.01"), {1, 2 - 2 / 3.01, 0}, STABILITY_UNSTABLE},
};

START_TEST(stability_changes_at_the_bifurcations) {
    Posed *posed = posed_from(ROOTS[_i].model);
    ck_assert_int_eq(stability_of(&posed->newton.system, ROOTS[_i].root, posed->built.arena),
                     ROOTS[_i].stability);
    posed_free(posed);
}
END_TEST

Suite *steady_stability_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("steady/stability", &tests);
    tcase_add_loop_test(tests, stability_changes_at_the_bifurcations, 0, COUNT_OF(ROOTS));
    return suite;
}
