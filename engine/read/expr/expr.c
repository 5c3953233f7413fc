// The grammar of expressions, by recursive descent.
#include "read/expr/expr.h"

#include "read/expr/parser.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

// An index is scanned once for each index round it, so their depth is a factor of the cost.
enum { MAX_INDEX_DEPTH = 16, MAX_LOOPS = 32 };

static const Expr INVALID = {.kind = EXPR_INVALID, .text = ""};

typedef Expr *Rule(ExprParser *parser);

static Expr *parse_or(ExprParser *parser);
static Expr *parse_unary(ExprParser *parser);

static void advance(ExprParser *parser) {
    parser->previous = parser->token;
    parser->token = token_scan(parser->token.end, parser->limit);
}

static bool accept(ExprParser *parser, const char *text) {
    bool is_there = token_is(parser->token, text);
    if (is_there)
        advance(parser);
    return is_there;
}

static Location here(const ExprParser *parser) {
    return align_locate(&parser->alignment, parser->token.start);
}

// Every cycle of the grammar passes through here.
static Expr *descend(ExprParser *parser, Rule *rule) {
    if (parser->nesting == EXPR_MAX_DEPTH)
        return expr_fail_limit(parser, here(parser), "levels of nesting", EXPR_MAX_DEPTH);
    parser->nesting++;
    Expr *expr = rule(parser);
    parser->nesting--;
    return expr;
}

// An argument, an index or a filter of the node being gathered.
static Expr *parse_child(ExprParser *parser) {
    int tallest = parser->tallest;
    Expr *expr = descend(parser, parse_or);
    parser->tallest = expr && expr_height(expr) > tallest ? expr_height(expr) : tallest;
    return expr;
}

static Expr *parse_with_text(ExprParser *parser) {
    const char *start = parser->token.start;
    Expr *expr = parse_child(parser);
    if (expr && !expr->text)
        expr->text = expr_copy_text(parser, start, parser->previous.end);
    return expr && expr->text ? expr : NULL;
}

// ---- Paths and loops

static bool parse_name(ExprParser *parser, const char *expected, Word *name) {
    if (parser->token.kind != TOKEN_NAME)
        return expr_fail_expected(parser, expected);
    *name = (Word){expr_copy_text(parser, parser->token.start, parser->token.end), here(parser)};
    advance(parser);
    return name->text != NULL;
}

// What follows the [ up to `close`, or NULL, quietly, if that is no expression.
static const Expr *try_index(ExprParser *parser, const char *close) {
    const char *limit = parser->limit;
    size_t base = parser->stack.length;
    parser->limit = close;
    parser->index_depth++;
    advance(parser);
    const Expr *expr = parse_with_text(parser);
    parser->index_depth--;
    parser->limit = limit;
    text_truncate(&parser->stack, base);
    return parser->token.kind == TOKEN_END ? expr : NULL;
}

// index = "[" (or | "*" | any text) "]"
static bool parse_index(ExprParser *parser) {
    const char *open = parser->token.start, *close = token_find_bracket(open, parser->limit);
    if (!close)
        return expr_fail(parser, open, "this '[' is never closed", "add the ']' that closes it");
    const char *start = unicode_skip_spaces(open + 1), *end = unicode_trim_end(start, close);
    if (start == end)
        return expr_fail(parser, open, "the index is empty",
                         "write a row's name or a loop variable in it, or * for every row");
    if (parser->index_depth == MAX_INDEX_DEPTH)
        return expr_fail_limit(parser, here(parser), "indices within each other", MAX_INDEX_DEPTH);
    Index index = {.expr = try_index(parser, close), .is_star = end - start == 1 && *start == '*'};
    index.text.text = index.expr && index.expr->kind == EXPR_TEXT
                          ? index.expr->text
                          : expr_copy_text(parser, start, end);
    index.text.at = align_locate(&parser->alignment, start);
    parser->token = token_scan(close, parser->limit);
    advance(parser);
    return !parser->is_abandoned && expr_push(parser, &index, sizeof index);
}

// step = NAME index*
static bool parse_step(ExprParser *parser) {
    PathStep step = {0};
    size_t base = parser->stack.length;
    if (!parse_name(parser, "a name", &step.name))
        return false;
    while (token_is(parser->token, "["))
        if (!parse_index(parser))
            return false;
    step.indices = expr_pop_list(parser, base, sizeof(Index), &step.index_count);
    return step.indices && expr_push(parser, &step, sizeof step);
}

// path = step ("." step)*
static bool parse_path(ExprParser *parser, Path *path) {
    size_t base = parser->stack.length;
    do {
        if (!parse_step(parser))
            return false;
    } while (accept(parser, "."));
    path->steps = expr_pop_list(parser, base, sizeof(PathStep), &path->count);
    return path->steps != NULL;
}

// loop = "for"? NAME "in" path ("if" or)?
static bool parse_loop(ExprParser *parser) {
    Loop loop = {0};
    if (!token_is(token_scan(parser->token.end, parser->limit), "in"))
        accept(parser, "for");
    if (!parse_name(parser, "a loop such as 's in sites'", &loop.variable))
        return false;
    if (!accept(parser, "in"))
        return expr_fail(parser, parser->token.start, "expected 'in' after the loop's variable",
                         "write a loop as 's in sites'");
    if (parser->token.kind != TOKEN_NAME)
        return expr_fail(parser, parser->token.start, "expected the name of a table after 'in'",
                         "declare the rows under 'tables', and name the table here");
    if (!parse_path(parser, &loop.table))
        return false;
    if (accept(parser, "if") && !(loop.filter = parse_with_text(parser)))
        return false;
    return expr_push(parser, &loop, sizeof loop);
}

// loops = loop (("," | "for") loop)*
static bool parse_loops(ExprParser *parser, Loops *loops) {
    size_t base = parser->stack.length;
    int count = 0;
    do {
        if (++count > MAX_LOOPS)
            return expr_fail_limit(parser, here(parser), "loops", MAX_LOOPS);
        if (!parse_loop(parser))
            return false;
    } while (accept(parser, ",") || accept(parser, "for"));
    loops->items = expr_pop_list(parser, base, sizeof(Loop), &loops->count);
    bool is_ended = parser->token.kind == TOKEN_END || token_is(parser->token, ")");
    if (loops->items && !is_ended && !loops->items[count - 1].filter)
        return expr_fail(parser, parser->token.start, "the loop goes on after its table",
                         "a loop reads 's in sites if CONDITION'; put a comma before another");
    return loops->items && expr_check_loops(parser, *loops);
}

// ---- Expressions

static bool parse_argument(ExprParser *parser) {
    const Expr *argument = parse_child(parser);
    return argument && expr_push(parser, &argument, sizeof argument);
}

// arguments = "(" (or ("," or)* | or "for" loops)? ")"
static bool parse_arguments(ExprParser *parser, Expr *call) {
    const char *open = parser->previous.start, *doubtful = NULL;
    size_t base = parser->stack.length;
    bool is_good = token_is(parser->token, ")") || parse_argument(parser);
    if (is_good && accept(parser, "for"))
        is_good = parse_loops(parser, &call->loops);
    while (is_good && token_is(parser->token, ","))
        is_good =
            expr_check_comma(parser, &doubtful) && accept(parser, ",") && parse_argument(parser);
    if (!is_good)
        return false;
    call->args = expr_pop_list(parser, base, sizeof(Expr *), &call->arg_count);
    if (doubtful)
        expr_warn_of_comma(parser, call, doubtful);
    return call->args && (accept(parser, ")") || expr_fail_after_operand(parser, open));
}

// reference = path arguments?
static Expr *parse_reference(ExprParser *parser) {
    Expr expr = {.kind = EXPR_PATH, .at = here(parser)};
    parser->tallest = 0;
    if (!parse_path(parser, &expr.path))
        return NULL;
    if (accept(parser, "(")) {
        expr.kind = EXPR_CALL;
        if (!parse_arguments(parser, &expr))
            return NULL;
    }
    return expr_new(parser, expr, parser->tallest);
}

static Expr *parse_literal(ExprParser *parser) {
    Token token = parser->token;
    bool is_text = token.kind == TOKEN_TEXT;
    if (isinf(token.number))
        return expr_fail(parser, token.start, "this number is too large",
                         "the largest number is about 1.8e308");
    Expr expr = {is_text ? EXPR_TEXT : EXPR_NUMBER, here(parser), .number = token.number};
    expr.text = expr_copy_text(parser, token.start + is_text, token.end - is_text);
    advance(parser);
    return expr.text ? expr_new(parser, expr, 0) : NULL;
}

// number = DATE | NUMBER UNIT?
static Expr *parse_number(ExprParser *parser) {
    const char *start = parser->token.start;
    DateLikeness likeness = expr_date_likeness(parser);
    if (likeness == DATE_CERTAIN) {
        Expr *date = expr_read_date(parser, here(parser));
        advance(parser);
        return date;
    }
    Expr *expr = parse_literal(parser);
    if (!expr)
        return NULL;
    expr->may_start_date = likeness == DATE_POSSIBLE;
    expr->unit = time_unit_find(parser->token.start, token_length(parser->token));
    if (expr->unit == TIME_UNITLESS)
        return expr;
    expr->kind = EXPR_PERIOD;
    expr->text = expr_copy_text(parser, start, parser->token.end);
    advance(parser);
    return expr->text ? expr : NULL;
}

// Before anything but an operand, `not` is an ordinary name.
static bool is_at_not(const ExprParser *parser) {
    if (!token_is(parser->token, "not"))
        return false;
    Token next = token_scan(parser->token.end, parser->limit);
    return next.kind == TOKEN_NAME || next.kind == TOKEN_NUMBER || next.kind == TOKEN_TEXT ||
           token_is(next, "(");
}

// primary = number | TEXT | reference | "(" or ")"
static Expr *parse_primary(ExprParser *parser) {
    Token token = parser->token;
    if (is_at_not(parser))
        return expr_fail(parser, token.start, "'not' binds more loosely than what comes before it",
                         "put it in parentheses: (not x)");
    if (token.kind == TOKEN_NUMBER)
        return parse_number(parser);
    if (token.kind == TOKEN_TEXT)
        return parse_literal(parser);
    if (token.kind == TOKEN_NAME)
        return parse_reference(parser);
    if (!accept(parser, "("))
        return expr_fail_expected(parser, "a value");
    Expr *expr = descend(parser, parse_or);
    return !expr || accept(parser, ")") ? expr : expr_fail_after_operand(parser, token.start);
}

// power = primary (("^" | "**") unary)?
static Expr *parse_power(ExprParser *parser) {
    Expr *base = parse_primary(parser);
    if (!base || parser->token.op != OP_POWER)
        return base;
    Location at = here(parser);
    advance(parser);
    return expr_new_operator(parser, OP_POWER, at, base, descend(parser, parse_unary));
}

// unary = ("-" | "+") unary | power
static Expr *parse_unary(ExprParser *parser) {
    Op sign = parser->token.op;
    if (sign != OP_SUBTRACT && sign != OP_ADD)
        return parse_power(parser);
    Location at = here(parser);
    advance(parser);
    Expr *operand = descend(parser, parse_unary);
    return sign == OP_ADD ? operand : expr_new_operator(parser, OP_NEGATE, at, operand, NULL);
}

// chain = operand ((op | inverse) operand)*
static Expr *parse_chain(ExprParser *parser, Rule *operand, Op op, Op inverse) {
    size_t base = parser->stack.length;
    ExprTerm term = {.op = op, .expr = operand(parser)};
    if (parser->token.op != op && parser->token.op != inverse)
        return term.expr;
    while (term.expr && expr_push(parser, &term, sizeof term)) {
        if (parser->token.op != op && parser->token.op != inverse)
            return expr_pop_chain(parser, base);
        term = (ExprTerm){.op = parser->token.op, .at = here(parser)};
        advance(parser);
        term.expr = operand(parser);
    }
    return NULL;
}

// product = unary (("*" | "/") unary)*
static Expr *parse_product(ExprParser *parser) {
    return parse_chain(parser, parse_unary, OP_MULTIPLY, OP_DIVIDE);
}

// sum = product (("+" | "-") product)*
static Expr *parse_sum(ExprParser *parser) {
    return parse_chain(parser, parse_product, OP_ADD, OP_SUBTRACT);
}

// comparison = sum (("<" | "<=" | ">" | ">=" | "==" | "!=") sum)?
static Expr *parse_comparison(ExprParser *parser) {
    Expr *left = parse_sum(parser);
    Op op = parser->token.op;
    if (!left || !op_is_comparison(op))
        return left;
    Location at = here(parser);
    advance(parser);
    Expr *right = parse_sum(parser);
    if (right && op_is_comparison(parser->token.op))
        return expr_fail(parser, parser->token.start, "comparisons cannot be chained",
                         "join them with 'and': a < b and b < c");
    return expr_new_operator(parser, op, at, left, right);
}

// not = "not" not | comparison
static Expr *parse_not(ExprParser *parser) {
    if (!is_at_not(parser))
        return parse_comparison(parser);
    Location at = here(parser);
    advance(parser);
    return expr_new_operator(parser, OP_NOT, at, descend(parser, parse_not), NULL);
}

// and = not ("and" not)*
static Expr *parse_and(ExprParser *parser) {
    return parse_chain(parser, parse_not, OP_AND, OP_AND);
}

// or = and ("or" and)*
static Expr *parse_or(ExprParser *parser) {
    return parse_chain(parser, parse_and, OP_OR, OP_OR);
}

// ---- Whole texts

static bool begin(ExprParser *parser, Word written, Arena *arena, Log *log) {
    const char *text = written.text ? written.text : "";
    *parser = (ExprParser){.arena = arena, .log = log, .limit = text + strlen(text)};
    parser->token.start = parser->token.end = text;
    advance(parser);
    bool is_aligned = align_word(&parser->alignment, (Word){text, written.at});
    arena->failed |= !is_aligned;
    return is_aligned;
}

static bool finish(ExprParser *parser, bool is_good) {
    if (is_good && parser->token.kind != TOKEN_END)
        is_good = expr_fail_after_operand(parser, NULL);
    parser->arena->failed |= parser->stack.failed;
    text_free(&parser->stack);
    align_free(&parser->alignment);
    return is_good;
}

const Expr *expr_parse(Word written, Arena *arena, Log *log) {
    ExprParser parser;
    const Expr *expr = begin(&parser, written, arena, log) ? parse_with_text(&parser) : NULL;
    if (finish(&parser, expr != NULL))
        return expr;
    Expr invalid = {EXPR_INVALID, written.at, .text = written.text ? written.text : ""};
    invalid.text = arena_strdup(arena, invalid.text);
    expr = invalid.text ? arena_copy(arena, &invalid, 1, sizeof invalid) : NULL;
    return expr ? expr : &INVALID;
}

bool expr_parse_path(Word written, Path *path, Arena *arena, Log *log) {
    ExprParser parser;
    bool is_good = begin(&parser, written, arena, log) && parse_path(&parser, path);
    if (is_good && parser.token.kind != TOKEN_END)
        is_good = expr_fail(&parser, parser.token.start, "expected only a name or a path here",
                            "a path looks like 'foxes' or 'region[north].foxes'; a name has only "
                            "letters, digits and '_'");
    return finish(&parser, is_good);
}

bool expr_parse_loops(Word written, Loops *loops, Arena *arena, Log *log) {
    ExprParser parser;
    bool is_good = begin(&parser, written, arena, log) && parse_loops(&parser, loops);
    return finish(&parser, is_good);
}
