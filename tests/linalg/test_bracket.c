#include "linalg/bracket.h"
#include "model/loading.h"
#include "suites.h"

#include <math.h>

static double square_less_two(void *context, double x) {
    ++*(int *)context;
    return x * x - 2;
}

static const Bracket BRACKETS[] = {{0, 2}, {0, -2}};

START_TEST(ends_at_neighbouring_numbers) {
    int calls = 0;
    Bracket found = bracket_bisect(square_less_two, &calls, BRACKETS[_i], 1000);
    ck_assert_double_eq(fabs(found.after), sqrt(2)); // which is rounded up
    ck_assert_double_eq(found.before, nextafter(found.after, 0));
    ck_assert_int_lt(calls, BRACKET_TO_ROUNDING);
}
END_TEST

START_TEST(halves_only_as_often_as_told) {
    int calls = 0;
    Bracket found = bracket_bisect(square_less_two, &calls, (Bracket){0, 2}, 3);
    ck_assert(found.before == 1.25 && found.after == 1.5 && calls == 3);
}
END_TEST

Suite *linalg_bracket_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("linalg/bracket", &tests);
    tcase_add_loop_test(tests, ends_at_neighbouring_numbers, 0, COUNT_OF(BRACKETS));
    tcase_add_test(tests, halves_only_as_often_as_told);
    return suite;
}
