// A declared function is expanded where it is called, so it costs nothing in the run, and its jumps
// and derivatives are found like any others.
#include "assemble/term/range.h"

#include <string.h>

enum {
    MAX_CALL_DEPTH = 32,
    MAX_EXPANSION = 100000, // operations, and calls, that one call may come to
    MAX_HEIGHT = 1000,      // of what it comes to, so that passes over that may recurse
};

Term *resolve_argument(NameContext context, const char *name) {
    const Member *function = context.call ? context.call->function->quantity.member : NULL;
    for (int i = 0; function && i < function->arguments.count; i++)
        if (strcmp(function->arguments.items[i].text, name) == 0)
            return context.call->arguments[i];
    return NULL;
}

static void append_callers(const Call *call, const QuantityBuilder *first, Text *cycle) {
    if (call->function != first)
        append_callers(call->caller, first, cycle);
    text_printf(cycle, "%s -> ", call->function->quantity.member->name.text);
}

static bool refuse_recursion(Assembler *assembler, const Call *call, Location at) {
    const Call *same = call->caller;
    while (same && same->function != call->function)
        same = same->caller;
    const char *name = call->function->quantity.member->name.text;
    if (same && assembler_error(assembler, at, "the function '%s' calls itself", name)) {
        Text cycle = {0};
        append_callers(call->caller, call->function, &cycle);
        log_help(assembler->log, "the cycle is %s%s", text_string(&cycle), name);
        log_help(assembler->log,
                 "to repeat a step, give a variable 'for' and read its previous row");
        text_free(&cycle);
    }
    return same != NULL;
}

static Term *report_limit(Assembler *assembler, Location at, const char *what, int limit) {
    if (!assembler->is_over_limit) {
        log_error(assembler->log, at, "this call comes to more than %d %s, which is the limit",
                  limit, what);
        log_help(assembler->log, "keep some of the inner results in variables");
    }
    assembler->is_over_limit = true;
    return NULL;
}

static Term *expand(Assembler *assembler, Call call, Location at) {
    call.depth = call.caller ? call.caller->depth + 1 : 1;
    assembler->calls = call.caller ? assembler->calls + 1 : 1;
    const Call *kept = arena_copy(assembler->arena, &call, 1, sizeof call);
    if (assembler_gave_up(assembler) || refuse_recursion(assembler, &call, at))
        return NULL;
    if (call.depth > MAX_CALL_DEPTH)
        return report_limit(assembler, at, "functions within each other", MAX_CALL_DEPTH);
    if (assembler->calls > MAX_EXPANSION)
        return report_limit(assembler, at, "calls", MAX_EXPANSION);
    NameContext inside = {call.function->scope, call.range, .call = kept};
    Term *value = resolve_expr(assembler, call.function->quantity.member->value, inside);
    if (value && value->descendants > MAX_EXPANSION)
        return report_limit(assembler, at, "operations", MAX_EXPANSION);
    if (value && value->height > MAX_HEIGHT)
        return report_limit(assembler, at, "operations within each other", MAX_HEIGHT);
    return value;
}

Term *resolve_function(Assembler *assembler, const Expr *call, NameContext context) {
    const Reference *reference = resolve_member(assembler, &call->path, context, MEMBER_FUNCTION);
    if (!reference)
        return NULL;
    const Member *function = reference->builder->quantity.member;
    if (reference->selectors.count > 0) {
        if (assembler_error(assembler, call->at,
                            "the function '%s' cannot be called from outside a part that has 'for'",
                            function->name.text))
            log_help(assembler->log, "call it in a variable of the part, and read that");
        return NULL;
    }
    Term **arguments = NEW_ARRAY(assembler->arena, Term *, function->arguments.count);
    if (!arguments ||
        !resolve_arguments(assembler, call, function->arguments.count, context, arguments))
        return NULL;
    return expand(assembler,
                  (Call){reference->builder, arguments, context.range, context.call,
                         .is_trial = context.call && context.call->is_trial},
                  call->at);
}

void resolve_check_function(Assembler *assembler, const QuantityBuilder *function) {
    const Member *member = function->quantity.member;
    Term **arguments = NEW_ARRAY(assembler->arena, Term *, member->arguments.count);
    for (int i = 0; arguments && i < member->arguments.count; i++)
        arguments[i] = term_number(assembler, 1, member->arguments.items[i].at);
    (void)expand(assembler, (Call){function, arguments, function->range, .is_trial = true},
                 member->name.at);
}
