#include "study/sobol.h"
#include "suites.h"

#include <stdbool.h>
#include <string.h>

enum { DIMENSIONS = 300, BITS = 8, POINTS = 1 << BITS };

// From scipy.stats.qmc.Sobol(100, scramble=False, bits=32), whose point n has the Gray code of n.
START_TEST(matches_scipy) {
    SobolDimension dimensions[100];
    sobol_init(dimensions, 100);
    uint32_t index = 1000003 ^ 1000003 >> 1;
    ck_assert_uint_eq(sobol_plain(&dimensions[0], index), 1187450880U);
    ck_assert_uint_eq(sobol_plain(&dimensions[1], index), 2413424640U);
    ck_assert_uint_eq(sobol_plain(&dimensions[2], index), 334991360U);
    ck_assert_uint_eq(sobol_plain(&dimensions[7], index), 1145868288U);
    ck_assert_uint_eq(sobol_plain(&dimensions[40], index), 3916083200U);
    ck_assert_uint_eq(sobol_plain(&dimensions[99], index), 213045248U);
}
END_TEST

// True if each box of 2^-bits by 2^(bits - BITS) holds one point.
static bool fills_boxes(const SobolDimension *x, const SobolDimension *y, int bits) {
    bool is_taken[POINTS] = {0};
    for (uint32_t i = 0; i < POINTS; i++) {
        int column = (int)(sobol_scrambled(x, i, 1) * (1 << bits));
        int row = (int)(sobol_scrambled(y, i, 2) * (POINTS >> bits));
        is_taken[row << bits | column] = true;
    }
    return !memchr(is_taken, false, sizeof is_taken);
}

START_TEST(scrambling_keeps_the_strata) {
    SobolDimension dimensions[DIMENSIONS];
    sobol_init(dimensions, DIMENSIONS);
    for (int bits = 0; bits <= BITS; bits++)
        ck_assert(fills_boxes(&dimensions[0], &dimensions[1], bits));
    for (int d = 0; d < DIMENSIONS; d++)
        ck_assert(fills_boxes(&dimensions[d], &dimensions[0], BITS));
}
END_TEST

Suite *study_sobol_suite(void) {
    TCase *tests = tcase_create("sobol");
    tcase_add_test(tests, matches_scipy);
    tcase_add_test(tests, scrambling_keeps_the_strata);
    Suite *suite = suite_create("study/sobol");
    suite_add_tcase(suite, tests);
    return suite;
}
