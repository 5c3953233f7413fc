// step, ramp, pulse and delay, in terms of comparisons with the time, whose jumps are located.
#include "assemble/term/term.h"

// Of a discrete step: a time that misses one by no more does so by rounding.
static const double STEP_SLACK = 1e-9;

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

// NULL in continuous time.
static Term *discrete_step(Assembler *assembler, const Expr *call) {
    if (!method_is(assembler_method(assembler), TRAIT_DISCRETE))
        return NULL;
    return term_new(assembler, (Term){.kind = TERM_DT, .at = call->at});
}

// A time to compare with, such that a discrete step which falls on it counts as having reached it.
static Term *threshold(Assembler *assembler, const Expr *call, Term *time) {
    Term *dt = discrete_step(assembler, call);
    if (!dt)
        return time;
    return binary(assembler, time, OP_SUBTRACT,
                  binary(assembler, term_number(assembler, STEP_SLACK, call->at), OP_MULTIPLY, dt));
}

Term *resolve_step(Assembler *assembler, const Expr *call, NameContext context) {
    enum { HEIGHT, AT, COUNT };
    Term *given[COUNT];
    if (!resolve_arguments(assembler, call, COUNT, context, given))
        return NULL;
    return zero_unless(assembler,
                       binary(assembler, now(assembler, call), OP_GREATER_EQUAL,
                              threshold(assembler, call, given[AT])),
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

// The share of the step from `time` that lies between the two times.
static Term *overlap(Assembler *assembler, Term *time, Term *dt, Term *begin, Term *end) {
    Term *from = binary(assembler, time, OP_MAX, begin);
    Term *to = binary(assembler, binary(assembler, time, OP_ADD, dt), OP_MIN, end);
    Term *length = binary(assembler, binary(assembler, to, OP_SUBTRACT, from), OP_MAX,
                          term_number(assembler, 0, dt->at));
    return binary(assembler, length, OP_DIVIDE, dt);
}

// In discrete time it is the mean over the step, so that the whole amount still moves.
Term *resolve_pulse(Assembler *assembler, const Expr *call, NameContext context) {
    enum { AMOUNT, AT, WIDTH, COUNT };
    Term *given[COUNT], *time = now(assembler, call);
    if (!resolve_arguments(assembler, call, COUNT, context, given))
        return NULL;
    Term *width =
        term_checked(assembler, TERM_POSITIVE, given[WIDTH], "the width of the pulse in ");
    Term *end = binary(assembler, given[AT], OP_ADD, width), *dt = discrete_step(assembler, call);
    Term *height = binary(assembler, given[AMOUNT], OP_DIVIDE, given[WIDTH]);
    if (dt)
        return binary(assembler, height, OP_MULTIPLY, overlap(assembler, time, dt, given[AT], end));
    Term *has_begun = binary(assembler, time, OP_GREATER_EQUAL, given[AT]);
    return zero_unless(assembler,
                       binary(assembler, binary(assembler, time, OP_LESS, end), OP_AND, has_begun),
                       height);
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
    Term *is_early = binary(assembler, then, OP_LESS, threshold(assembler, call, start));
    is_early = term_while_initializing(assembler, term_number(assembler, 0, call->at), is_early);
    return term_if(assembler, is_early, at_time(assembler, given[BEFORE], then), delay);
}
