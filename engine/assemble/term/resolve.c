// Turns an expression into a term.
#include "assemble/lookup/lookups.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

// YAML's spellings of true and false are all taken, as is a spreadsheet's.
static const struct {
    const char *name;
    TermKind kind;
    double number;
} BUILT_INS[] = {
    {"time", TERM_TIME, 0},    {"initializing", TERM_INITIALIZING, 0},
    {"pi", TERM_NUMBER, M_PI}, {"true", TERM_NUMBER, 1},
    {"True", TERM_NUMBER, 1},  {"TRUE", TERM_NUMBER, 1},
    {"false", TERM_NUMBER, 0}, {"False", TERM_NUMBER, 0},
    {"FALSE", TERM_NUMBER, 0},
};

static int find_built_in(const char *name) {
    for (int i = 0; i < COUNT_OF(BUILT_INS); i++)
        if (strcmp(BUILT_INS[i].name, name) == 0)
            return i;
    return NONE;
}

// The innermost of the loops that cannot be seen from here.
static const Range *first_hidden(NameContext context) {
    return context.call ? context.call->range : context.scope->range;
}

// An argument that is a row stands for its loop.
static Range *find_loop(NameContext context, const char *name) {
    for (Range *range = context.range; range != first_hidden(context); range = range->parent)
        if (range->loop && strcmp(range->loop->variable.text, name) == 0)
            return range;
    const Term *argument = resolve_argument(context, name);
    return argument && argument->kind == TERM_ROW ? argument->range : NULL;
}

static Term *loop_term(Assembler *assembler, const Path *path, Range *range) {
    const PathStep *first = &path->steps[0], *last = &path->steps[path->count - 1];
    if (path->count > 2 || first->index_count > 0 || last->index_count > 0) {
        const char *name = first->name.text;
        if (assembler_error(assembler, first->name.at, "'%s' is a row of a table", name))
            log_help(assembler->log, "write %s.COLUMN for a cell, or NAME[%s] to pick an instance",
                     name, name);
        return NULL;
    }
    Term term = {path->count == 1 ? TERM_ROW : TERM_CELL, first->name.at,
                 .text = unicode_column_key(last->name.text, assembler->arena), .range = range,
                 .rows_used = 1U << range->domain.depth};
    return term.text ? term_new(assembler, term) : NULL;
}

static void report_unknown(Assembler *assembler, NameContext context, Word name) {
    Suggestion close = {.word = name.text};
    for (Range *range = context.range; range != first_hidden(context); range = range->parent)
        if (range->loop)
            suggest_offer(&close, range->loop->variable.text);
    for (int i = 0; i < COUNT_OF(BUILT_INS); i++)
        suggest_offer(&close, BUILT_INS[i].name);
    suggest_offer(&close, "day_of_year");
    suggest_offer(&close, "month_of_year");
    resolve_report_unknown(assembler, context.scope, name, close);
}

static Term *argument_term(Assembler *assembler, const Expr *expr, Term *argument,
                           const Call *call) {
    if (expr_is_name(expr) || call->is_trial)
        return argument;
    const char *name = expr->path.steps[0].name.text;
    if (assembler_error(assembler, expr->at, "the argument '%s' is only a value", name)) {
        log_note(assembler->log, argument->at, "it is given here");
        log_help(assembler->log,
                 "only a loop's variable has columns, and no argument takes an index");
    }
    return NULL;
}

Term *resolve_name(Assembler *assembler, const Expr *expr, NameContext context) {
    Word name = expr->path.steps[0].name;
    Range *loop = find_loop(context, name.text);
    if (loop)
        return loop_term(assembler, &expr->path, loop);
    Term *argument = resolve_argument(context, name.text);
    if (argument)
        return argument_term(assembler, expr, argument, context.call);
    int steps;
    const QuantityBuilder *member = resolve_peek(context.scope, &expr->path, &steps);
    if (member && member->quantity.kind == MEMBER_TABLE &&
        expr->path.steps[steps - 1].index_count > 0)
        return resolve_table_cell(assembler, &expr->path, steps - 1, context);
    if (scope_find(context.scope, name.text)) {
        Reference *reference = resolve_path(assembler, &expr->path, context, false);
        return resolve_has_value(assembler, reference) ? term_reference(assembler, reference)
                                                       : NULL;
    }
    if (expr_is_name(expr) && lookups_is_season(name.text))
        return lookups_season(assembler, name);
    int built_in = expr_is_name(expr) ? find_built_in(name.text) : NONE;
    if (built_in == NONE) {
        report_unknown(assembler, context, name);
        return NULL;
    }
    return term_new(assembler, (Term){BUILT_INS[built_in].kind, expr->at,
                                      .number = BUILT_INS[built_in].number});
}

// True for the `north` of `s == north`, where s is a loop variable and nothing is called north.
static bool is_bare_row_name(const Expr *operation, int side, NameContext context) {
    if (operation->op != OP_EQUAL && operation->op != OP_NOT_EQUAL)
        return false;
    const Expr *own = operation->args[side], *other = operation->args[1 - side];
    if (!expr_is_name(own) || !expr_is_name(other))
        return false;
    const char *row = other->path.steps[0].name.text;
    if (!find_loop(context, row) && !(resolve_argument(context, row) && context.call->is_trial))
        return false;
    const char *name = own->path.steps[0].name.text;
    return !find_loop(context, name) && !resolve_argument(context, name) &&
           !scope_find(context.scope, name) && find_built_in(name) == NONE;
}

static Term *resolve_side(Assembler *assembler, const Expr *operation, int side,
                          NameContext context) {
    const Expr *expr = operation->args[side];
    if (!is_bare_row_name(operation, side, context))
        return resolve_expr(assembler, expr, context);
    return term_new(assembler, (Term){TERM_TEXT, expr->at, .text = expr->path.steps[0].name.text,
                                      .is_bare = true});
}

static Term *resolve_operation(Assembler *assembler, const Expr *expr, NameContext context) {
    if (assembler->system->run.calendar.unit != TIME_UNITLESS && !isnan(expr_date(expr)))
        return resolve_date(assembler, expr);
    Term *a = resolve_side(assembler, expr, 0, context);
    Term *b = expr->arg_count > 1 ? resolve_side(assembler, expr, 1, context) : NULL;
    return term_operation(assembler, expr->op, expr->at, a, b);
}

Term *resolve_expr(Assembler *assembler, const Expr *expr, NameContext context) {
    switch (expr->kind) {
    case EXPR_NUMBER: return resolve_number(assembler, expr);
    case EXPR_DATE: return resolve_date(assembler, expr);
    case EXPR_PERIOD: return resolve_length(assembler, expr);
    case EXPR_TEXT: return term_new(assembler, (Term){TERM_TEXT, expr->at, .text = expr->text});
    case EXPR_PATH: return resolve_name(assembler, expr, context);
    case EXPR_OPERATOR: return resolve_operation(assembler, expr, context);
    case EXPR_CALL: return resolve_call(assembler, expr, context);
    case EXPR_INVALID: break;
    }
    return NULL;
}

Term *resolve_own(Assembler *assembler, const QuantityBuilder *builder, const Expr *expr) {
    if (!expr)
        return NULL;
    const void *key[] = {builder, expr};
    int known = map_get_bytes(&assembler->own_index, key, sizeof key);
    if (known != NONE)
        return assembler->own_terms.items[known];
    Term *term = resolve_expr(assembler, expr, builder_context(builder));
    const void *kept = arena_copy(assembler->arena, key, 1, sizeof key);
    if (kept && LIST_PUSH(assembler->arena, &assembler->own_terms, term))
        map_put_bytes(&assembler->own_index, assembler->arena, kept, sizeof key,
                      assembler->own_terms.count - 1);
    return term;
}
