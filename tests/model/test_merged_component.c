#include "suites.h"

#include "base/text.h"
#include "model/loading.h"

static const char BASE[] = "doc: Old\n"
                           "parameters: {k: {value: 1, min: 0}, gone: 2}\n"
                           "stocks: {foxes: {initial: 10, unit: fox, steady: true}}\n"
                           "flows: {deaths: {from: foxes, rate: k}}\n";

static const Component *extend(Loading *loading, const char *text) {
    loading_write(loading, "base.yaml", BASE);
    return loading_model(loading, arena_printf(&loading->arena, "extends: base\n%s", text));
}

START_TEST(empty_sections_are_empty) {
    Loading *loading = loading_start();
    const Component *model = extend(loading, "stocks:\nflows: null\nparameters: {}\nports: []\n"
                                             "events: []\ncomponents:\nrun:\nformat: 1\n");
    ck_assert_str_eq(loading_names(loading, model), "k gone foxes deaths");
    ck_assert_str_eq(model->doc, "Old");
    loading_end(loading);
}
END_TEST

START_TEST(entries_merge_key_by_key) {
    Loading *loading = loading_start();
    const Component *model =
        extend(loading, "doc: New\nstocks: {hares: 1, foxes: 4}\n"
                        "flows: {deaths: {to: hares}}\nparameters: {k: {min: null}}");
    ck_assert_str_eq(loading_names(loading, model), "k gone foxes deaths hares");
    ck_assert_str_eq(model->doc, "New");
    const Member *foxes = loading_member(model, "foxes"), *deaths = loading_member(model, "deaths");
    ck_assert_str_eq(foxes->value->text, "4");
    ck_assert_str_eq(foxes->unit, "fox");
    ck_assert_str_eq(foxes->value->at.source->name, "model.yaml");
    ck_assert_str_eq(foxes->steady->at.source->name, "base.yaml");
    ck_assert(deaths->from && deaths->to && deaths->value);
    ck_assert(loading_member(model, "k")->value && !loading_member(model, "k")->min);
    loading_end(loading);
}
END_TEST

START_TEST(null_removes_and_a_blank_declares) {
    Loading *loading = loading_start();
    const Component *model =
        extend(loading, "parameters:\n  gone: null\n  fresh:\nflows:\n  deaths:\n");
    ck_assert_str_eq(loading_names(loading, model), "k foxes fresh");
    ck_assert_int_eq(map_get(&model->member_index, "gone"), NONE);
    loading_end(loading);
}
END_TEST

START_TEST(a_name_may_move_to_another_section) {
    Loading *loading = loading_start();
    const Component *model = extend(loading, "variables: {k: sin(time)}\nparameters: {k: null}");
    ck_assert_int_eq(loading_member(model, "k")->kind, MEMBER_VARIABLE);
    ck_assert_ptr_null(loading_member(model, "k")->min);
    loading_end(loading);
}
END_TEST

START_TEST(the_base_is_left_as_it_was) {
    Loading *loading = loading_start();
    extend(loading, "stocks: {foxes: 4}\nparameters: {gone: null}");
    const Component *base = loader_load(loading->loader, "base");
    ck_assert_str_eq(loading_names(loading, base), "k gone foxes deaths");
    ck_assert_str_eq(loading_member(base, "foxes")->value->text, "10");
    loading_end(loading);
}
END_TEST

START_TEST(names_are_of_any_script_and_only_time_is_reserved) {
    Loading *loading = loading_start();
    const Component *model = loading_model(
        loading, "parameters: {e: 1, no: 1, on: 1, min: 1, Time: 1, _2: 1, lièvres: 1, 狐: 1}");
    ck_assert_str_eq(loading_names(loading, model), "e no on min Time _2 lièvres 狐");
    loading_end(loading);
}
END_TEST

START_TEST(anchors_and_merge_keys_work) {
    Loading *loading = loading_start();
    const Component *model = loading_model(loading, "stocks:\n  a: &fox {initial: 1, unit: fox}\n"
                                                    "  b: {<<: *fox, initial: 2}\n  c: *fox\n");
    ck_assert_str_eq(loading_member(model, "b")->unit, "fox");
    ck_assert_str_eq(loading_member(model, "b")->value->text, "2");
    ck_assert_str_eq(loading_member(model, "c")->value->text, "1");
    loading_end(loading);
}
END_TEST

static const struct {
    const char *model;
    bool is_incomplete;
} GAPS[] = {
    {"stock: {n: 1}", true},
    {"stocks: [n]", true},
    {"parameters: {birth-rate: 1}", true},
    {"flows: {birth-rate: {to: n, rate: 1}}", false},
    {"dco: Text", false},
    {"stocks: {n: {intial: 1}}", false},
};

START_TEST(an_error_that_hides_names_says_so) {
    Loading *loading = loading_start();
    ck_assert_int_eq(loading_try(loading, GAPS[_i].model)->is_incomplete, GAPS[_i].is_incomplete);
    ck_assert_int_eq(log_error_count(loading->log), 1);
    loading_end(loading);
}
END_TEST

START_TEST(a_long_file_is_read) {
    enum { COUNT = 20000 };
    Loading *loading = loading_start();
    Text text = {0};
    text_append(&text, "parts:\n");
    for (int i = 0; i < COUNT; i++)
        text_printf(&text, "  p%d: {use: disease, population: n, zeta: %d}\n", i, i);
    const Component *model = loading_model(loading, text_string(&text));
    ck_assert_int_eq(model->members.count, COUNT);
    ck_assert_str_eq(loading_assignments(loading, loading_member(model, "p19999")),
                     "population=n zeta=19999");
    text_free(&text);
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"stocks: {@time: 1}", "the name 'time' is reserved", .remedy = NULL},
    {"stocks: {@2nd: 1}", "'2nd' is not a valid name", .remedy = "does not start with a digit"},
    {"stocks: {@red foxes: 1}", "'red foxes' is not a valid name",
     .remedy = "letters, digits and '_'"},
    {"parameters: {@breeding.alpha: 1}", "'breeding.alpha' is not a valid name",
     .remedy = "a key of the part"},
    {"stocks:\n  @n[s]: 1", "'n[s]' is not a valid name", .remedy = "for: s in sites"},
    {"parameters: {n: 1}\nstocks: {@n: 1}", "'n' is already the name of a parameter",
     .remedy = "model.yaml:1:14"},
    {"ports: [a, @a]", "the port 'a' is given twice", .remedy = "model.yaml:1:9"},
    {"ports: @prey", "'ports' must be a list or a map of names, not a single value",
     .remedy = "ports: [NAME, ...]"},
    {"ports: [@{a: {doc: A}}]", "a port in a list must be a name, not a map", .remedy = NULL},
    {"stocks:\n  @- n: 1\n  - m: 1", "'stocks' must be a map of names, not a list",
     .remedy = "no dash"},
    {"doc: @[a]", "'doc' must be a single value, not a list", .remedy = NULL},
    {"extends: base\nvariables: {@k: 1}", "'k' is already the name of a parameter",
     .remedy = "'k: null'", .base = "parameters: {k: 1}"},
    {"extends: base\nstocks: {@foxs: null}", "there is no inherited stock 'foxs' to remove",
     .remedy = "did you mean 'foxes'?", .base = "stocks: {foxes: 1}"},
    {"extends: base\nstocks: {@k: null}", "there is no inherited stock 'k' to remove",
     .remedy = "remove it in 'parameters'", .base = "parameters: {k: 1}"},
    {"extends: base\nparameters: {@k: ~}", "there is no inherited parameter 'k' to remove",
     .remedy = "k: {}", .base = ""},
    {"extends: base\nstocks: {n: {@unit: null}}", "'n' inherits no 'unit' to remove",
     .remedy = NULL, .base = "stocks: {n: 1}"},
    {"extends: lotka_volterra\nparts:\n  @fox_hnut:\n",
     "there is no inherited part 'fox_hnut' to remove", .remedy = "did you mean 'fox_hunt'?"},
    {"extends: lotka_volterra\nparts: {@breding: {alpha: 1}}",
     "there is no inherited part 'breding' to change", .remedy = "did you mean 'breeding'?"},
    {"extends: lotka_volterra\nflows: {@extra: {rate: 1}}",
     "there is no inherited flow 'extra' to change", .remedy = "a new one needs 'from' or 'to'"},
    {"extends: base\nflows: {@f: {rate: null}}", "the flow 'f' needs a 'rate'", .remedy = NULL,
     .base = "flows: {f: {to: n, rate: 1}}"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_merged_component_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/merged_component", &tests);
    tcase_add_test(tests, empty_sections_are_empty);
    tcase_add_test(tests, entries_merge_key_by_key);
    tcase_add_test(tests, null_removes_and_a_blank_declares);
    tcase_add_test(tests, a_name_may_move_to_another_section);
    tcase_add_test(tests, the_base_is_left_as_it_was);
    tcase_add_test(tests, names_are_of_any_script_and_only_time_is_reserved);
    tcase_add_test(tests, anchors_and_merge_keys_work);
    tcase_add_loop_test(tests, an_error_that_hides_names_says_so, 0, COUNT_OF(GAPS));
    tcase_add_test(tests, a_long_file_is_read);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
