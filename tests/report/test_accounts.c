// The ledgers here are made up, so that they can fail to balance.
#include "api/model.h"
#include "api/scratch_model.h"
#include "report/accounts.h"
#include "suites.h"

static const char MODEL[] = "stocks:\n"
                            "  wild: {initial: 0, unit: fox}\n"
                            "  caged: {initial: 0, unit: fox}\n"
                            "  tally: 0\n"
                            "flows:\n"
                            "  births: {to: wild, rate: 0}\n"
                            "  trapped: {from: wild, to: caged, rate: 0}\n"
                            "  shot: {from: wild, to: tally, rate: 0}\n";

static void expect_unit(UnitAccount unit, const char *name, double sources, double sinks,
                        double imbalance) {
    ck_assert_str_eq(unit.name, name);
    ck_assert_double_eq(unit.sources, sources);
    ck_assert_double_eq(unit.sinks, sinks);
    ck_assert_double_eq(unit.imbalance, imbalance);
}

static Accounts draw_up(pf_model *model, const double *start, const double *end,
                        const double *totals) {
    int *flows = NEW_ARRAY(&model->arena, int, 3);
    for (int i = 0; i < 3; i++)
        flows[i] = model->system->quantities.items[3 + i]->slots.first;
    Ledger ledger = {.start = start, .end = end, .flows = flows, .totals = totals};
    Accounts accounts;
    ck_assert(accounts_build(&accounts, model->system, ledger, &model->arena));
    return accounts;
}

START_TEST(what_is_left_over_is_shown) {
    const double start[] = {10, 0, 0}, end[] = {12.5, 2, 2.75}, totals[] = {7, 2, 3};
    pf_model *model = scratch_model(MODEL);
    Accounts accounts = draw_up(model, start, end, totals);
    ck_assert_double_eq(accounts_imbalance(&accounts, 0), 0.5);
    ck_assert_double_eq(accounts_imbalance(&accounts, 1), 0);
    ck_assert_double_eq(accounts_imbalance(&accounts, 2), -0.25);
    ck_assert_int_eq(accounts.unit_count, 2);
    expect_unit(accounts.units[0], "fox", 7, 3, 0.5);
    expect_unit(accounts.units[1], "", 3, 0, -0.25);
    pf_model_free(model);
}
END_TEST

START_TEST(large_flows_do_not_hide_a_small_imbalance) {
    const double start[] = {0, 0, 0}, end[] = {1, 1e20, 0}, totals[] = {1e20, 1e20, 0};
    pf_model *model = scratch_model(MODEL);
    Accounts accounts = draw_up(model, start, end, totals);
    ck_assert_double_eq(accounts_imbalance(&accounts, 0), 1);
    pf_model_free(model);
}
END_TEST

Suite *report_accounts_suite(void) {
    Suite *suite = suite_create("report/accounts");
    TCase *cases = tcase_create("accounts");
    tcase_add_test(cases, what_is_left_over_is_shown);
    tcase_add_test(cases, large_flows_do_not_hide_a_small_imbalance);
    suite_add_tcase(suite, cases);
    return suite;
}
