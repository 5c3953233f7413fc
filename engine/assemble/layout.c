// Gives every stock, parameter, variable and flow its slots.
#include "assemble/setting.h"
#include "assemble/term/range.h"

// True if every instance gets the same value. Quantities that are not laid out yet count as
// differing, which costs a little speed and nothing else.
static bool is_uniform(const Term *term) {
    if (term->rows_used)
        return false;
    if (term->kind == TERM_AGGREGATE || term->kind == TERM_TABLE_CELL)
        return term->elements_used == 1;
    if (term->kind == TERM_REFERENCE) {
        Column slots = term->reference->builder->quantity.slots;
        return term->elements_used == 1 || (column_is_uniform(slots) && !column_is_none(slots));
    }
    for (int i = 0; i < OP_MAX_ARITY && term->args[i]; i++)
        if (!is_uniform(term->args[i]))
            return false;
    return true;
}

static bool can_share_slot(Assembler *assembler, QuantityBuilder *builder) {
    MemberKind kind = builder->quantity.kind;
    bool is_apart = builder->quantity.is_set_by_event || builder->branches;
    if (element_count(builder) <= 1 || is_apart ||
        (kind != MEMBER_PARAMETER && kind != MEMBER_VARIABLE))
        return element_count(builder) == 1;
    AttributeSetting *setting = setting_for(assembler, builder, ATTRIBUTE_VALUE, 0);
    if (!setting ||
        setting_run_end(assembler, builder, ATTRIBUTE_VALUE, 0) < element_count(builder))
        return false;
    const Term *term = setting_term(assembler, builder, setting);
    return term && is_uniform(term);
}

static void lay_out(Assembler *assembler, QuantityBuilder *builder) {
    bool shares = can_share_slot(assembler, builder);
    int first = assembler_new_slots(assembler, shares ? 1 : element_count(builder),
                                    builder->quantity.member->name.at);
    builder->quantity.slots = shares ? column_same(first) : column_run(first);
}

static void lay_out_kinds(Assembler *assembler, unsigned kinds) {
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (!builder->is_broken && kinds & (1U << builder->quantity.kind))
            lay_out(assembler, builder);
    }
}

void layout_slots(Assembler *assembler) {
    System *system = assembler->system;
    assembler->is_laid_out = true;
    lay_out_kinds(assembler, 1U << MEMBER_STOCK);
    system->stock_count = system->slot_count;
    lay_out_kinds(assembler, 1U << MEMBER_FLOW);
    system->flow_count = system->slot_count - system->stock_count;
    system->time_slot = system->slot_count++;
    system->initializing_slot = system->slot_count++;
    system->missing_slot = system->slot_count++;
    for (int i = 0; i < system->inputs.count; i++)
        system->inputs.items[i].slot = system->slot_count++;
    lay_out_kinds(assembler, 1U << MEMBER_PARAMETER | 1U << MEMBER_VARIABLE);
}
