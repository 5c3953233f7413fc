// Turns a dotted path into a reference.
#include "assemble/setting.h"
#include "assemble/term/range.h"

#include <strings.h>

// For names that other languages have built in.
static const char *foreign_name_help(const char *name) {
    static const char *const FOREIGN_NAMES[][2] = {
        {"t", "the time is called 'time'"},
        {"e", "write exp(1), or exp(x) for e^x"},
        {"yes", "write true or false"},
        {"no", "write true or false"},
        {"on", "write true or false"},
        {"off", "write true or false"},
        {"dt", "a rate is already per unit of time, and needs no 'dt'"},
    };
    for (int i = 0; i < COUNT_OF(FOREIGN_NAMES); i++)
        if (strcasecmp(name, FOREIGN_NAMES[i][0]) == 0)
            return FOREIGN_NAMES[i][1];
    return NULL;
}

void resolve_report_unknown(Assembler *assembler, const Scope *scope, Word name, Suggestion close) {
    const Component *component = scope->component;
    if (component->is_incomplete || log_is_full(assembler->log) ||
        !assembler_error(assembler, name.at, "there is no '%s' in '%s'", name.text,
                         component->name.text))
        return;
    for (int i = 0; i < component->members.count; i++)
        suggest_offer(&close, component->members.items[i].name.text);
    if (scope->part && scope_find(scope->part->scope, name.text))
        log_help(assembler->log,
                 "a part sees only its own names: pass '%s' in through a port or a "
                 "parameter",
                 name.text);
    else if (foreign_name_help(name.text) && !(close.best[0] && close.distance == 0))
        log_help(assembler->log, "%s", foreign_name_help(name.text));
    else if (!suggest_help(&close, assembler->log))
        log_help(assembler->log, "declare it, or if it is text put it in quotes");
}

// What cannot be read as an expression may still be the name of a row, so nothing is logged yet.
Selector resolve_selector(Assembler *assembler, const Index *index, NameContext context) {
    Selector selector = {.written = index};
    if (index->expr) {
        assembler->quiet++;
        selector.term = resolve_expr(assembler, index->expr, context);
        assembler->quiet--;
    }
    selector.tries_name = !selector.term || selector.term->rows_used == 0;
    return selector;
}

static bool check_index_count(Assembler *assembler, const PathStep *step, const Member *member,
                              NameContext context) {
    int loops = member->loops.count;
    const char *name = step->name.text;
    if (step->index_count == loops)
        return true;
    if (loops == 0) {
        assembler_error(assembler, step->name.at, "'%s' has no 'for', so it takes no index", name);
    } else if (assembler_error(assembler, step->name.at,
                               "'%s' needs %d %s, one for each of its loops", name, loops,
                               loops == 1 ? "index" : "indices")) {
        log_help(assembler->log, "write %s[ROW]%s for one, or %s%s[*]%s%s", name,
                 loops > 1 ? "[ROW]" : "", context.rows ? "" : "sum(", name, loops > 1 ? "[*]" : "",
                 context.rows ? " to go row by row" : ") for all");
    }
    return false;
}

static bool add_selectors(Assembler *assembler, Reference *reference, const PathStep *step,
                          Range *range, int count, bool allows_stars) {
    if (count == 0)
        return true;
    if (!add_selectors(assembler, reference, step, range->parent, count - 1, allows_stars))
        return false;
    const Index *index = &step->indices[count - 1];
    if (index->is_star && !allows_stars && !reference->context.rows) {
        if (assembler_error(
                assembler, index->text.at,
                "[*] may only be in a path that is the whole argument of sum, mean, min or max"))
            log_help(assembler->log,
                     "to compute with each row, write a loop: sum(2 * n[s] for s in sites); to act "
                     "on each, give the flow or event a 'for'");
        return false;
    }
    Selector selector = resolve_selector(assembler, index, reference->context);
    selector.range = range;
    return LIST_PUSH(assembler->arena, &reference->selectors, selector);
}

static QuantityBuilder *step_into(Assembler *assembler, const Reference *reference, Word name) {
    const QuantityBuilder *outer = reference->builder;
    if (outer && !outer->inner) {
        const Member *member = outer->quantity.member;
        assembler_error(assembler, name.at, "'%s' is no part, so it has no '%s' inside",
                        member->name.text, name.text);
        return NULL;
    }
    const Scope *scope = outer ? outer->inner : reference->context.scope;
    QuantityBuilder *builder = scope_find(scope, name.text);
    if (!builder)
        resolve_report_unknown(assembler, scope, name, (Suggestion){.word = name.text});
    return builder && !builder->is_broken ? builder : NULL;
}

QuantityBuilder *resolve_peek(const Scope *scope, const Path *path, int *steps) {
    QuantityBuilder *builder = NULL;
    for (*steps = 0; scope && *steps < path->count; scope = builder ? builder->inner : NULL)
        builder = scope_find(scope, path->steps[(*steps)++].name.text);
    return builder;
}

bool resolve_stars(Assembler *assembler, Selector *selectors, int count, NameContext context) {
    Range *rows = context.rows;
    for (int i = count - 1; i >= 0; i--) {
        Selector *selector = &selectors[i];
        Location at = selector->written->text.at;
        if (!selector->written->is_star)
            continue;
        if (rows->scope != context.rows->scope) {
            if (assembler_error(assembler, at,
                                "this has more [*] than what it is given to has loops"))
                log_help(assembler->log,
                         "each [*] follows one of those loops: name a row for the others");
            return false;
        }
        selector->term = term_new(
            assembler, (Term){TERM_ROW, at, .range = rows, .rows_used = 1U << rows->domain.depth});
        selector->tries_name = false;
        rows = rows->parent;
    }
    return !assembler_gave_up(assembler);
}

Reference *resolve_path(Assembler *assembler, const Path *path, NameContext context,
                        bool allows_stars) {
    Reference *reference = NEW(assembler->arena, Reference);
    if (!reference)
        return NULL;
    *reference = (Reference){.context = context, .at = path->steps[0].name.at};
    for (int i = 0; i < path->count; i++) {
        const PathStep *step = &path->steps[i];
        QuantityBuilder *builder = reference->builder = step_into(assembler, reference, step->name);
        if (!builder || !check_index_count(assembler, step, builder->quantity.member, context) ||
            !add_selectors(assembler, reference, step, builder->range, step->index_count,
                           allows_stars))
            return NULL;
    }
    return allows_stars || !context.rows ||
                   resolve_stars(assembler, reference->selectors.items, reference->selectors.count,
                                 context)
               ? reference
               : NULL;
}

static const char *article(MemberKind kind) {
    return kind == MEMBER_EVENT ? "an" : "a";
}

static void help_with_stock(Assembler *assembler, MemberKind kind) {
    if (kind == MEMBER_STOCK)
        log_help(assembler->log, "ports and the ends of flows and moves must be stocks; an event "
                                 "may also set a parameter");
}

Reference *resolve_member(Assembler *assembler, const Path *path, NameContext context,
                          MemberKind kind) {
    Reference *reference = resolve_path(assembler, path, context, false);
    if (!reference)
        return NULL;
    const Member *member = reference->builder->quantity.member;
    if (member->kind == kind || (member->kind == MEMBER_PORT && kind == MEMBER_STOCK))
        return reference;
    if (assembler_error(assembler, reference->at, "'%s' is %s %s, not a %s", member->name.text,
                        article(member->kind), member_kind_name(member->kind),
                        member_kind_name(kind)))
        help_with_stock(assembler, kind);
    return NULL;
}

Reference *resolve_target(Assembler *assembler, const Expr *expr, NameContext context,
                          MemberKind kind) {
    if (expr->kind == EXPR_PATH)
        return resolve_member(assembler, &expr->path, context, kind);
    if (expr->kind != EXPR_INVALID &&
        assembler_error(assembler, expr->at, "expected the name of a %s, not '%s'",
                        member_kind_name(kind), expr->text))
        help_with_stock(assembler, kind);
    return NULL;
}

static const char *way_to_read(MemberKind kind) {
    switch (kind) {
    case MEMBER_TABLE:
        return "loop over it with 'for: row in TABLE' and read row.COLUMN, or write "
               "TABLE[ROW].COLUMN";
    case MEMBER_FUNCTION: return "call it: FUNCTION(x)";
    case MEMBER_LOOKUP: return "call it as a function: LOOKUP(x)";
    case MEMBER_PART: return "read something inside it: PART.NAME";
    case MEMBER_EVENT: return "let it set a stock, and read that";
    default: return NULL;
    }
}

bool resolve_has_value(Assembler *assembler, const Reference *reference) {
    if (!reference)
        return false;
    const Member *member = reference->builder->quantity.member;
    const char *remedy = way_to_read(member->kind);
    if (remedy &&
        assembler_error(assembler, reference->at, "'%s' is %s %s, which has no value",
                        member->name.text, article(member->kind), member_kind_name(member->kind)))
        log_help(assembler->log, "%s", remedy);
    return !remedy;
}
