#include "suites.h"

#include "model/loading.h"

START_TEST(nested_maps_become_dotted_paths) {
    Loading *loading = loading_start();
    const Member *part = loading_member(
        loading_model(loading,
                      "parts:\n  p:\n    use: lotka_volterra\n    doc: North\n    for: s in sites\n"
                      "    unit: 3\n    breeding.alpha: s.alpha\n"
                      "    foxes: {initial: 4, steady: true}\n    a: {b: {c: 1}}\n"),
        "p");
    ck_assert_str_eq(loading_assignments(loading, part),
                     "unit=3 breeding.alpha=s.alpha foxes.initial=4 foxes.steady=true a.b.c=1");
    ck_assert_str_eq(part->component->name.text, "lotka_volterra");
    ck_assert_str_eq(part->doc, "North");
    ck_assert_ptr_null(part->unit);
    ck_assert_int_eq(part->loops.count, 1);
    loading_end(loading);
}
END_TEST

static const char BASE[] =
    "parts: {p: {use: predation, for: s in sites, a: 1, b: 2, n: {initial: 3, steady: true}}}";

static const struct {
    const char *change, *assignments;
} CHANGES[] = {
    {"{a: 5, c: 6}", "b=2 n.initial=3 n.steady=true a=5 c=6"},
    {"{n.initial: 7}", "a=1 b=2 n.steady=true n.initial=7"},
    {"{a: null, n: {steady: null}}", "b=2 n.initial=3"},
    {"{n: null}", "a=1 b=2"},
};

START_TEST(keys_merge_however_they_are_spelt) {
    Loading *loading = loading_start();
    loading_write(loading, "base.yaml", BASE);
    const char *model =
        arena_printf(&loading->arena, "extends: base\nparts: {p: %s}", CHANGES[_i].change);
    const Member *part = loading_member(loading_model(loading, model), "p");
    ck_assert_str_eq(loading_assignments(loading, part), CHANGES[_i].assignments);
    ck_assert_int_eq(part->loops.count, 1);
    loading_end(loading);
}
END_TEST

START_TEST(use_replaces_the_inherited_part) {
    Loading *loading = loading_start();
    loading_write(loading, "base.yaml", BASE);
    const Member *part = loading_member(
        loading_model(loading, "extends: base\nparts: {p: {z: 1, use: disease}}"), "p");
    ck_assert_str_eq(loading_assignments(loading, part), "z=1");
    ck_assert_str_eq(part->component->name.text, "disease");
    ck_assert_str_eq(part->name.at.source->name, "model.yaml");
    ck_assert_int_eq(part->loops.count, 0);
    loading_end(loading);
}
END_TEST

START_TEST(doc_does_not_quietly_fail_to_set_a_parameter) {
    Loading *loading = loading_start();
    loading_write(loading, "lake.yaml", "parameters: {doc: 1, use: 2}");
    const Component *model =
        loading_try(loading, "parts: {a: {use: lake}, b: {use: lake, doc: 5}}");
    ck_assert(!loading_member(model, "b")->is_broken);
    ck_assert_int_eq(log_error_count(loading->log), 0);
    loading_expect_text(
        loading,
        "model.yaml:1:40: warning: 'doc' describes the part, and does not set its parameter");
    loading_end(loading);
}
END_TEST

static const Mistake MISTAKES[] = {
    {"extends: chaos\nparts: {p: {@ues: predation}}", "the part 'p' has 'ues' but no 'use'",
     .remedy = "did you mean 'use'?"},
    {"parts: {@p: {prey: a}}", "the part 'p' needs 'use'", .remedy = "{use: predation, ...}"},
    {"parts: {p: {@uses: predation}}", "the part 'p' has 'uses' but no 'use'",
     .remedy = "did you mean 'use'?"},
    {"parts: {p: @predation}", "a part must be a map, not a single value",
     .remedy = "p: {use: COMPONENT, ...}"},
    {"parts: {p: {use: @[a, b]}}", "'use' must be a single value, not a list", .remedy = NULL},
    {"parts: {p: {use: @{stocks: {n: 1}}}}", "'use' must be a single value, not a map",
     .remedy = NULL},
    {"parts: {p: {use: predation, beta: @[1, 2]}}", "'beta' must be a single value, not a list",
     .remedy = "declare it in this component"},
    {"parts: {p: {use: predation, beta: @{}}}", "'beta' must be a single value, not an empty map",
     .remedy = NULL},
    {"parts:\n  p:\n    use: predation\n    @beta:\n", "'beta' has no value",
     .remedy = "leave the key out"},
    {"parts: {p: {use: predation, n.initial: 1, n: {@initial: 2}}}",
     "the key 'n.initial' is given twice", .remedy = "first given here"},
    {"extends: base\nparts: {p: {@bta: null}}", "'p' inherits no 'bta' to remove",
     .remedy = "did you mean 'beta'?", .base = "parts: {p: {use: predation, beta: 1}}"},
    {"parts: {a: {use: base}, b: {use: base}}", "no part can set the port 'use'",
     .remedy = "rename it", .base = "ports: [@use]"},
    {"parts: {a: {use: base, doc: 1}}", "no part can set the parameter 'doc'",
     .remedy = "rename it", .base = "parameters: {@doc: {}}"},
};

START_TEST(mistakes_are_explained) {
    loading_check_mistake(&MISTAKES[_i]);
}
END_TEST

Suite *model_member_part_suite(void) {
    TCase *tests;
    Suite *suite = loading_suite("model/member/part", &tests);
    tcase_add_test(tests, nested_maps_become_dotted_paths);
    tcase_add_loop_test(tests, keys_merge_however_they_are_spelt, 0, COUNT_OF(CHANGES));
    tcase_add_test(tests, use_replaces_the_inherited_part);
    tcase_add_test(tests, doc_does_not_quietly_fail_to_set_a_parameter);
    tcase_add_loop_test(tests, mistakes_are_explained, 0, COUNT_OF(MISTAKES));
    return suite;
}
