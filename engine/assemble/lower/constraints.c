// Lists the values whose bounds the run must check.
#include "assemble/lower/lower.h"

#include <math.h>

static Column lower_bound(Span span, double bound, Location at) {
    return lower_column(span, isnan(bound) ? NULL : term_number(span.assembler, bound, at));
}

void lower_constrain(Span span, Constraint constraint, double min, double max) {
    if (column_is_none(constraint.value))
        return;
    bool is_uniform = column_is_uniform(constraint.value) && span.count > 1;
    constraint.quantity = &span.builder->quantity;
    constraint.element = span.range == span.builder->range && !is_uniform ? span.first : NONE;
    constraint.count = is_uniform ? 1 : span.count;
    constraint.min = lower_bound(span, min, constraint.at);
    constraint.max = lower_bound(span, max, constraint.at);
    (void)LIST_PUSH(span.assembler->arena, &span.assembler->system->constraints, constraint);
}

// The value where its branch is taken, and elsewhere one that is in order.
static Column lower_where_taken(Span span, Term *value) {
    Term *one = term_number(span.assembler, 1, value->at);
    for (; span.guard; span.guard = span.guard->outer)
        value = term_if(span.assembler, span.guard->condition, span.guard->holds ? value : one,
                        span.guard->holds ? one : value);
    return lower_column(span, value);
}

Column lower_checked(Span span, Term *term) {
    Term *value = term->args[0];
    Column column = lower_column(span, value);
    if (column_is_none(column))
        return column;
    if (term->kind == TERM_CONSTANT)
        lower_require_constant(span, column, term->at, term->text);
    else if (value->kind != TERM_NUMBER || !(value->number > 0))
        lower_constrain(span,
                        (Constraint){.value = span.guard ? lower_where_taken(span, value) : column,
                                     .excludes_min = true,
                                     .what = term->text,
                                     .at = term->at},
                        0, NAN);
    return column;
}

static unsigned variation(const System *system, const Constraint *constraint) {
    const Column columns[] = {constraint->value, constraint->min, constraint->max};
    unsigned varies = 0;
    for (int i = 0; i < COUNT_OF(columns); i++)
        if (!column_is_none(columns[i]))
            varies |= column_varies(columns[i], 0, constraint->count, system->varies);
    return varies & VARIES_IN_RUN;
}

static Constraint constraint_of(Bounds bounds) {
    const Quantity *parameter = bounds.parameter;
    int count = parameter->domain->count;
    bool is_uniform = count > 1 && column_is_uniform(parameter->slots) &&
                      column_is_uniform(bounds.min) && column_is_uniform(bounds.max);
    return (Constraint){parameter,
                        is_uniform ? NONE : 0,
                        is_uniform ? 1 : count,
                        parameter->slots,
                        bounds.min,
                        bounds.max,
                        .what = ""};
}

void lower_finish_constraints(Assembler *assembler) {
    System *system = assembler->system;
    for (int i = 0; i < system->bounds.count; i++) {
        Constraint constraint = constraint_of(system->bounds.items[i]);
        if (variation(system, &constraint))
            (void)LIST_PUSH(assembler->arena, &system->constraints, constraint);
    }
    for (int i = 0; i < system->constraints.count; i++)
        system->constraints.items[i].varies = variation(system, &system->constraints.items[i]);
}
