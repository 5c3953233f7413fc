// Turns a call into a term: a built-in function, a lookup or an aggregate.
#include "assemble/lookup/lookups.h"

#include <string.h>

// The built-in functions that are no single operation.
static const struct {
    const char *name;
    Term *(*resolve)(Assembler *assembler, const Expr *call, NameContext context);
} FUNCTIONS_OF_TIME[] = {
    {"delay", resolve_delay}, {"step", resolve_step},     {"ramp", resolve_ramp},
    {"pulse", resolve_pulse}, {"smooth", resolve_smooth},
};

// The aggregate of that name, or RULE_FORMULA.
static RuleKind find_aggregate(const char *name) {
    for (int kind = RULE_SUM; kind <= RULE_MAX; kind++)
        if (strcmp(rule_aggregate_name((RuleKind)kind), name) == 0)
            return (RuleKind)kind;
    return RULE_FORMULA;
}

static const char *callee(const Expr *call) {
    return call->path.steps[call->path.count - 1].name.text;
}

static bool check_arguments(Assembler *assembler, const Expr *call, int wanted) {
    if (call->loops.count > 0)
        assembler_error(assembler, call->at, "'%s' takes no loop: only sum, mean, min and max do",
                        callee(call));
    else if (call->arg_count != wanted)
        assembler_error(assembler, call->at, "'%s' takes %d argument%s, not %d", callee(call),
                        wanted, wanted == 1 ? "" : "s", call->arg_count);
    return call->loops.count == 0 && call->arg_count == wanted;
}

bool resolve_arguments(Assembler *assembler, const Expr *call, int count, NameContext context,
                       Term **arguments) {
    if (!check_arguments(assembler, call, count))
        return false;
    bool is_sound = true;
    for (int i = 0; i < count; i++) {
        arguments[i] = resolve_expr(assembler, call->args[i], context);
        is_sound &= arguments[i] != NULL;
    }
    return is_sound;
}

static Term *apply(Assembler *assembler, const Expr *call, Term head, int arity,
                   NameContext context) {
    Term *arguments[OP_MAX_ARITY] = {0};
    if (!resolve_arguments(assembler, call, arity, context, arguments))
        return NULL;
    Term *term = term_new(assembler, head);
    for (int i = 0; i < arity; i++)
        term_adopt(term, i, arguments[i]);
    return term;
}

static Term *call_lookup(Assembler *assembler, const Expr *call, NameContext context) {
    Reference *reference = resolve_member(assembler, &call->path, context, MEMBER_LOOKUP);
    int lookup = reference ? lookups_resolve(assembler, reference->builder) : NONE;
    Term *term = apply(assembler, call, (Term){TERM_LOOKUP, call->at, .index = lookup}, 1, context);
    return lookup == NONE || !term ? NULL : lookups_call(assembler, term, reference);
}

static Term *aggregate_term(Assembler *assembler, const Expr *call, Term *body, Range *outer,
                            Range *inner) {
    Term *term =
        term_new(assembler, (Term){TERM_AGGREGATE, call->at, .range = inner, .outer = outer,
                                   .aggregate = find_aggregate(callee(call))});
    bool is_sound = term_adopt(term, 0, body);
    for (Range *range = inner; range != outer; range = range->parent) {
        is_sound &= range_resolve(assembler, range);
        if (is_sound && range->table)
            term_adopt(term, 1, range->table);
        if (is_sound && range->filter)
            term_adopt(term, 1, range->filter);
    }
    if (!is_sound)
        return NULL;
    term->args[1] = NULL; // only what the loops use was wanted of them
    term->rows_used &= (2U << outer->domain.depth) - 1;
    return term;
}

static Term *aggregate_loop(Assembler *assembler, const Expr *call, NameContext context) {
    NameContext inside = context;
    inside.range = range_nest(assembler, context, call->loops);
    if (!inside.range)
        return NULL;
    inside.range->is_aggregated = true;
    return aggregate_term(assembler, call, resolve_expr(assembler, call->args[0], inside),
                          context.range, inside.range);
}

// Gives a * a loop of its own, inside `context`, and makes it that loop's variable.
static bool loop_over_star(Assembler *assembler, Reference *reference, int star,
                           NameContext *context) {
    Selector *selector = &reference->selectors.items[star];
    Location at = selector->written->text.at;
    Range *range = range_new(assembler, *context, at);
    if (!range)
        return false;
    range->mirrored = reference;
    range->star = star;
    context->range = range;
    selector->term = term_new(
        assembler, (Term){TERM_ROW, at, .range = range, .rows_used = 1U << range->domain.depth});
    selector->tries_name = false;
    return selector->term != NULL;
}

static Term *aggregate_stars(Assembler *assembler, const Expr *call, const Expr *argument,
                             NameContext context) {
    int steps;
    context.rows = NULL;
    const QuantityBuilder *member = resolve_peek(context.scope, &argument->path, &steps);
    if (member && member->quantity.kind == MEMBER_TABLE)
        return resolve_table_cell(assembler, &argument->path, steps - 1, context); // to refuse it
    Reference *reference = resolve_path(assembler, &argument->path, context, true);
    if (!resolve_has_value(assembler, reference))
        return NULL;
    NameContext inside = context;
    for (int i = 0; i < reference->selectors.count; i++)
        if (reference->selectors.items[i].written->is_star &&
            !loop_over_star(assembler, reference, i, &inside))
            return NULL;
    return aggregate_term(assembler, call, term_reference(assembler, reference), context.range,
                          inside.range);
}

static bool has_star(const Expr *expr) {
    for (int i = 0; expr->kind == EXPR_PATH && i < expr->path.count; i++)
        for (int k = 0; k < expr->path.steps[i].index_count; k++)
            if (expr->path.steps[i].indices[k].is_star)
                return true;
    return false;
}

// min or max of the arguments from `first` to `end`, halved so that the tree stays shallow.
static Term *extreme(Assembler *assembler, const Expr *call, int first, int end,
                     NameContext context) {
    if (end - first == 1)
        return has_star(call->args[first])
                   ? aggregate_stars(assembler, call, call->args[first], context)
                   : resolve_expr(assembler, call->args[first], context);
    int middle = first + (end - first + 1) / 2;
    Term *a = extreme(assembler, call, first, middle, context);
    Term *b = extreme(assembler, call, middle, end, context);
    return term_operation(assembler, op_find_function(callee(call)), call->at, a, b);
}

static Term *call_aggregate(Assembler *assembler, const Expr *call, RuleKind kind,
                            NameContext context) {
    if (call->loops.count > 0)
        return aggregate_loop(assembler, call, context);
    if (call->arg_count == 1 && has_star(call->args[0]))
        return aggregate_stars(assembler, call, call->args[0], context);
    bool is_extreme = kind == RULE_MIN || kind == RULE_MAX;
    if (is_extreme && call->arg_count > 1)
        return extreme(assembler, call, 0, call->arg_count, context);
    const char *name = callee(call);
    bool has_own_error = call->arg_count == 1 && !resolve_expr(assembler, call->args[0], context);
    if (!has_own_error &&
        assembler_error(assembler, call->at, "'%s' needs %sa path with [*], or a loop", name,
                        is_extreme ? "two or more arguments, " : ""))
        log_help(assembler->log, "write %s(region[*].foxes) or %s(n[s] for s in sites)", name,
                 name);
    return NULL;
}

static void report_unknown_function(Assembler *assembler, const Expr *call, const Scope *scope) {
    const Component *component = scope->component;
    Suggestion close = {.word = callee(call)};
    if (component->is_incomplete ||
        !assembler_error(assembler, call->at, "there is no function or lookup '%s'", close.word))
        return;
    for (int op = OP_FIRST_FUNCTION; op < OP_COUNT; op++)
        suggest_offer(&close, op_name((Op)op));
    suggest_offer(&close, "sum");
    suggest_offer(&close, "mean");
    for (int i = 0; i < COUNT_OF(FUNCTIONS_OF_TIME); i++)
        suggest_offer(&close, FUNCTIONS_OF_TIME[i].name);
    for (int i = 0; i < component->members.count; i++)
        if (component->members.items[i].kind == MEMBER_LOOKUP ||
            component->members.items[i].kind == MEMBER_FUNCTION)
            suggest_offer(&close, component->members.items[i].name.text);
    if (strcmp(close.word, "ln") == 0)
        log_help(assembler->log, "the natural logarithm is 'log'");
    else if (strcmp(close.word, "pow") == 0)
        log_help(assembler->log, "write a power as a ^ b");
    else
        suggest_help(&close, assembler->log);
}

// Only a lookup or a function can be called, so a parameter named `min` or `step` leaves the
// built-in one in reach.
Term *resolve_call(Assembler *assembler, const Expr *call, NameContext context) {
    const char *name = callee(call);
    const QuantityBuilder *declared = resolve_peek(context.scope, &call->path, &(int){0});
    if (declared && declared->quantity.kind == MEMBER_FUNCTION)
        return resolve_function(assembler, call, context);
    if (call->path.count > 1 || (declared && declared->quantity.kind == MEMBER_LOOKUP))
        return call_lookup(assembler, call, context);
    if (find_aggregate(name) != RULE_FORMULA)
        return call_aggregate(assembler, call, find_aggregate(name), context);
    Op op = op_find_function(name);
    if (op != OP_COUNT)
        return apply(assembler, call, (Term){TERM_OP, call->at, .op = op}, op_arity(op), context);
    for (int i = 0; i < COUNT_OF(FUNCTIONS_OF_TIME); i++)
        if (strcmp(name, FUNCTIONS_OF_TIME[i].name) == 0)
            return FUNCTIONS_OF_TIME[i].resolve(assembler, call, context);
    if (!declared)
        report_unknown_function(assembler, call, context.scope);
    else if (assembler_error(assembler, call->at, "the %s '%s' cannot be called",
                             member_kind_name(declared->quantity.kind), name))
        log_help(assembler->log, "to multiply, write %s * (...)", name);
    return NULL;
}
