// Makes a builder for each member of each part, and hands each part's keys down. The loader
// has bounded the depth of parts, and so of the recursion.
#include "assemble/setting.h"
#include "assemble/term/range.h"

static Scope *expand(Assembler *assembler, const Component *component, QuantityBuilder *part,
                     Range *range);

static void declare(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                    const Expr *expr) {
    if (expr)
        setting_add(assembler, builder, attribute,
                    (AttributeSetting){.context = builder_context(builder), .expr = expr});
}

static bool add_builder(Assembler *assembler, QuantityBuilder *builder) {
    if (assembler->builders.count == MAX_QUANTITIES) {
        assembler_error(assembler, builder->quantity.member->name.at,
                        "the parts have more than %d declarations in all, which is the limit",
                        MAX_QUANTITIES);
        log_help(assembler->log, "repeat a part with 'for', which counts once");
        assembler->is_over_limit = true;
        return false;
    }
    return LIST_PUSH(assembler->arena, &assembler->builders, builder) &&
           LIST_PUSH(assembler->arena, &assembler->system->quantities, &builder->quantity);
}

static void expand_member(Assembler *assembler, Scope *scope, int index) {
    const Member *member = &scope->component->members.items[index];
    NameContext context = {scope, scope->range};
    Range *range = member->is_broken ? NULL : range_nest(assembler, context, member->loops);
    QuantityBuilder *builder = &scope->builders[index];
    *builder = (QuantityBuilder){
        .scope = scope, .range = range ? range : scope->range, .is_broken = !range};
    builder->quantity = (Quantity){.kind = member->kind,
                                   .member = member,
                                   .part = scope->part ? &scope->part->quantity : NULL,
                                   .domain = &builder->range->domain,
                                   .slots = column_same(NONE)};
    if (!add_builder(assembler, builder) || builder->is_broken)
        return;
    declare(assembler, builder, ATTRIBUTE_VALUE, member->value);
    declare(assembler, builder, ATTRIBUTE_STEADY, member->steady);
    if (member->kind != MEMBER_PART)
        return;
    builder->inner = expand(assembler, member->component, builder, builder->range);
    // Inner keys were handed down first, so these come later and win.
    for (int i = 0; i < member->assignments.count && !assembler_gave_up(assembler); i++)
        assign_from_part(assembler, builder, member->assignments.items[i]);
}

static Scope *expand(Assembler *assembler, const Component *component, QuantityBuilder *part,
                     Range *range) {
    Scope *scope = NEW(assembler->arena, Scope);
    QuantityBuilder *builders =
        NEW_ARRAY(assembler->arena, QuantityBuilder, component->members.count);
    if (!scope || !builders)
        return NULL;
    *scope = (Scope){component, builders, part, range};
    for (int i = 0; i < component->members.count && !assembler_gave_up(assembler); i++)
        expand_member(assembler, scope, i);
    return scope;
}

void expand_parts(Assembler *assembler) {
    Range *root = NEW(assembler->arena, Range);
    if (!root)
        return;
    *root = (Range){.domain = {.count = 1}, .progress = READY};
    assembler->top = expand(assembler, assembler->system->top, NULL, root);
}
