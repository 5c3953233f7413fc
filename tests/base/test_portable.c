#include "base/portable.h"
#include "suites.h"

#include <float.h>
#include <math.h>

START_TEST(exp_and_log_agree_with_the_c_library) {
    double worst = 0;
    for (int i = -7000; i <= 7000; i++) {
        double x = i * 0.0997, y = exp(x);
        worst = fmax(worst, fabs(portable_exp(x) / y - 1));
        worst = fmax(worst, i ? fabs(portable_log(y) / log(y) - 1) : fabs(portable_log(y)));
    }
    ck_assert_double_le(worst, 3 * DBL_EPSILON);
}
END_TEST

START_TEST(exp_overflows_and_underflows) {
    ck_assert(isinf(portable_exp(1e300)) && portable_exp(-1e300) == 0);
}
END_TEST

START_TEST(the_normal_quantile_inverts_erfc) {
    double worst = 0;
    for (int i = 0; i <= 3600; i++) {
        double p = exp(-i * 0.01) / 2, x = portable_normal_quantile(p);
        worst = fmax(worst, fabs(erfc(-x / M_SQRT2) / 2 / p - 1));
    }
    ck_assert_double_le(worst, 1e-13);
    ck_assert_double_eq_tol(portable_normal_quantile(0.975), 1.959963984540054, 1e-13);
}
END_TEST

Suite *base_portable_suite(void) {
    TCase *tests = tcase_create("portable");
    tcase_add_test(tests, exp_and_log_agree_with_the_c_library);
    tcase_add_test(tests, exp_overflows_and_underflows);
    tcase_add_test(tests, the_normal_quantile_inverts_erfc);
    Suite *suite = suite_create("base/portable");
    suite_add_tcase(suite, tests);
    return suite;
}
