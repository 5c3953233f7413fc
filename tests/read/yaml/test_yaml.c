#include "base/text.h"
#include "read/fixture.h"
#include "read/yaml/yaml.h"
#include "suites.h"

#include <string.h>

static const YamlNode *parse(const char *text) {
    return yaml_read(reading_source(text), reading_arena(), reading_log());
}

static void write_node(Text *out, const YamlNode *node) {
    if (node->text) {
        text_printf(out, node->kind == YAML_NULL ? "~" : "<%s>", node->text);
        return;
    }
    text_append(out, node->kind == YAML_MAP ? "{" : "[");
    for (int i = 0; i < node->count; i++) {
        if (node->kind == YAML_MAP)
            text_printf(out, "%s%s=", i ? " " : "", node->pairs[i].key.text);
        write_node(out, node->kind == YAML_MAP ? node->pairs[i].value : node->items[i]);
    }
    text_append(out, node->kind == YAML_MAP ? "}" : "]");
}

static void expect_tree(const YamlNode *root, const char *expected) {
    Text out = {0};
    if (root)
        write_node(&out, root);
    ck_assert_str_eq(text_string(&out), expected);
    text_free(&out);
}

static const struct {
    const char *text, *tree;
} GOOD[] = {
    {"", "~"},
    {"# nothing\n", "~"},
    {"---\na: 1\n---\n", "{a=<1>}"},
    {"no: [NO, 010, 1e-3, on]", "{no=[<NO><010><1e-3><on>]}"},
    {"a:\nb: null\nc: 'null'\nd: !!str ~\nnull: ~", "{a=~ b=~ c=<null> d=<~> null=~}"},
    {"a: &x [1]\nb: *x\nc: &x 2\nd: *x", "{a=[<1>] b=[<1>] c=<2> d=<2>}"},
    {"- &x {p: 1, q: 2}\n- {q: 3, <<: *x}", "[{p=<1> q=<2>}{q=<3> p=<1>}]"},
    {"- &x {p: 1}\n- &y {p: 2, q: 2}\n- {<<: [*x, *y], q: 3}",
     "[{p=<1>}{p=<2> q=<2>}{p=<1> q=<3>}]"},
    {"'<<': 1", "{<<=<1>}"},
    {"{a: 1, b, c: , d}", "{a=<1> b=~ c=~ d=~}"},
    {"[0,5, North Ridge, South Ridge, 'f(a', b]", "[<0><5><North Ridge><South Ridge><f(a><b>]"},
    {"{r: 'min(n, 3)', s: exp(n), t}", "{r=<min(n, 3)> s=<exp(n)> t=~}"},
    {"a: 1\n\t\n\t# tabs\nb:\t2", "{a=<1> b=<2>}"},
    {"a: b\u00A0\nc\u00A0: d", "{a=<b> c=<d>}"},
    {"doc: |\n  \u00A0a:\u00A0b\n# c:\u00A0d", "{doc=<\u00A0a:\u00A0b\n>}"},
    {"doc:\n  doi:10.1/x\nf:\n  C:\\x.csv", "{doc=<doi:10.1/x> f=<C:\\x.csv>}"},
};

START_TEST(reads) {
    expect_tree(parse(GOOD[_i].text), GOOD[_i].tree);
    reading_expect_silence();
}
END_TEST

static const struct {
    const char *text, *place, *words, *tree;
} MENDED[] = {
    {"a: 1\nb: 2\na: 3", "f:3:1: error", "f:1:1: note", "{a=<1> b=<2>}"},
    {"{r: min(n, 3), to: x}", "f:1:10: error", "quote the expression, as in \"min(n, 3)\"",
     "{r=<min(n, 3)> to=<x>}"},
    {"{r: if(a,max(b, 1), 1) * min(c, 1)}", "f:1:9: error", "block style",
     "{r=<if(a, max(b, 1), 1) * min(c, 1)>}"},
    {"[min(a, b), 3]", "f:1:7: error", "[...]", "[<min(a, b)><3>]"},
    {"{for: s in a, k in b, v: 1}", "f:1:13: error", "quote", "{for=<s in a, k in b> v=<1>}"},
    {"{rate: 0,5 * n}", "f:1:9: error", "decimal point", "{rate=<0.5 * n>}"},
    {"{doc: one, two, min: 0}", "f:1:10: error", "quote the text", "{doc=<one, two> min=<0>}"},
    {"{initial:10, unit: a}", "f:1:9: error", "space is missing", "{initial=<10> unit=<a>}"},
    {"a:\n\u00A0\u00A0b:\u00A01\n\u00A0\u00A0c: 2", "f:2:1: error", "no-break",
     "{a={b=<1> c=<2>}}"},
    {"é:\u00A01", "f:1:3: error", "U+00A0", "{é=<1>}"},
    {"[a]: 1\nb: 2", "f:1:1: error", "a key must be a name", "{b=<2>}"},
    {"<<: x\nb: 2", "f:1:1: error", "merges a map", "{b=<2>}"},
    {"a: \"b\\0c\"", "f:1:5: error", "cannot hold", "{a=<b>}"},
};

START_TEST(reports_once_and_goes_on) {
    expect_tree(parse(MENDED[_i].text), MENDED[_i].tree);
    reading_expect_error(MENDED[_i].place, MENDED[_i].words);
}
END_TEST

static const struct {
    const char *text, *place, *words;
} BAD[] = {
    {"a:\n\tb: 1", "f:2:1:", "tab"},
    {"a:\n  b: 1\n\tc: 2", "f:3:1:", "tab"},
    {"s:\n  foxes:10\n", "f:2:8:", "space is missing"},
    {"s:\n  foxes:10\n  hares: 2", "f:2:8:", "space is missing"},
    {"s:\n  hares: 2\n  foxes:10\nx: 1", "f:3:8:", "space is missing"},
    {"f: {a:[1]}", "f:1:6:", "space is missing"},
    {"f: {from: n[i], to: x}", "f:1:12:", "quote the expression"},
    {"f: [min(n[i], 3)]", "f:1:10:", "quote the expression"},
    {"f: {r: if(c, \"a\", \"b\")}", "f:1:22:", "quote the expression"},
    {"select: *.foxes", "f:1:9:", "in quotes"},
    {"select: [*foxes]", "f:1:10:", "\"*foxes\""},
    {"a: &base {}\nb: {<<: *bsae}", "f:2:9:", "did you mean 'base'"},
    {"a: - b", "f:1:4:", "in quotes"},
    {"a: > 3", "f:1:4:", "in quotes"},
    {"r: \"a\" == s.kind", "f:1:8:", "other kind of quotes"},
    {"doc: 'Tis so", "f:1:6:", "never closed"},
    {"f: \"C:\\data\"", "f:1:7:", "backslash"},
    {"doc: Note: this", "f:1:10:", "quote the value"},
    {"a: {doc: Note: this}", "f:1:14:", "quote the value"},
    {"doc: a long\n  text: more", "f:2:7:", "goes in quotes"},
    {"a: {x: 1\nb: 2", "f:2:2:", "f:1:4: note"},
    {"a: [1", "f:1:4:", "never closed"},
    {"a: {x: 1}}", "f:1:10:", "bracket too many"},
    {"a:\n    b: 1\n  c: 2", "f:3:3:", "line up"},
    {"a: 1\nstocks\n  b: 1", "f:2:1:", "no ': '"},
    {"a: 1\n---\nb: 2", "f:2:1:", "document"},
    {"a: !include b.yaml", "f:1:4:", "tag"},
    {"a: &x [1, *x]", "f:1:11:", "contain itself"},
    {"a: &x {<<: *x}", "f:1:12:", "contain itself"},
    {"é: 1\nb: \x01", "f:2:4:", "U+0001"},
    {"a: ? x", "f:1:4:", "not valid YAML"},
};

START_TEST(refuses) {
    ck_assert_ptr_null(parse(BAD[_i].text));
    reading_expect_error(BAD[_i].place, BAD[_i].words);
}
END_TEST

static const char *const PLACES[] = {
    "é狐: 1\nk: x",           "k: 'x'",       "k: &a !!str \"x\"", "k: &a # note\n  x",
    "k: >-  # note\n\n  x\n", "{é: 1, k: x}",
};

START_TEST(locates_the_text_of_a_scalar) {
    const YamlNode *root = parse(PLACES[_i]);
    ck_assert_int_eq(yaml_get(root, "k")->at.offset, strcspn(PLACES[_i], "x"));
    ck_assert_int_eq(root->pairs[root->count - 1].key.at.offset, strcspn(PLACES[_i], "k"));
    ck_assert_ptr_null(yaml_get(root, "x"));
}
END_TEST

START_TEST(tells_styles_apart) {
    const YamlNode *root = parse("a: [x, 'y']");
    const YamlNode *list = yaml_get(root, "a");
    ck_assert(!root->is_flow && list->is_flow);
    ck_assert(list->items[0]->is_plain && !list->items[1]->is_plain);
}
END_TEST

START_TEST(limits_nesting) {
    ck_assert_ptr_nonnull(parse(reading_repeat("", "[", 100, reading_repeat("", "]", 100, ""))));
    ck_assert_ptr_null(parse(reading_repeat("", "[", 1000000, "")));
    reading_expect_error("f:1:101:", "limit of 100");
}
END_TEST

START_TEST(limits_nesting_through_aliases) {
    ck_assert_ptr_null(parse(reading_repeat("- &a x\n", "- &b [*a]\n- &a [*b]\n", 60, "")));
    reading_expect_error("f:101:", "limit of 100");
}
END_TEST

START_TEST(limits_what_aliases_repeat) {
    ck_assert_ptr_null(parse(reading_repeat("- &a x\n", "- &b [*a, *a]\n- &a [*b, *b]\n", 30, "")));
    reading_expect_error("aliases repeat", "limit of 16 MiB");
}
END_TEST

START_TEST(reads_a_hundred_thousand_lines) {
    Text text = {0};
    text_append(&text, "base: &base {unit: lièvre}\n");
    for (int i = 1; i < 100000; i++)
        text_printf(&text, "n%d: {<<: *base, initial: %d}\n", i, i);
    text_append(&text, "n5: 0\n");
    const YamlNode *root = parse(text.bytes);
    text_free(&text);
    ck_assert_int_eq(root->count, 100000);
    expect_tree(yaml_get(root, "n99999"), "{unit=<lièvre> initial=<99999>}");
    reading_expect_error("f:100001:1: error", "f:6:1: note");
}
END_TEST

Suite *read_yaml_yaml_suite(void) {
    TCase *tests = reading_case();
    tcase_add_loop_test(tests, reads, 0, COUNT_OF(GOOD));
    tcase_add_loop_test(tests, reports_once_and_goes_on, 0, COUNT_OF(MENDED));
    tcase_add_loop_test(tests, refuses, 0, COUNT_OF(BAD));
    tcase_add_loop_test(tests, locates_the_text_of_a_scalar, 0, COUNT_OF(PLACES));
    tcase_add_test(tests, tells_styles_apart);
    tcase_add_test(tests, limits_nesting);
    tcase_add_test(tests, limits_nesting_through_aliases);
    tcase_add_test(tests, limits_what_aliases_repeat);
    tcase_add_test(tests, reads_a_hundred_thousand_lines);
    Suite *suite = suite_create("read/yaml/yaml");
    suite_add_tcase(suite, tests);
    return suite;
}
