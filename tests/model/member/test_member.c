#include "suites.h"

#include "model/loading.h"

START_TEST(short_forms_set_the_value) {
    Loading *loading = loading_start();
    const Component *model = loading_model(
        loading, "stocks: {n: 2 * k}\nports: [a, b]\nparameters: {k: 1e-3}\nvariables: {v: n + a}");
    ck_assert_str_eq(loading_names(loading, model), "n a b k v");
    ck_assert_str_eq(loading_member(model, "n")->value->text, "2 * k");
    ck_assert_int_eq(loading_member(model, "n")->negative, NEGATIVE_ERROR);
    ck_assert_int_eq(loading_member(model, "b")->kind, MEMBER_PORT);
    ck_assert_double_eq(loading_member(model, "k")->value->number, 1e-3);
    ck_assert_int_eq(loading_member(model, "v")->kind, MEMBER_VARIABLE);
    loading_end(loading);
}
END_TEST

START_TEST(a_parameter_has_its_keys) {
    Loading *loading = loading_start();
    const Member *k = loading_member(
        loading_model(loading, "parameters:\n  k:\n    value: 1\n    min: 0\n    max: top\n"
                               "    unit: 1/day\n    doc: |\n      Two\n      lines.\n"),
        "k");
    ck_assert_str_eq(k->value->text, "1");
    ck_assert_str_eq(k->min->text, "0");
    ck_assert_str_eq(k->max->text, "top");
    ck_assert_str_eq(k->unit, "1/day");
    ck_assert_str_eq(k->doc, "Two\nlines.");
    loading_end(loading);
}
END_TEST

START_TEST(a_stock_has_its_keys) {
    Loading *loading = loading_start();
    const Member *n = loading_member(
        loading_model(loading,
                      "stocks:\n  n: {initial: 3, steady: rests, unit: fox, negative: prevent,"
                      " for: 's in sites, k in kinds if k != s'}"),
        "n");
    ck_assert_str_eq(n->value->text, "3");
    ck_assert_str_eq(n->steady->text, "rests");
    ck_assert_str_eq(n->unit, "fox");
    ck_assert_int_eq(n->negative, NEGATIVE_PREVENT);
    ck_assert_int_eq(n->loops.count, 2);
    loading_end(loading);
}
END_TEST

START_TEST(a_flow_has_one_end_or_two) {
    Loading *loading = loading_start();
    const Component *model = loading_model(
        loading,
        "flows:\n  moves: {from: a, to: north.b, rate: 1}\n  births: {from: null, to: a, rate: 2}");
    ck_assert_str_eq(loading_member(model, "moves")->from->text, "a");
    ck_assert_int_eq(loading_member(model, "moves")->to->path.count, 2);
    ck_assert_ptr_null(loading_member(model, "births")->from);
    ck_assert_str_eq(loading_member(model, "births")->value->text, "2");
    loading_end(loading);
}
END_TEST

START_TEST(some_entries_may_be_empty) {
    Loading *loading = loading_start();
    const Component *model = loading_model(
        loading, "parameters:\n  a:\n  b: {}\n  c: null\n  d: {value: , doc: }\n"
                 "stocks:\n  n:\n  m: {steady: true}\nports:\n  p:\n  q: {doc: Prey}\n");
    ck_assert_str_eq(loading_names(loading, model), "a b c d n m p q");
    for (int i = 0; i < model->members.count; i++)
        ck_assert(!model->members.items[i].value && !model->members.items[i].is_broken);
    ck_assert_str_eq(loading_member(model, "q")->doc, "Prey");
    loading_end(loading);
}
END_TEST

static const struct {
    const char *model;
    bool is_broken;
} FAULTY[] = {
    {"stocks: {x: {initial: 1, unti: fox}}", false},
    {"stocks: {x: {initial: 1, negative: no}}", false},
    {"stocks: {x: 1 +}", false},
    {"stocks: {x: {intial: 1}}", true},
    {"stocks: {x: {initial: s.n, fro: s in sites}}", true},
    {"stocks: {x: {initial: s.n, for: sites}}", true},
    {"stocks: {x: [1]}", true},
    {"parameters: {x: {vaule: 1}}", true},
    {"flows: {x: {from: a, too: b, rate: 1}}", false},
    {"flows: {x: {from: a}}", true},
    {"parts: {x: {use: nothing_of_the_kind}}", true},
    {"tables: {x: no_such.csv}", true},
    {"tables: {x: {flie: a.csv}}", true},
    {"lookups: {x: {ponts: []}}", true},
    {"events: {x: {at: 1}}", true},
    {"parameters: {x: 1}\nstocks: {x: 1}", true},
};

START_TEST(a_faulty_entry_stays_and_is_broken_only_if_unusable) {
    Loading *loading = loading_start();
    const Member *member = loading_member(loading_try(loading, FAULTY[_i].model), "x");
    ck_assert_int_eq(log_error_count(loading->log), 1);
    ck_assert_int_eq(member->is_broken, FAULTY[_i].is_broken);
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"ports: {a: {@dco: x}}", "unknown key 'dco' in a port", .remedy = "did you mean 'doc'?"},
    {"ports: {a: @The prey}", "a port must be a map, not a single value",
     .remedy = "a: {doc: TEXT}"},
    {"parameters: {k: {@default: 1}}", "unknown key 'default' in a parameter",
     .remedy = "'value', 'min', 'max', 'unit', 'doc' or 'for'"},
    {"parameters: {k: {value: 1, @steady: true}}", "unknown key 'steady' in a parameter",
     .remedy = NULL},
    {"parameters: {k: @[1, 2]}", "a parameter must be a single value or a map, not a list",
     .remedy = "k: {value: NUMBER}"},
    {"parameters: {k: {min: @[0]}}", "'min' must be a single value, not a list",
     .remedy = "quotes"},
    {"parameters: {k: {doc: @{a: b}}}", "'doc' must be a single value, not a map", .remedy = NULL},
    {"stocks: {n: {@intial: 1}}", "unknown key 'intial' in a stock",
     .remedy = "did you mean 'initial'?"},
    {"stocks: {n: {initial: 1, negative: @alow}}", "'negative' cannot be 'alow'",
     .remedy = "did you mean 'allow'?"},
    {"stocks:\n  n:\n    @steady:\n", "'steady' has no value", .remedy = "leave the key out"},
    {"stocks: {n: {initial: 1, for: @[s in a, k in b]}}",
     "'for' must be a single value, not a list", .remedy = "s in sites, k in species"},
    {"variables:\n  @v:\n", "the variable 'v' needs a value", .remedy = "parameter"},
    {"variables: {v: {@vlaue: 1}}", "unknown key 'vlaue' in a variable",
     .remedy = "did you mean 'value'?"},
    {"flows: {@f: {from: a}}", "the flow 'f' needs a 'rate'", .remedy = NULL},
    {"flows: {@f: {rate: 1}}", "the flow 'f' needs 'from', 'to' or both", .remedy = "drains"},
    {"flows: {f: {from: a, @rat: 1}}", "unknown key 'rat' in a flow",
     .remedy = "did you mean 'rate'?"},
    {"flows: {f: @k * n}", "a flow must be a map, not a single value",
     .remedy = "rate: EXPRESSION"},
    {"flows: {f: {to: @2 * a, rate: 1}}", "'to' must name a stock, and '2 * a' is not a name",
     .remedy = NULL},
    {"flows: {f: {to: @[a, b], rate: 1}}", "'to' must be a single value, not a list",
     .remedy = NULL},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_member_member_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/member/member", &tests);
    tcase_add_test(tests, short_forms_set_the_value);
    tcase_add_test(tests, a_parameter_has_its_keys);
    tcase_add_test(tests, a_stock_has_its_keys);
    tcase_add_test(tests, a_flow_has_one_end_or_two);
    tcase_add_test(tests, some_entries_may_be_empty);
    tcase_add_loop_test(tests, a_faulty_entry_stays_and_is_broken_only_if_unusable, 0,
                        COUNT_OF(FAULTY));
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
