// The fast evaluator against the plain one.
#include "ode/dynamics.h"
#include "suites.h"
#include "support/oracle.h"
#include "support/random_model.h"

#include <math.h>

enum { SEEDS = 40, POINTS = 3 };

// Sums may be taken in any order.
static const double ROUNDING = 1e-11;

typedef struct {
    Built built;
    Dynamics dynamics;
    Dice dice;
    double time, *state;
    double *expected; // for each slot
} Trial;

static void open_trial(Trial *trial, Built built, bool has_quadratures) {
    *trial = (Trial){.built = built, .dice = {(uint64_t)built.system->slot_count}};
    ck_assert(dynamics_init(&trial->dynamics, built.kernel, has_quadratures, built.arena));
    evaluator_start(&trial->dynamics.evaluator, NULL);
    trial->state = built_numbers(&built, trial->dynamics.size);
    trial->expected = built_numbers(&built, built.system->slot_count);
}

static void close_trial(Trial *trial) {
    dynamics_free(&trial->dynamics);
    built_free(&trial->built);
}

static void move_at_random(Trial *trial) {
    trial->time = dice_between(&trial->dice, 0, 3);
    dice_fill(&trial->dice, trial->state, trial->dynamics.size, 0.1, 2);
    oracle_evaluate(trial->built.system, trial->time, trial->state, trial->expected);
}

static void expect(const Trial *trial, const char *what, int slot, double found, double expected) {
    if (!numbers_agree(found, expected, ROUNDING))
        ck_abort_msg("the %s of %s (slot %d) is %.17g, not %.17g", what,
                     built_slot_name(&trial->built, slot), slot, found, expected);
}

// What has no name is the kernel's to compute or not.
static void expect_values(const Trial *trial, bool only_fixed) {
    const System *system = trial->built.system;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        bool is_fixed = rule_defines(rule, MEMBER_STOCK) || !(rule->varies & VARIES_IN_RUN);
        if (rule->element == NONE || (only_fixed && !is_fixed))
            continue;
        for (int slot = rule->first; slot < rule->first + rule->count; slot++)
            expect(trial, "value", slot, trial->dynamics.evaluator.values[slot],
                   trial->expected[slot]);
    }
}

static void expect_rates(Trial *trial) {
    const System *system = trial->built.system;
    double *found = built_numbers(&trial->built, trial->dynamics.size);
    double *expected = built_numbers(&trial->built, system->stock_count);
    double *quick = built_numbers(&trial->built, trial->dynamics.size);
    ck_assert(dynamics_only_rates(&trial->dynamics, trial->time, trial->state, quick));
    ck_assert(dynamics_rates(&trial->dynamics, trial->time, trial->state, found));
    ck_assert_mem_eq(quick, found, (size_t)trial->dynamics.size * sizeof *found);
    oracle_rates(system, trial->expected, expected);
    for (int stock = 0; stock < system->stock_count; stock++)
        expect(trial, "rate", stock, found[stock], expected[stock]);
    for (int flow = system->stock_count; flow < trial->dynamics.size; flow++)
        expect(trial, "tally", flow, found[flow], trial->expected[flow]);
}

START_TEST(the_start_matches_the_oracle) {
    Trial trial;
    open_trial(&trial, random_model(_i), false);
    oracle_start(trial.built.system, trial.expected);
    expect_values(&trial, true);
    close_trial(&trial);
}
END_TEST

START_TEST(every_value_matches_the_oracle) {
    Trial trial;
    open_trial(&trial, random_model(_i), false);
    for (int point = 0; point < POINTS; point++) {
        move_at_random(&trial);
        dynamics_update_modes(&trial.dynamics, trial.time, trial.state);
        dynamics_observe(&trial.dynamics, trial.time, trial.state, NEEDED_BY_OUTPUT);
        expect_values(&trial, false);
        move_at_random(&trial);
        dynamics_evaluate_outputs(&trial.dynamics, trial.time, trial.state);
        expect_values(&trial, false);
    }
    close_trial(&trial);
}
END_TEST

// The glance leaves other values behind, so the rates must compute all that they read.
START_TEST(the_rates_match_the_oracle) {
    Trial trial;
    open_trial(&trial, random_model(_i), _i % 3 == 0);
    double *elsewhere = built_numbers(&trial.built, trial.dynamics.size);
    for (int point = 0; point < POINTS; point++) {
        move_at_random(&trial);
        dynamics_update_modes(&trial.dynamics, trial.time, trial.state);
        dynamics_observe(&trial.dynamics, trial.time, trial.state, NEEDED_BY_OUTPUT);
        dice_fill(&trial.dice, elsewhere, trial.dynamics.size, 0.1, 2);
        dynamics_evaluate_outputs(&trial.dynamics, trial.time + 1, elsewhere);
        expect_rates(&trial);
    }
    close_trial(&trial);
}
END_TEST

// Sizes round the edges of a block, and of a vector register within it.
static const int ROWS[] = {
    1, 2, 3, 7, 8, 9, BLOCK_ROWS - 1, BLOCK_ROWS, BLOCK_ROWS + 1, 3 * BLOCK_ROWS + 5};

START_TEST(no_row_is_lost_at_the_end_of_a_block) {
    Text yaml = {0};
    text_printf(&yaml,
                "parameters: {last: %d}\n"
                "tables: {ring: {range: [1, last]}}\n"
                "stocks: {n: {for: i in ring, initial: i}}\n"
                "flows:\n"
                "  birth: {for: i in ring, to: 'n[i]', rate: 'i * n[i] / sum(n[*])'}\n"
                "  death: {for: i in ring, from: 'n[i]', rate: '0.3 * n[i] * n[i]'}\n"
                "  gain: {for: i in ring, to: 'n[i]', rate: 'i * n[i]'}\n"
                "  turn: {for: i in ring if last > 1, from: 'n[i]', to: 'n[mod(i, last) + 1]',\n"
                "         rate: 'n[i] * n[last + 1 - i]'}\n",
                ROWS[_i / 2]);
    Trial trial;
    open_trial(&trial, built_from(text_string(&yaml)), _i % 2);
    text_free(&yaml);
    move_at_random(&trial);
    dynamics_update_modes(&trial.dynamics, trial.time, trial.state);
    dynamics_observe(&trial.dynamics, trial.time, trial.state, NEEDED_BY_OUTPUT);
    expect_values(&trial, false);
    expect_rates(&trial);
    close_trial(&trial);
}
END_TEST

static void note_operators(const Rule *rule, bool *seen) {
    for (int i = 0; rule->kind == RULE_FORMULA && i < rule->formula.count; i++)
        if (rule->formula.nodes[i].kind == NODE_OP)
            seen[rule->formula.nodes[i].op] = true;
}

START_TEST(the_random_models_have_every_operator_and_aggregate) {
    bool operators[OP_COUNT] = {0}, formulas[RULE_MAX + 1] = {0};
    for (int seed = 0; seed < SEEDS; seed += 4) {
        Built built = random_model(seed);
        for (int i = 0; i < built.system->rules.count; i++) {
            const Rule *rule = &built.system->rules.items[i];
            formulas[rule->kind] = true;
            if (rule->count > BLOCK_ROWS && rule->varies & VARIES_STATE)
                note_operators(rule, operators);
        }
        built_free(&built);
    }
    for (int op = 0; op < OP_COUNT; op++)
        ck_assert_msg(operators[op], "no model has '%s'", op_name((Op)op));
    for (int kind = 0; kind <= RULE_MAX; kind++)
        ck_assert_msg(formulas[kind], "no model has a rule of kind %d", kind);
}
END_TEST

Suite *kernel_evaluator_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("kernel/evaluator", &tests);
    tcase_add_loop_test(tests, the_start_matches_the_oracle, 0, SEEDS);
    tcase_add_loop_test(tests, every_value_matches_the_oracle, 0, SEEDS);
    tcase_add_loop_test(tests, the_rates_match_the_oracle, 0, SEEDS);
    tcase_add_loop_test(tests, no_row_is_lost_at_the_end_of_a_block, 0, 2 * COUNT_OF(ROWS));
    tcase_add_test(tests, the_random_models_have_every_operator_and_aggregate);
    return suite;
}
