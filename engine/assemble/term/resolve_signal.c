// step, ramp, pulse and delay, in terms of comparisons with the time, whose jumps are located.
#include "assemble/term/term.h"

static Term *binary(Assembler *assembler, Term *a, Op op, Term *b) {
    return a ? term_operation(assembler, op, a->at, a, b) : NULL;
}

static Term *now(Assembler *assembler, const Expr *call) {
    return term_new(assembler, (Term){.kind = TERM_TIME, .at = call->at});
}

static Term *zero_unless(Assembler *assembler, Term *condition, Term *value) {
    return value ? term_if(assembler, condition, value, term_number(assembler, 0, value->at))
                 : NULL;
}

Term *resolve_step(Assembler *assembler, const Expr *call, NameContext context) {
    enum { HEIGHT, AT, COUNT };
    Term *given[COUNT];
    if (!resolve_arguments(assembler, call, COUNT, context, given))
        return NULL;
    return zero_unless(assembler,
                       binary(assembler, now(assembler, call), OP_GREATER_EQUAL, given[AT]),
                       given[HEIGHT]);
}

Term *resolve_ramp(Assembler *assembler, const Expr *call, NameContext context) {
    enum { SLOPE, FROM, COUNT };
    Term *given[COUNT], *time = now(assembler, call);
    if (!resolve_arguments(assembler, call, COUNT, context, given))
        return NULL;
    Term *elapsed = binary(assembler, time, OP_SUBTRACT, given[FROM]);
    return zero_unless(assembler, binary(assembler, time, OP_GREATER, given[FROM]),
                       binary(assembler, given[SLOPE], OP_MULTIPLY, elapsed));
}

Term *resolve_pulse(Assembler *assembler, const Expr *call, NameContext context) {
    enum { AMOUNT, AT, WIDTH, COUNT };
    Term *given[COUNT], *time = now(assembler, call);
    if (!resolve_arguments(assembler, call, COUNT, context, given))
        return NULL;
    Term *width =
        term_checked(assembler, TERM_POSITIVE, given[WIDTH], "the width of the pulse in ");
    Term *is_before_end =
        binary(assembler, time, OP_LESS, binary(assembler, given[AT], OP_ADD, width));
    Term *has_begun = binary(assembler, time, OP_GREATER_EQUAL, given[AT]);
    return zero_unless(assembler, binary(assembler, is_before_end, OP_AND, has_begun),
                       binary(assembler, given[AMOUNT], OP_DIVIDE, given[WIDTH]));
}

// The term with `then` for the time. Whatever else it reads has no known past, unless constant.
static Term *at_time(Assembler *assembler, Term *term, Term *then) {
    if (term->kind == TERM_TIME)
        return then;
    if (term->kind == TERM_REFERENCE || term->kind == TERM_AGGREGATE || term->kind == TERM_DELAY)
        return term_checked(assembler, TERM_CONSTANT, term,
                            "all but 'time' in the past of a delay");
    if (term->kind != TERM_OP && term->kind != TERM_LOOKUP && term->kind != TERM_POSITIVE)
        return term;
    Term *copy = term_new(assembler, *term);
    for (int i = 0; i < OP_MAX_ARITY && term->args[i]; i++)
        if (!term_adopt(copy, i, at_time(assembler, term->args[i], then)))
            return NULL;
    return copy;
}

Term *resolve_delay(Assembler *assembler, const Expr *call, NameContext context) {
    enum { INPUT, LAG, BEFORE, COUNT };
    Term *given[COUNT] = {0};
    if (!resolve_arguments(assembler, call, call->arg_count < COUNT ? BEFORE : COUNT, context,
                           given))
        return NULL;
    Term *delay = term_new(assembler, (Term){.kind = TERM_DELAY, .at = call->at});
    if (!term_adopt(delay, 0, given[INPUT]) || !term_adopt(delay, 1, given[LAG]) || !given[BEFORE])
        return delay;
    Term *time = now(assembler, call), *then = binary(assembler, time, OP_SUBTRACT, given[LAG]);
    Term *start = term_new(assembler, (Term){.kind = TERM_START, .at = call->at});
    Term *is_early = binary(assembler, then, OP_LESS, start);
    is_early = term_while_initializing(assembler, term_number(assembler, 0, call->at), is_early);
    return term_if(assembler, is_early, at_time(assembler, given[BEFORE], then), delay);
}
