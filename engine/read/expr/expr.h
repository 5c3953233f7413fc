// Expressions as written: names are not yet looked up.
#ifndef READ_EXPR_EXPR_H
#define READ_EXPR_EXPR_H

#include "base/arena.h"
#include "base/calendar.h"
#include "base/log.h"
#include "base/operations/op.h"

// No tree is deeper than this, so passes over it may recurse. Long chains such as a + b - c + ...
// are balanced to fit.
enum { EXPR_MAX_DEPTH = 200 };

typedef struct Expr Expr;

// What stands between [ and ].
typedef struct {
    Word text;        // as written and trimmed, without quotes if it is one quoted string
    const Expr *expr; // NULL if the text is no expression: 1_1, North Ridge, *
    bool is_star;     // a bare *
} Index;

// One name of a dotted path, with its indices: region[c.from]
typedef struct {
    Word name;
    const Index *indices;
    int index_count;
} PathStep;

typedef struct {
    const PathStep *steps;
    int count;
} Path;

// s in sites if s.area > 0
typedef struct {
    Word variable;
    Path table;
    const Expr *filter; // or NULL
    // Keys of columns: a row that has no value in one of them is left out.
    LIST(const char *) required;
} Loop;

typedef struct {
    const Loop *items;
    int count;
} Loops;

typedef enum {
    EXPR_INVALID,  // its error is already logged
    EXPR_NUMBER,   // `number`, written as `text`
    EXPR_DATE,     // the date `number`, written as `text`
    EXPR_PERIOD,   // `number` times `unit`, written as `text`
    EXPR_TEXT,     // `text`, written in quotes
    EXPR_PATH,     // `path`; time, pi, true and false are paths too
    EXPR_OPERATOR, // `op` on `args`
    EXPR_CALL,     // `path`(`args`), or `path`(`args[0]` for `loops`); `if` is a call too
} ExprKind;

struct Expr {
    ExprKind kind;
    Location at;
    const char *text; // of a number, a text, and the root of any tree: as it was written
    double number;
    Path path;
    Op op;
    const Expr *const *args;
    int arg_count;
    Loops loops;
    TimeUnit unit;
    // A number that starts 2020-11, 03-15 or 3/4/24, which are arithmetic only where time has no
    // unit.
    bool may_start_date;
};

// True for a single name without an index.
static inline bool expr_is_name(const Expr *expr) {
    return expr->kind == EXPR_PATH && expr->path.count == 1 && expr->path.steps[0].index_count == 0;
}

// The date that the whole expression spells, or NaN. 2020-11 counts as one.
double expr_date(const Expr *expr);

#define EXPR_DATE_REMEDY                                                                           \
    "write a date as year-month-day, 2024-03-23; if arithmetic is meant, put spaces round its "    \
    "signs"

// Never NULL: gives an EXPR_INVALID after an error, or when memory ran out.
const Expr *expr_parse(Word written, Arena *arena, Log *log);
// These return false after an error.
bool expr_parse_path(Word written, Path *path, Arena *arena, Log *log);
bool expr_parse_loops(Word written, Loops *loops, Arena *arena, Log *log);

#endif
