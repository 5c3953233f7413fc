#include "base/random.h"
#include "suites.h"

#include <stdbool.h>

// The sequence that SplitMix64's implementations are usually checked against.
START_TEST(is_splitmix64) {
    ck_assert_uint_eq(random_bits(1234567, 0), 6457827717110365317U);
    ck_assert_uint_eq(random_bits(1234567, 1), 3203168211198807973U);
    ck_assert_uint_eq(random_bits(1234567, 2), 9817491932198370423U);
}
END_TEST

START_TEST(a_fraction_is_never_0_or_1) {
    ck_assert(random_fraction(0) > 0 && random_fraction(UINT64_MAX) < 1);
}
END_TEST

START_TEST(a_shuffle_uses_each_place_once) {
    static const uint32_t COUNTS[] = {1, 2, 3, 255, 256, 257, 1025};
    for (size_t k = 0; k < sizeof COUNTS / sizeof *COUNTS; k++) {
        bool is_taken[1025] = {0};
        uint32_t taken = 0;
        for (uint32_t i = 0; i < COUNTS[k]; i++)
            is_taken[random_shuffle(k, i, COUNTS[k])] = true;
        for (uint32_t i = 0; i < COUNTS[k]; i++)
            taken += is_taken[i];
        ck_assert_uint_eq(taken, COUNTS[k]);
    }
}
END_TEST

// Each of the 6 orders is expected 1000 times, with a standard deviation of 29.
START_TEST(every_order_of_three_is_as_likely) {
    int seen[3][3] = {0};
    for (uint64_t key = 0; key < 6000; key++)
        seen[random_shuffle(random_bits(0, key), 0, 3)]
            [random_shuffle(random_bits(0, key), 1, 3)]++;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            ck_assert_double_eq_tol(seen[i][j], i == j ? 0 : 1000, 120);
}
END_TEST

Suite *base_random_suite(void) {
    TCase *tests = tcase_create("random");
    tcase_add_test(tests, is_splitmix64);
    tcase_add_test(tests, a_fraction_is_never_0_or_1);
    tcase_add_test(tests, a_shuffle_uses_each_place_once);
    tcase_add_test(tests, every_order_of_three_is_as_likely);
    Suite *suite = suite_create("base/random");
    suite_add_tcase(suite, tests);
    return suite;
}
