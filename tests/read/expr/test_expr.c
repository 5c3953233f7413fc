#include "base/text.h"
#include "read/expr/expr.h"
#include "read/fixture.h"
#include "read/yaml/yaml.h"
#include "suites.h"

#include <math.h>
#include <string.h>

static Word word(const char *text) {
    const Source *source = reading_source(text);
    return (Word){source->text, {source, 0}};
}

static const Expr *parse(const char *text) {
    return expr_parse(word(text), reading_arena(), reading_log());
}

static void write_expr(Text *out, const Expr *expr);

// An index that is no expression is written as <text>.
static void write_path(Text *out, Path path) {
    for (const PathStep *step = path.steps; step < path.steps + path.count; step++) {
        text_printf(out, "%s%s", step > path.steps ? "." : "", step->name.text);
        for (const Index *index = step->indices; index < step->indices + step->index_count;
             index++) {
            text_append(out, "[");
            if (index->expr)
                write_expr(out, index->expr);
            else
                text_printf(out, index->is_star ? "%s" : "<%s>", index->text.text);
            text_append(out, "]");
        }
    }
}

static void write_loops(Text *out, Loops loops) {
    for (const Loop *loop = loops.items; loop && loop < loops.items + loops.count; loop++) {
        text_printf(out, " for %s:", loop->variable.text);
        write_path(out, loop->table);
        if (loop->filter) {
            text_append(out, "?");
            write_expr(out, loop->filter);
        }
    }
}

static void write_expr(Text *out, const Expr *expr) {
    if (expr->kind == EXPR_PATH) {
        write_path(out, expr->path);
    } else if (expr->kind == EXPR_OPERATOR || expr->kind == EXPR_CALL) {
        text_printf(out, "(%s", expr->kind == EXPR_CALL ? "call " : op_name(expr->op));
        if (expr->kind == EXPR_CALL)
            write_path(out, expr->path);
        for (int i = 0; i < expr->arg_count; i++) {
            text_append(out, " ");
            write_expr(out, expr->args[i]);
        }
        write_loops(out, expr->loops);
        text_append(out, ")");
    } else {
        text_printf(out, expr->kind == EXPR_TEXT ? "'%s'" : "%s", expr->text);
    }
}

static double evaluate(const Expr *expr) {
    if (expr->kind != EXPR_OPERATOR)
        return expr->kind == EXPR_NUMBER ? expr->number : NAN;
    return op_apply(expr->op, evaluate(expr->args[0]),
                    expr->arg_count > 1 ? evaluate(expr->args[1]) : 0, 0);
}

static int height(const Expr *expr) {
    int below = 0;
    for (int i = 0; i < expr->arg_count; i++) {
        int child = height(expr->args[i]);
        below = child > below ? child : below;
    }
    return below + 1;
}

static const struct {
    const char *text, *tree;
} GOOD[] = {
    {"a - b - c + d", "(+ (- (- a b) c) d)"},
    {"a / b * c + +d", "(+ (* (/ a b) c) d)"},
    {"-2^2", "(- (^ 2 2))"},
    {"2**3^-2 * 4", "(* (^ 2 (^ 3 (- 2))) 4)"},
    {"not a < b and c or not (d)", "(or (and (not (< a b)) c) (not d))"},
    {"a <= b + 1 or a != b", "(or (<= a (+ b 1)) (!= a b))"},
    {"a\u00A0\u2212 lièvres\n", "(- a lièvres)"},
    {"and and or or not", "(or (and and or) not)"},
    {"not - if * for / in", "(- not (/ (* if for) in))"},
    {"if(s == \"it's\", 'a', f())", "(call if (== s 'it's') 'a' (call f))"},
    {"north.rain(time)", "(call north.rain time)"},
    {"max(0,5)", "(call max 0 5)"},
    {"region[c.from].n[a + 1][*]", "region[c.from].n[(+ a 1)][*]"},
    {"region[ North Ridge ].n[1_1]", "region[<North Ridge>].n[<1_1>]"},
    {"n[O'Brien] + n[O'Neil]", "(+ n[<O'Brien>] n[<O'Neil>])"},
    {"n['t Zand] + n['s Gravenhage]", "(+ n[<'t Zand>] n[<'s Gravenhage>])"},
    {"n[\"a]b\"] + n[m[x y]]", "(+ n['a]b'] n[m[<x y>]])"},
    {"f(1, n[g(a, b c)], 2)", "(call f 1 n[<g(a, b c)>] 2)"},
    {"n[1e999][Pond (east)][50%]", "n[<1e999>][(call Pond east)][<50%>]"},
    {"sum(d.v for d in diet if d.row == s)", "(call sum d.v for d:diet?(== d.row s))"},
    {"sum(x for s in a if (p), k in r[s].b for j in c)",
     "(call sum x for s:a?p for k:r[s].b for j:c)"},
    {"sum(for for for in in if if)", "(call sum for for for:in?if)"},
};

START_TEST(parses) {
    Text out = {0};
    write_expr(&out, parse(GOOD[_i].text));
    reading_expect_silence();
    ck_assert_str_eq(out.bytes, GOOD[_i].tree);
    text_free(&out);
}
END_TEST

static const struct {
    const char *text;
    int column;
    const char *words;
} BAD[] = {
    {"", 1, "nothing here"},
    {"a +", 4, "expected a value"},
    {"a = b", 3, "'=='"},
    {"a && b", 3, "'and'"},
    {"a || b", 3, "'or'"},
    {"!a", 1, "'not'"},
    {"a % b", 3, "mod(a, b)"},
    {"a <> b", 3, "'!='"},
    {"é × b", 3, "'*'"},
    {"x²", 2, "'^2'"},
    {"2x", 2, "'2 * x'"},
    {"0,5", 2, "decimal point"},
    {"1_000", 2, "no grouping"},
    {"1 000", 3, "no grouping"},
    {"1.2.3", 4, "second point"},
    {"min(n, 1,000)", 9, "no grouping"},
    {"1e999", 1, "too large"},
    {"a < b < c", 7, "a < b and b < c"},
    {"f((a)", 2, "never closed"},
    {"a)", 2, "closes nothing"},
    {"n[a", 2, "never closed"},
    {"n[ ]", 2, "empty"},
    {"s == 'a", 6, "never closed"},
    {"a if b else c", 3, "if(condition"},
    {"if a then b", 4, "if(condition"},
    {"a * not b", 5, "(not x)"},
    {"a.", 3, "expected a name"},
    {"s.2020", 2, "start with a digit"},
    {"max(0, x for s in t)", 10, "only argument"},
    {"sum(x for s)", 12, "'in'"},
    {"sum(x for s in 3)", 16, "name of a table"},
    {"sum(x for s in a k in b)", 18, "comma"},
    {"sum(x for s in a, s in b)", 19, "two loops"},
    {"sum(x for time in a)", 11, "reserved"},
    {"a \u2603", 3, "U+2603"},
};

START_TEST(refuses) {
    ck_assert_int_eq(parse(BAD[_i].text)->kind, EXPR_INVALID);
    reading_expect_error(arena_printf(reading_arena(), "f:1:%d: error", BAD[_i].column),
                         BAD[_i].words);
}
END_TEST

START_TEST(warns_of_a_comma_that_may_be_decimal) {
    ck_assert_int_eq(parse("max(n, 0,5)")->arg_count, 3);
    reading_expect_warning("f:1:9: warning", "decimal comma");
}
END_TEST

START_TEST(keeps_what_was_written) {
    ck_assert_str_eq(parse(" (a) +  b\n")->text, "(a) +  b");
    ck_assert_double_eq(parse("1.5e\u22123")->number, 1.5e-3);
    const Index *indices = parse("n[010][ 'North Ridge' ][a + 1]")->path.steps[0].indices;
    ck_assert_str_eq(indices[0].text.text, "010");
    ck_assert_double_eq(indices[0].expr->number, 10);
    ck_assert_str_eq(indices[1].text.text, "North Ridge");
    ck_assert_str_eq(indices[2].text.text, "a + 1");
    ck_assert_int_eq(indices[2].text.at.offset, 24);
}
END_TEST

START_TEST(parses_paths_and_loops_alone) {
    Path path;
    Loops loops;
    Text out = {0};
    ck_assert(expr_parse_path(word("r[*].foxes.steady"), &path, reading_arena(), reading_log()));
    ck_assert(expr_parse_loops(word("s in a if s.x > 0, for k in b"), &loops, reading_arena(),
                               reading_log()));
    write_path(&out, path);
    write_loops(&out, loops);
    ck_assert_str_eq(out.bytes, "r[*].foxes.steady for s:a?(> s.x 0) for k:b");
    ck_assert_str_eq(loops.items[0].filter->text, "s.x > 0");
    text_free(&out);
    ck_assert(!expr_parse_path(word("a + b"), &path, reading_arena(), reading_log()));
    reading_expect_error("f:1:3: error", "path");
}
END_TEST

static const char *const SCALARS[] = {
    "k: a +\n   b + x",
    "k: 'f(''é'', x)'",
    "k: \"f(\\\"\\u00e9\\\",\\n\\t\\\n  x)\"",
    "k: >\n  a +\n\n    b +\n  x\n",
    "k: |-\n  a +\n  x\n",
    "{k: \"a   +\n  x\"}",
};

START_TEST(points_into_the_file_through_yaml) {
    const YamlNode *root = yaml_read(reading_source(SCALARS[_i]), reading_arena(), reading_log());
    const YamlNode *value = yaml_get(root, "k");
    const Expr *expr = expr_parse((Word){value->text, value->at}, reading_arena(), reading_log());
    reading_expect_silence();
    ck_assert_int_eq(expr->args[1]->at.offset, strcspn(SCALARS[_i], "x"));
}
END_TEST

START_TEST(takes_text_that_is_not_in_the_file) {
    const Expr *expr =
        expr_parse((Word){"a + longer", word("a").at}, reading_arena(), reading_log());
    ck_assert_int_eq(expr->args[1]->at.offset, 1);
    expr = expr_parse((Word){.text = "a + b"}, reading_arena(), reading_log());
    ck_assert_ptr_null(expr->args[1]->at.source);
}
END_TEST

START_TEST(balances_only_long_chains) {
    ck_assert_int_eq(height(parse(reading_repeat("1", " + 1", 31, ""))), 32);
    ck_assert_int_lt(height(parse(reading_repeat("1", " + 1", 32, ""))), 32);
    ck_assert_int_lt(height(parse(reading_repeat("1", " and 1 or 0", 50000, ""))), 50);
}
END_TEST

// Every partial result is exact, so any grouping must give the same.
START_TEST(balancing_keeps_the_value) {
    for (int count = 1; count < 20000; count += 1 + count / 4) {
        const char *sum = reading_repeat("5", " - 1 - 2 + 7 - 3 + 1", count, "");
        const char *product = reading_repeat("3", " / 2 / 4 * 16 / 8 * 4", count, " / 2");
        ck_assert_double_eq(evaluate(parse(sum)), 5 + 2 * count);
        ck_assert_double_eq(evaluate(parse(product)), 1.5);
    }
}
END_TEST

static const struct {
    const char *open, *close;
    int allowed;
} NESTS[] = {
    {"(", ")", 190},      {"-", "", 190},        {"not ", "", 190},
    {"2^", "", 190},      {"f(", ")", 190},      {"n[", "]", 16},
    {"(", "+1+1+1)", 60}, {"f(", "+1+1+1)", 45}, {"f(1 for s in t if ", "+1+1+1)", 45},
};

static const Expr *parse_nest(int kind, int depth) {
    const char *end = reading_repeat("1", NESTS[kind].close, depth, "");
    return parse(reading_repeat("", NESTS[kind].open, depth, end));
}

START_TEST(limits_nesting) {
    ck_assert_int_ne(parse_nest(_i, NESTS[_i].allowed)->kind, EXPR_INVALID);
    const int depths[] = {NESTS[_i].allowed + 20, 100000};
    for (int i = 0; i < COUNT_OF(depths); i++) {
        log_clear(reading_log());
        ck_assert_int_eq(parse_nest(_i, depths[i])->kind, EXPR_INVALID);
        reading_expect_error("past the limit", "variables");
    }
}
END_TEST

Suite *read_expr_expr_suite(void) {
    TCase *tests = reading_case();
    tcase_add_loop_test(tests, parses, 0, COUNT_OF(GOOD));
    tcase_add_loop_test(tests, refuses, 0, COUNT_OF(BAD));
    tcase_add_test(tests, warns_of_a_comma_that_may_be_decimal);
    tcase_add_test(tests, keeps_what_was_written);
    tcase_add_test(tests, parses_paths_and_loops_alone);
    tcase_add_loop_test(tests, points_into_the_file_through_yaml, 0, COUNT_OF(SCALARS));
    tcase_add_test(tests, takes_text_that_is_not_in_the_file);
    tcase_add_test(tests, balances_only_long_chains);
    tcase_add_test(tests, balancing_keeps_the_value);
    tcase_add_loop_test(tests, limits_nesting, 0, COUNT_OF(NESTS));
    Suite *suite = suite_create("read/expr/expr");
    suite_add_tcase(suite, tests);
    return suite;
}
