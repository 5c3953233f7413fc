#include "api/scratch_model.h"
#include "base/log.h"
#include "suites.h"

#include <string.h>

START_TEST(a_message_has_its_place_and_remedy) {
    pf_log *log = pf_log_new();
    pf_model *model = NULL;
    const char *yaml = "parameters: {mortality: 1}\n"
                       "stocks: {n: 1}\n"
                       "flows: {loss: {from: n, rate: mortalty * n}}\n";
    ck_assert_int_eq(scratch_model_load(yaml, NULL, log, &model), PF_ERROR_INPUT);
    pf_message message;
    ck_assert(pf_log_message(log, 0, &message));
    ck_assert_int_eq(message.severity, PF_SEVERITY_ERROR);
    ck_assert_ptr_nonnull(strstr(message.file, "model.yaml"));
    ck_assert_int_eq(message.line, 3);
    ck_assert_ptr_nonnull(strstr(message.text, "'mortalty'"));
    ck_assert_str_eq(message.remedy, "did you mean 'mortality'?");
    ck_assert_str_eq(message.shown, pf_log_text(log));
    ck_assert(!pf_log_message(log, 1, &message));
    pf_log_free(log);
}
END_TEST

START_TEST(messages_come_in_the_order_shown) {
    const Source file = {"a.yaml", "one\ntwo\n", 8, false}, flag = {"--set", "x=1", 3, true};
    pf_log *log = pf_log_new();
    log_inform(log, "nowhere \xFF");
    log_warning(log, (Location){&file, 4}, "second");
    log_help(log, "do this");
    log_note(log, (Location){&file, 0}, "no remedy");
    log_help(log, "or that");
    log_error(log, (Location){&file, 0}, "first");
    log_error(log, (Location){&flag, 2}, "third");
    static const pf_message EXPECTED[] = {
        {PF_SEVERITY_ERROR, "a.yaml", 1, "first", "", NULL},
        {PF_SEVERITY_WARNING, "a.yaml", 2, "second", "do this\nor that", NULL},
        {PF_SEVERITY_ERROR, "--set", 0, "third", "", NULL},
        {PF_SEVERITY_NOTE, "", 0, "nowhere \uFFFD", "", NULL},
    };
    pf_message message;
    for (size_t i = 0; i < sizeof EXPECTED / sizeof *EXPECTED; i++) {
        ck_assert(pf_log_message(log, i, &message));
        ck_assert_int_eq(message.severity, EXPECTED[i].severity);
        ck_assert_str_eq(message.file, EXPECTED[i].file);
        ck_assert_int_eq(message.line, EXPECTED[i].line);
        ck_assert_str_eq(message.text, EXPECTED[i].text);
        ck_assert_str_eq(message.remedy, EXPECTED[i].remedy);
    }
    pf_log_clear(log);
    ck_assert(!pf_log_message(log, 0, &message));
    pf_log_free(log);
}
END_TEST

Suite *api_log_suite(void) {
    Suite *suite = suite_create("api/log");
    TCase *cases = tcase_create("log");
    tcase_add_test(cases, a_message_has_its_place_and_remedy);
    tcase_add_test(cases, messages_come_in_the_order_shown);
    suite_add_tcase(suite, cases);
    return suite;
}
