#include "exchange/xmile/xmile.h"
#include "suites.h"

#include <string.h>

#define SPECS "<xmile><sim_specs><start>0</start><stop>2</stop></sim_specs>"

static const char TANK[] =
    SPECS "<dimensions><dim name='D'><elem name='a'/><elem name='b'/></dim></dimensions>"
          "<macro name='HALF'><parm>x</parm><eqn>x / 2</eqn></macro><model><variables>"
          "<stock name='Water Level'><eqn>9</eqn><outflow>leak</outflow><non_negative/></stock>"
          "<flow name='leak'><eqn>SMTH3(HALF(water_level), SUM(k[*])) {per day}</eqn></flow>"
          "<aux name='k'><dimensions><dim name='D'/></dimensions><eqn>1, 2</eqn></aux>"
          "<module name='m'><connect to='u' from='leak'/></module></variables></model>"
          "<model name='m'><variables><aux name='u'/><aux name='v'><eqn>IF u > 1 THEN u ELSE 0"
          "</eqn><gf><xscale min='0' max='1'/><ypts>0,1</ypts></gf></aux></variables></model>"
          "</xmile>";

static Log *messages;
static Text yaml;

static void set_up(void) {
    messages = log_new();
    yaml = (Text){0};
}

static void tear_down(void) {
    log_free(messages);
    text_free(&yaml);
}

static pf_status import(const char *text, size_t length) {
    log_clear(messages);
    text_truncate(&yaml, 0);
    return xmile_import_bytes("f", text, length, &yaml, messages);
}

START_TEST(imports_bytes_in_memory) {
    ck_assert_int_eq(import(TANK, strlen(TANK)), PF_OK);
    ck_assert_str_eq(log_text(messages), "");
    ck_assert_ptr_nonnull(strstr(yaml.bytes, "Water_Level: {initial: 9, negative: prevent}\n"));
    ck_assert_ptr_nonnull(strstr(yaml.bytes, "use: smoothing\n"));
}
END_TEST

START_TEST(refuses_a_file_cut_anywhere) {
    for (size_t length = 0; length < strlen(TANK); length++) {
        ck_assert_int_eq(import(TANK, length), PF_ERROR_INPUT);
        ck_assert_ptr_nonnull(strstr(log_text(messages), "error:"));
    }
}
END_TEST

START_TEST(converts_or_explains_a_file_with_any_byte_blanked) {
    char damaged[sizeof TANK];
    for (size_t i = 0; i < strlen(TANK); i++) {
        memcpy(damaged, TANK, sizeof TANK);
        damaged[i] = ' ';
        pf_status status = import(damaged, strlen(TANK));
        ck_assert_int_eq(status, log_error_count(messages) ? PF_ERROR_INPUT : PF_OK);
        ck_assert_ptr_null(strstr(log_text(messages), "(as YAML)"));
    }
}
END_TEST

// Each macro calls the one before twice, so the last stands for 2 ^ 25 calls.
START_TEST(stops_macros_that_multiply) {
    Text file = {0};
    text_append(&file, SPECS "<macro name='m0'><eqn>1</eqn></macro>");
    for (int i = 1; i <= 25; i++)
        text_printf(&file, "<macro name='m%d'><eqn>m%d() + m%d()</eqn></macro>", i, i - 1, i - 1);
    text_append(&file, "<model><aux name='x'><eqn>m25()</eqn></aux></model></xmile>");
    ck_assert_int_eq(import(file.bytes, file.length), PF_ERROR_INPUT);
    ck_assert_ptr_nonnull(strstr(log_text(messages), "the limit of 200000 variables"));
    text_free(&file);
}
END_TEST

Suite *exchange_xmile_xmile_suite(void) {
    TCase *tests = tcase_create("import");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_set_timeout(tests, 0);
    tcase_add_test(tests, imports_bytes_in_memory);
    tcase_add_test(tests, refuses_a_file_cut_anywhere);
    tcase_add_test(tests, converts_or_explains_a_file_with_any_byte_blanked);
    tcase_add_test(tests, stops_macros_that_multiply);
    Suite *suite = suite_create("exchange/xmile/xmile");
    suite_add_tcase(suite, tests);
    return suite;
}
