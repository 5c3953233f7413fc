// What system.h promises of every system, on random models.
#include "suites.h"
#include "support/random_model.h"

enum { SEEDS = 12 };

typedef void ReadCheck(const System *system, int rule, int slot_set, int slot_read);

static void for_each_read(const System *system, ReadCheck *check) {
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        for (int row = 0; row < rule->count; row++)
            for (int j = 0; j < rule_operand_count(rule); j++)
                for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
                    check(system, i, rule->first + row, column_at(rule->operands[j], k));
    }
}

static void check_order(const System *system, int rule, int slot_set, int slot_read) {
    if (slot_read < 0 || slot_read >= system->slot_count || system->owners[slot_read] >= rule)
        ck_abort_msg("slot %d reads slot %d too early", slot_set, slot_read);
}

START_TEST(rules_come_after_what_they_read) {
    Built built = random_model(_i);
    for_each_read(built.system, check_order);
    built_free(&built);
}
END_TEST

static void check_variation(const System *system, int rule, int slot_set, int slot_read) {
    if (!rule_defines(&system->rules.items[rule], MEMBER_STOCK) &&
        system->varies[slot_read] & ~system->varies[slot_set])
        ck_abort_msg("slot %d varies less than slot %d, which it reads", slot_set, slot_read);
}

START_TEST(a_value_varies_with_all_that_it_reads) {
    Built built = random_model(_i);
    const System *system = built.system;
    ck_assert(system->varies[0] & VARIES_STATE);
    ck_assert_uint_eq(system->varies[system->time_slot], VARIES_TIME);
    ck_assert_uint_eq(system->varies[built_slot(&built, "p")], 0);
    for_each_read(system, check_variation);
    built_free(&built);
}
END_TEST

START_TEST(each_slot_has_one_rule_and_the_stocks_come_first) {
    Built built = random_model(_i);
    const System *system = built.system;
    int stocks = 0, flows = 0;
    for (int i = 0; i < system->rules.count; i++) {
        const Rule *rule = &system->rules.items[i];
        bool is_stock = rule_defines(rule, MEMBER_STOCK);
        for (int slot = rule->first; slot < rule->first + rule->count; slot++)
            if (system->owners[slot] != i || is_stock != (slot < system->stock_count))
                ck_abort_msg("slot %d is misplaced", slot);
        stocks += is_stock ? rule->count : 0;
        flows += rule_defines(rule, MEMBER_FLOW) ? rule->count : 0;
    }
    ck_assert_int_eq(stocks, system->stock_count);
    ck_assert_int_eq(flows, system->flow_count);
    built_free(&built);
}
END_TEST

static int rules_of_grid(int side) {
    Text yaml = {0};
    text_printf(&yaml, "extends: invasion_wave\nparameters: {width: %d, height: %d}", side, side);
    Built built = built_from(text_string(&yaml));
    ck_assert_int_eq(built.system->stock_count, side * side);
    int count = built.system->rules.count;
    built_free(&built);
    text_free(&yaml);
    return count;
}

START_TEST(more_instances_need_no_more_rules) {
    ck_assert_int_eq(rules_of_grid(100), rules_of_grid(5));
}
END_TEST

static int rules_of_driven_part(int count) {
    Text yaml = {0};
    text_printf(&yaml,
                "tables: {sites: {range: [1, %d]}}\n"
                "stocks: {n: {for: s in sites, initial: 1}}\n"
                "parts: {grow: {for: s in sites, use: logistic_growth, population: 'n[s]',\n"
                "               r: s * (1 + sin(time)), K: 100}}",
                count);
    Built built = built_from(text_string(&yaml));
    int rules = built.system->rules.count;
    built_free(&built);
    text_free(&yaml);
    return rules;
}

START_TEST(nor_do_those_of_a_driven_part) {
    ck_assert_int_eq(rules_of_driven_part(10000), rules_of_driven_part(5));
}
END_TEST

START_TEST(a_split_flow_lists_its_branches) {
    Built built = built_from("parameters: {kept: 0.3}\nstocks: {a: 1, b: 0, c: 0}\n"
                             "flows: {f: {from: a, to: {b: kept, c: rest}, rate: a}}");
    const System *system = built.system;
    ck_assert_int_eq(system->split_flows.count, 1);
    const SplitFlow *split = system->split_flows.items;
    ck_assert_int_eq(column_at(split->rate, 0), built_slot(&built, "f"));
    ck_assert_int_eq(split->branches.count, 2);
    ck_assert_int_eq(column_at(split->branches.items[0].share, 0), built_slot(&built, "kept"));
    for (int i = 0; i < split->branches.count; i++) {
        const Quantity *branch = split->branches.items[i].flow;
        const Rule *rule = system_rule(system, column_at(branch->slots, 0));
        ck_assert_ptr_eq(branch->whole, split->whole);
        ck_assert_int_eq(column_at(rule->from, 0), built_slot(&built, "a"));
        ck_assert_int_eq(column_at(rule->to, 0), built_slot(&built, i == 0 ? "b" : "c"));
    }
    built_free(&built);
}
END_TEST

Suite *assemble_system_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("assemble/system", &tests);
    tcase_add_loop_test(tests, rules_come_after_what_they_read, 0, SEEDS);
    tcase_add_loop_test(tests, a_value_varies_with_all_that_it_reads, 0, SEEDS);
    tcase_add_loop_test(tests, each_slot_has_one_rule_and_the_stocks_come_first, 0, SEEDS);
    tcase_add_test(tests, more_instances_need_no_more_rules);
    tcase_add_test(tests, nor_do_those_of_a_driven_part);
    tcase_add_test(tests, a_split_flow_lists_its_branches);
    return suite;
}
