#include "read/expr/parser.h"

#include <string.h>

// A chain of at most this many terms is worked out from left to right, as it is written.
enum { SHORT_CHAIN = 32 };

typedef struct {
    Expr expr;
    int height;
} Node;

static void *checked(ExprParser *parser, void *allocation) {
    parser->is_abandoned |= allocation == NULL;
    return allocation;
}

bool expr_push(ExprParser *parser, const void *item, size_t size) {
    text_append_bytes(&parser->stack, item, size);
    parser->is_abandoned |= parser->stack.failed;
    return !parser->stack.failed;
}

const void *expr_pop_list(ExprParser *parser, size_t base, size_t size, int *count) {
    size_t bytes = parser->stack.length - base;
    *count = (int)(bytes / size);
    void *items = arena_copy(parser->arena, text_string(&parser->stack) + base, bytes, 1);
    text_truncate(&parser->stack, base);
    return checked(parser, items);
}

const char *expr_copy_text(ExprParser *parser, const char *start, const char *end) {
    return checked(parser, arena_strndup(parser->arena, start, (size_t)(end - start)));
}

int expr_height(const Expr *expr) {
    return ((const Node *)expr)->height;
}

Expr *expr_new(ExprParser *parser, Expr expr, int below) {
    if (below >= EXPR_MAX_DEPTH)
        return expr_fail_limit(parser, expr.at, "levels of nesting", EXPR_MAX_DEPTH);
    Node node = {expr, below + 1};
    return checked(parser, arena_copy(parser->arena, &node, 1, sizeof node));
}

Expr *expr_new_operator(ExprParser *parser, Op op, Location at, const Expr *left,
                        const Expr *right) {
    int arity = op_arity(op);
    const Expr *args[] = {left, arity == 2 ? right : left};
    if (!args[0] || !args[1])
        return NULL;
    Expr expr = {EXPR_OPERATOR, at, .op = op, .arg_count = arity};
    expr.args = checked(parser, arena_copy(parser->arena, args, (size_t)arity, sizeof *args));
    int below = expr_height(args[expr_height(args[1]) > expr_height(args[0])]);
    return expr.args ? expr_new(parser, expr, below) : NULL;
}

static ExprTerm term_at(const ExprParser *parser, size_t base, int index) {
    ExprTerm term;
    memcpy(&term, parser->stack.bytes + base + (size_t)index * sizeof term, sizeof term);
    return term;
}

// The operator inside a group whose first term has `leading` before it: a - b - c is a - (b + c).
static Op regrouped(Op op, Op leading) {
    if (leading == OP_SUBTRACT)
        return op == OP_ADD ? OP_SUBTRACT : OP_ADD;
    if (leading == OP_DIVIDE)
        return op == OP_MULTIPLY ? OP_DIVIDE : OP_MULTIPLY;
    return op;
}

static Expr *join_terms(ExprParser *parser, size_t base, int first, int count) {
    ExprTerm leading = term_at(parser, base, first);
    if (count == 1)
        return leading.expr;
    int split = count > SHORT_CHAIN ? count / 2 : count - 1;
    ExprTerm middle = term_at(parser, base, first + split);
    Expr *left = join_terms(parser, base, first, split);
    Expr *right = left ? join_terms(parser, base, first + split, count - split) : NULL;
    return expr_new_operator(parser, regrouped(middle.op, leading.op), middle.at, left, right);
}

Expr *expr_pop_chain(ExprParser *parser, size_t base) {
    int count = (int)((parser->stack.length - base) / sizeof(ExprTerm));
    Expr *expr = join_terms(parser, base, 0, count);
    text_truncate(&parser->stack, base);
    return expr;
}
