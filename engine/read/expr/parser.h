// The state that the files of the expression parser share.
#ifndef READ_EXPR_PARSER_H
#define READ_EXPR_PARSER_H

#include "base/text.h"
#include "read/expr/align.h"
#include "read/expr/expr.h"
#include "read/expr/token.h"

// Parsing stops at the first error: a function that meets one returns NULL or false.
typedef struct {
    Alignment alignment;
    Arena *arena;
    Log *log;
    Token token, previous;
    const char *limit; // the end of the text, or of the index being parsed
    int nesting;
    int index_depth;   // inside an index, syntax errors are not reported
    int tallest;       // the greatest height among the children gathered for the next node
    bool is_abandoned; // past a limit or out of memory, which is an error inside an index too
    Text stack;        // the items of the lists being gathered, innermost last
} ExprParser;

// ---- tree.c

// A term of a chain such as a - b + c, with the operator before it.
typedef struct {
    Op op;
    Location at;
    Expr *expr;
} ExprTerm;

// A list is gathered on the stack, from the length that the stack had before its first item.
bool expr_push(ExprParser *parser, const void *item, size_t size);
// Moves the list to the arena.
const void *expr_pop_list(ExprParser *parser, size_t base, size_t size, int *count);
const char *expr_copy_text(ExprParser *parser, const char *start, const char *end);

int expr_height(const Expr *expr);
// `below` is the height of its tallest argument, index or filter.
Expr *expr_new(ExprParser *parser, Expr expr, int below);
// `right` is not used by an operator that takes one operand.
Expr *expr_new_operator(ExprParser *parser, Op op, Location at, const Expr *left,
                        const Expr *right);
// Joins the terms gathered from `base` on.
Expr *expr_pop_chain(ExprParser *parser, size_t base);

// ---- dates.c

typedef enum { DATE_UNLIKE, DATE_POSSIBLE, DATE_CERTAIN } DateLikeness;

// Of what starts at the token, which is a number.
DateLikeness expr_date_likeness(const ExprParser *parser);
// Stretches the token over a certain date. NULL after an error, as for any form but ISO's.
Expr *expr_read_date(ExprParser *parser, Location at);

// ---- errors.c: each expr_fail... returns NULL

void *expr_fail(ExprParser *parser, const char *where, const char *message, const char *remedy);
void *expr_fail_limit(ExprParser *parser, Location at, const char *what, int limit);
// The token cannot come here. `expected` says what could.
void *expr_fail_expected(ExprParser *parser, const char *expected);
// The same after a whole operand. `open` is the ( that is not yet closed, or NULL.
void *expr_fail_after_operand(ExprParser *parser, const char *open);
// For a comma between arguments: false after an error if it is part of a number such as 1,000.
// Sets `doubtful` if it might be, as in min(n, 0,5).
bool expr_check_comma(ExprParser *parser, const char **doubtful);
void expr_warn_of_comma(ExprParser *parser, const Expr *call, const char *comma);
// False after an error about the names of the variables.
bool expr_check_loops(ExprParser *parser, Loops loops);

#endif
