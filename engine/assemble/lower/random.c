// Gives random inputs their slots.
#include "assemble/lower/lower.h"

static const uint64_t *hash_names(Assembler *assembler, const QuantityBuilder *builder) {
    uint64_t *names = NEW_ARRAY(assembler->arena, uint64_t, element_count(builder));
    for (int element = 0; names && element < element_count(builder); element++)
        names[element] = random_name(assembler_name(assembler, builder, element));
    return names;
}

static void read_draws(Assembler *assembler, QuantityBuilder *builder, int slot) {
    FormulaBuilder formula = {.arena = assembler->arena};
    formula_operand(&formula, NODE_OPERAND, column_run(slot));
    Rule rule = lower_formula_rule(whole_span(assembler, builder), &formula,
                                   builder->quantity.member->name.at);
    rule.first = builder->quantity.slots.first;
    rule.element = 0;
    lower_add_rule(assembler, rule);
}

static void define(Assembler *assembler, QuantityBuilder *builder, int slot) {
    const RandomSpec *spec = builder->quantity.member->random;
    RandomInput random = {&builder->quantity, slot, .names = hash_names(assembler, builder)};
    for (int i = 0; i < DISTRIBUTION_MAX_NUMBERS; i++)
        random.numbers[i] =
            lower_constant(assembler, builder, spec->numbers[i], "a number of a distribution");
    random.autocorrelation =
        lower_constant(assembler, builder, spec->autocorrelation, "'autocorrelation'");
    random.every = lower_every(assembler, builder, spec->every, &random.period);
    if (spec->range)
        lower_correlation(assembler, builder, &random);
    if (element_count(builder) == 0)
        return;
    read_draws(assembler, builder, slot);
    (void)LIST_PUSH(assembler->arena, &assembler->system->chance.randoms, random);
}

static bool is_random(const QuantityBuilder *builder) {
    return builder->quantity.member->random && !builder->is_broken;
}

void lower_randoms(Assembler *assembler) {
    ChanceModel *chance = &assembler->system->chance;
    QuantityBuilder **builders = assembler->builders.items;
    int slot = chance->draw_slot = assembler->system->slot_count;
    for (int i = 0; i < assembler->builders.count; i++)
        if (is_random(builders[i]))
            assembler_new_slots(assembler, element_count(builders[i]),
                                builders[i]->quantity.member->name.at);
    chance->draw_count = assembler->system->slot_count - slot;
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++)
        if (is_random(builders[i])) {
            define(assembler, builders[i], slot);
            slot += element_count(builders[i]);
        }
}
