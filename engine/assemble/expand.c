// Makes a builder for each member of each part, and hands each part's keys down. The loader
// has bounded the depth of parts, and so of the recursion.
#include "assemble/setting.h"
#include "assemble/term/range.h"

#include <string.h>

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

static QuantityBuilder new_builder(NameContext context, const Member *member) {
    Scope *scope = context.scope;
    bool is_variable = member->kind == MEMBER_TOTAL || member->random || member->branches.count > 0;
    return (QuantityBuilder){.quantity = {.kind = is_variable ? MEMBER_VARIABLE : member->kind,
                                          .member = member,
                                          .part = scope->part ? &scope->part->quantity : NULL,
                                          .domain = &context.range->domain,
                                          .slots = column_same(NONE)},
                             .scope = scope,
                             .range = context.range};
}

QuantityBuilder *expand_implicit(Assembler *assembler, NameContext context, Member member) {
    const Member *kept = arena_copy(assembler->arena, &member, 1, sizeof member);
    QuantityBuilder *builder = NEW(assembler->arena, QuantityBuilder);
    if (assembler_gave_up(assembler))
        return NULL;
    *builder = new_builder(context, kept);
    builder->quantity.is_implicit = true;
    return add_builder(assembler, builder) ? builder : NULL;
}

// grazing.Z for the branch to Z. One with an index is numbered, since its own indices come next.
static const char *branch_name(const Member *flow, int index, Arena *arena) {
    const Expr *to = flow->branches.items[index].to;
    if (to->kind == EXPR_PATH && !strchr(to->text, '['))
        return arena_printf(arena, "%s.%s", flow->name.text, to->text);
    const char *stock = to->kind == EXPR_PATH ? to->path.steps[to->path.count - 1].name.text : "";
    return arena_printf(arena, "%s.%s#%d", flow->name.text, stock, index + 1);
}

static void expand_branches(Assembler *assembler, QuantityBuilder *whole) {
    const Member *flow = whole->quantity.member;
    whole->branches = NEW_ARRAY(assembler->arena, QuantityBuilder *, flow->branches.count);
    for (int i = 0; i < flow->branches.count && !assembler_gave_up(assembler); i++) {
        Member branch = {.kind = MEMBER_FLOW,
                         .name = {branch_name(flow, i, assembler->arena), flow->name.at},
                         .loops = flow->loops,
                         .from = flow->from,
                         .to = flow->branches.items[i].to};
        whole->branches[i] = expand_implicit(assembler, builder_context(whole), branch);
        if (whole->branches[i])
            whole->branches[i]->quantity.whole = &whole->quantity;
    }
}

static void expand_member(Assembler *assembler, Scope *scope, int index) {
    const Member *member = &scope->component->members.items[index];
    NameContext context = {.scope = scope, .range = scope->range};
    Range *range = member->is_broken ? NULL : range_nest(assembler, context, member->loops);
    QuantityBuilder *builder = &scope->builders[index];
    context.range = range ? range : scope->range;
    *builder = new_builder(context, member);
    builder->is_broken = !range;
    if (!add_builder(assembler, builder) || builder->is_broken || member->kind == MEMBER_FUNCTION)
        return;
    declare(assembler, builder, ATTRIBUTE_VALUE, member->value);
    declare(assembler, builder, ATTRIBUTE_STEADY, member->steady);
    if (member->branches.count > 0)
        expand_branches(assembler, builder);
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
