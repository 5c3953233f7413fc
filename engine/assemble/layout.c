// Gives every stock, parameter, variable and flow its slots.
#include "assemble/setting.h"
#include "assemble/term/range.h"

// True if every instance gets the same value. Families that are not laid out yet count as
// differing, which costs a little speed and nothing else.
static bool is_uniform(const Term *term) {
    if (term->rows_used)
        return false;
    if (term->kind == TERM_AGGREGATE)
        return term->elements_used == 1;
    if (term->kind == TERM_REFERENCE) {
        Column slots = term->reference->family->quantity.slots;
        return term->elements_used == 1 || (column_is_uniform(slots) && !column_is_none(slots));
    }
    for (int i = 0; i < OP_MAX_ARITY && term->args[i]; i++)
        if (!is_uniform(term->args[i]))
            return false;
    return true;
}

static bool can_share_slot(Assembler *assembler, Family *family) {
    MemberKind kind = family->quantity.kind;
    if (family_count(family) <= 1 || (kind != MEMBER_PARAMETER && kind != MEMBER_VARIABLE))
        return family_count(family) == 1;
    Setting *setting = setting_for(assembler, family, ATTRIBUTE_VALUE, 0);
    if (!setting || setting_run_end(assembler, family, ATTRIBUTE_VALUE, 0) < family_count(family))
        return false;
    const Term *term = setting_term(assembler, family, setting);
    return term && is_uniform(term);
}

static void lay_out(Assembler *assembler, Family *family) {
    bool shares = can_share_slot(assembler, family);
    int first = assembler_new_slots(assembler, shares ? 1 : family_count(family),
                                    family->quantity.member->name.at);
    family->quantity.slots = shares ? column_same(first) : column_run(first);
}

static void lay_out_kinds(Assembler *assembler, unsigned kinds) {
    for (int i = 0; i < assembler->families.count && !assembler_gave_up(assembler); i++) {
        Family *family = assembler->families.items[i];
        if (!family->is_broken && kinds & (1U << family->quantity.kind))
            lay_out(assembler, family);
    }
}

void lay_out_slots(Assembler *assembler) {
    System *system = assembler->system;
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
