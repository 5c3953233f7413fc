#include "kernel/refresh.h"
#include "suites.h"
#include "support/oracle.h"
#include "support/random_model.h"

enum { SEEDS = 12, CHANGES = 4, READS = 50 };

static void expect_some_values(const Built *built, Refresher *refresher, const double *expected,
                               Dice *dice) {
    const System *system = built->system;
    for (int i = 0; i < READS; i++) {
        const Rule *rule = &system->rules.items[dice_below(dice, system->rules.count)];
        if (rule->element == NONE || rule->count == 0)
            continue;
        int slot = rule->first + dice_below(dice, rule->count);
        if (!numbers_agree(refresher_value(refresher, slot), expected[slot], 1e-11))
            ck_abort_msg("%s is stale", built_slot_name(built, slot));
    }
}

START_TEST(any_value_follows_a_change_of_the_stocks) {
    Built built = random_model(_i);
    const System *system = built.system;
    Dice dice = {(uint64_t)_i};
    Evaluator evaluator;
    Refresher refresher;
    ck_assert(evaluator_init(&evaluator, built.kernel, built.arena));
    ck_assert(refresher_init(&refresher, &evaluator, built.arena));
    evaluator_start(&evaluator, NULL);
    double *stocks = built_numbers(&built, system->stock_count);
    double *expected = built_numbers(&built, system->slot_count);
    for (int change = 0; change < CHANGES; change++) {
        dice_fill(&dice, stocks, system->stock_count, 0.1, 2);
        evaluator_set_state(&evaluator, 0.6, stocks);
        refresher_invalidate(&refresher);
        oracle_evaluate(system, 0.6, stocks, expected);
        expect_some_values(&built, &refresher, expected, &dice);
    }
    evaluator_free(&evaluator);
    built_free(&built);
}
END_TEST

Suite *kernel_refresh_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("kernel/refresh", &tests);
    tcase_add_loop_test(tests, any_value_follows_a_change_of_the_stocks, 0, SEEDS);
    return suite;
}
