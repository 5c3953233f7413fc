// A flow's value from its keys `rate`, `back`, `amount` and `with`.
#include "assemble/term/term.h"

#include <string.h>

static bool are_same(const Term *a, const Term *b);

static bool are_same_references(const Reference *a, const Reference *b) {
    bool same = a->builder == b->builder && a->selectors.count == b->selectors.count;
    for (int i = 0; same && i < a->selectors.count; i++)
        same = a->selectors.items[i].written && b->selectors.items[i].written &&
               strcmp(a->selectors.items[i].written->text.text,
                      b->selectors.items[i].written->text.text) == 0;
    return same && a->context.range == b->context.range;
}

// For terms of one declaration. It may miss a likeness.
static bool are_same(const Term *a, const Term *b) {
    if (a->kind != b->kind)
        return false;
    switch (a->kind) {
    case TERM_NUMBER: return a->number == b->number;
    case TERM_TIME:
    case TERM_INITIALIZING: return true;
    case TERM_REFERENCE: return are_same_references(a->reference, b->reference);
    case TERM_OP:
        for (int i = 0; a->op == b->op && i < op_arity(a->op); i++)
            if (!are_same(a->args[i], b->args[i]))
                return false;
        return a->op == b->op;
    default: return false;
    }
}

static bool is_product(const Term *term) {
    return term->kind == TERM_OP && term->op == OP_MULTIPLY;
}

// A common first factor is taken out: x a - x b is x (a - b), and x - x b is x (1 - b). Gross rates
// then cost a differential equation no more than their net, and cancel as exactly.
static Term *difference(Assembler *assembler, Term *rate, Term *back) {
    if (!rate || !back)
        return NULL;
    Term *left = NULL;
    if (is_product(back) && are_same(rate, back->args[0]))
        left = term_new(assembler, (Term){TERM_NUMBER, rate->at, .number = 1, .text = "1"});
    else if (is_product(back) && is_product(rate) && are_same(rate->args[0], back->args[0]))
        left = rate->args[1];
    if (!left)
        return term_operation(assembler, OP_SUBTRACT, rate->at, rate, back);
    return term_operation(assembler, OP_MULTIPLY, rate->at, back->args[0],
                          term_operation(assembler, OP_SUBTRACT, rate->at, left, back->args[1]));
}

Reference *resolve_leader(Assembler *assembler, const QuantityBuilder *flow) {
    return resolve_target(assembler, flow->quantity.member->with, builder_context(flow),
                          MEMBER_FLOW);
}

// A stand-in for the leader, whose slots lower_occurrences fills.
static QuantityBuilder *occurrences_of(Assembler *assembler, QuantityBuilder *leader) {
    if (!leader->occurrences) {
        leader->occurrences = arena_copy(assembler->arena, leader, 1, sizeof *leader);
        if (leader->occurrences)
            leader->occurrences->quantity.slots = column_same(NONE);
    }
    return leader->occurrences;
}

Term *resolve_occurrences(Assembler *assembler, const QuantityBuilder *flow) {
    const Member *member = flow->quantity.member;
    if (!member->with) {
        Term *rate = resolve_own(assembler, flow, member->value);
        return member->back
                   ? difference(assembler, rate, resolve_own(assembler, flow, member->back))
                   : rate;
    }
    Reference *leader = resolve_leader(assembler, flow);
    if (leader && leader->builder->quantity.member->amount)
        leader->builder = occurrences_of(assembler, leader->builder);
    return leader && leader->builder ? term_reference(assembler, leader) : NULL;
}

Term *resolve_flow(Assembler *assembler, const QuantityBuilder *flow) {
    const Expr *amount = flow->quantity.member->amount;
    Term *occurrences = resolve_occurrences(assembler, flow);
    if (!amount)
        return occurrences;
    return term_operation(assembler, OP_MULTIPLY, flow->quantity.member->value->at, occurrences,
                          resolve_own(assembler, flow, amount));
}
