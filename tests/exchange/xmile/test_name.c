#include "exchange/xmile/name.h"
#include "read/fixture.h"
#include "suites.h"

static const char *const SPELLINGS[] = {
    "birth_rate",   "Birth Rate",    " \"birth   rate\" ",
    "BIRTH\\nRATE", "birth_\n_rate", "birth\u00A0rate",
};

START_TEST(spellings_share_a_key) {
    ck_assert_str_eq(xmile_key(reading_arena(), SPELLINGS[_i]), "birth_rate");
}
END_TEST

static const struct {
    const char *label, *name;
} NAMES[] = {
    {"Birth Rate", "Birth_Rate"},
    {"cost ($/kg)", "cost_kg"},
    {"2nd", "_2nd"},
    {"größe", "größe"},
    {"%", "_"},
};

START_TEST(labels_become_identifiers) {
    ck_assert_str_eq(xmile_identifier(reading_arena(), NAMES[_i].label), NAMES[_i].name);
}
END_TEST

START_TEST(no_name_is_given_twice) {
    static const char *const GIVEN[] = {"a", "a_", "a__", "a___", "a_2", "a_3"};
    Map taken = {0};
    for (int i = 0; i < COUNT_OF(GIVEN); i++)
        ck_assert_str_eq(xmile_claim(&taken, reading_arena(), "a"), GIVEN[i]);
    ck_assert_str_eq(xmile_claim(&taken, reading_arena(), "Time"), "Time_");
    ck_assert_str_eq(xmile_claim_numbered(&taken, reading_arena(), "A"), "A_4");
}
END_TEST

Suite *exchange_xmile_name_suite(void) {
    TCase *tests = reading_case();
    tcase_add_loop_test(tests, spellings_share_a_key, 0, COUNT_OF(SPELLINGS));
    tcase_add_loop_test(tests, labels_become_identifiers, 0, COUNT_OF(NAMES));
    tcase_add_test(tests, no_name_is_given_twice);
    Suite *suite = suite_create("exchange/xmile/name");
    suite_add_tcase(suite, tests);
    return suite;
}
