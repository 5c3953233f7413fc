// Gives slots to how often a flow with an `amount` occurs, for those that go `with` it.
#include "assemble/lower/lower.h"

static bool has_prevent(const Assembler *assembler) {
    for (int i = 0; i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.member->negative == NEGATIVE_PREVENT ||
            builder->settings[ATTRIBUTE_NEGATIVE].all.count > 0)
            return true;
    }
    return false;
}

// An empty stock may limit the flow, and then it occurs only as often as it really moves.
static bool lower_limited(Span span, Term *asked, Rule *rule) {
    QuantityBuilder *flow = span.builder;
    Column rate = lower_column(span, asked);
    Column amount = lower_expression(span.assembler, flow, flow->quantity.member->amount);
    if (column_is_none(rate) || column_is_none(amount))
        return false;
    FormulaBuilder formula = {.arena = span.assembler->arena};
    int each = formula_operand(&formula, NODE_OPERAND, amount);
    int moved = formula_operand(&formula, NODE_OPERAND, flow->quantity.slots);
    int done = formula_op(&formula, OP_DIVIDE, moved, each, 0);
    int test = formula_operand(&formula, NODE_OPERAND, amount);
    formula_op(&formula, OP_IF, test, done, formula_operand(&formula, NODE_OPERAND, rate));
    *rule = lower_formula_rule(span, &formula, asked->at);
    return true;
}

static void define(Assembler *assembler, QuantityBuilder *flow, bool may_be_limited) {
    Span span = whole_span(assembler, flow);
    Term *asked = resolve_occurrences(assembler, flow);
    Rule rule;
    if (!(may_be_limited ? lower_limited(span, asked, &rule) : lower_rule(span, asked, &rule)))
        return;
    rule.first = flow->occurrences->quantity.slots.first;
    lower_add_rule(assembler, rule);
}

static void lay_out(Assembler *assembler) {
    QuantityBuilder **builders = assembler->builders.items;
    for (int i = 0; i < assembler->builders.count; i++)
        if (builders[i]->quantity.member->with && !builders[i]->is_broken)
            resolve_occurrences(assembler, builders[i]);
    for (int i = 0; i < assembler->builders.count; i++)
        if (builders[i]->occurrences)
            builders[i]->occurrences->quantity.slots = column_run(assembler_new_slots(
                assembler, element_count(builders[i]), builders[i]->quantity.member->name.at));
}

void lower_occurrences(Assembler *assembler) {
    lay_out(assembler);
    bool may_be_limited =
        method_is(assembler->system->run.method, TRAIT_STOCHASTIC) || has_prevent(assembler);
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++)
        if (assembler->builders.items[i]->occurrences && !assembler->builders.items[i]->is_broken)
            define(assembler, assembler->builders.items[i], may_be_limited);
}
