// Makes a family for each member of each part, and hands each part's keys down.
#include "assemble/setting.h"
#include "assemble/term/range.h"

static Scope *expand(Assembler *assembler, const Component *component, Family *part, Range *range,
                     int depth);

static void declare(Assembler *assembler, Family *family, Attribute attribute, const Expr *expr) {
    if (expr)
        setting_add(assembler, family, attribute,
                    (Setting){.context = family_context(family), .expr = expr});
}

static void expand_part(Assembler *assembler, Family *part, int depth) {
    const Member *member = part->quantity.member;
    if (depth == MAX_PART_DEPTH) {
        assembler_error(assembler, member->name.at,
                        "parts are nested more than %d deep, which is the limit", MAX_PART_DEPTH);
        assembler->is_over_limit = true;
        return;
    }
    part->inner = expand(assembler, member->component, part, part->range, depth + 1);
    // Inner keys were handed down first, so these come later and win.
    for (int i = 0; i < member->assignments.count && !assembler_gave_up(assembler); i++)
        assign_from_part(assembler, part, member->assignments.items[i]);
}

static bool enrol(Assembler *assembler, Family *family) {
    if (assembler->families.count == MAX_FAMILIES) {
        assembler_error(assembler, family->quantity.member->name.at,
                        "the parts have more than %d declarations in all, which is the limit",
                        MAX_FAMILIES);
        log_help(assembler->log, "repeat a part with 'for', which counts once");
        assembler->is_over_limit = true;
        return false;
    }
    return LIST_PUSH(assembler->arena, &assembler->families, family) &&
           LIST_PUSH(assembler->arena, &assembler->system->quantities, &family->quantity);
}

static void expand_member(Assembler *assembler, Scope *scope, int index, int depth) {
    const Member *member = &scope->component->members.items[index];
    Context context = {scope, scope->range};
    Range *range = member->is_broken ? NULL : range_nest(assembler, context, member->loops);
    Family *family = &scope->families[index];
    *family = (Family){.scope = scope, .range = range ? range : scope->range, .is_broken = !range};
    family->quantity = (Quantity){.kind = member->kind,
                                  .member = member,
                                  .part = scope->part ? &scope->part->quantity : NULL,
                                  .domain = &family->range->domain,
                                  .slots = column_same(NONE)};
    if (!enrol(assembler, family) || family->is_broken)
        return;
    declare(assembler, family, ATTRIBUTE_VALUE, member->value);
    declare(assembler, family, ATTRIBUTE_STEADY, member->steady);
    if (member->kind == MEMBER_PART)
        expand_part(assembler, family, depth);
}

static Scope *expand(Assembler *assembler, const Component *component, Family *part, Range *range,
                     int depth) {
    Scope *scope = NEW(assembler->arena, Scope);
    Family *families = NEW_ARRAY(assembler->arena, Family, component->members.count);
    if (!scope || !families)
        return NULL;
    *scope = (Scope){component, families, part, range};
    for (int i = 0; i < component->members.count && !assembler_gave_up(assembler); i++)
        expand_member(assembler, scope, i, depth);
    return scope;
}

void expand_parts(Assembler *assembler) {
    Range *root = NEW(assembler->arena, Range);
    if (!root)
        return;
    *root = (Range){.domain = {.count = 1}, .progress = READY};
    assembler->top = expand(assembler, assembler->system->top, NULL, root, 0);
}
