#include "assemble/setting.h"

#include "base/pattern.h"

#include <string.h>

void setting_add(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                 AttributeSetting setting) {
    AttributeSettings *settings = &builder->settings[attribute];
    assembler->may_start_steady |= attribute == ATTRIBUTE_STEADY;
    if (LIST_PUSH(assembler->arena, &settings->all, setting))
        settings->has_patterns |= setting.pattern != NULL;
}

// Settings for one element are found by name, so that many of them are not quadratic.
typedef struct {
    Arena arena;
    Map by_name;
    IntList others;
    bool *has_matched;
} Sorted;

static bool names_one_element(const AttributeSetting *setting) {
    return setting->pattern && !strchr(setting->pattern, '*');
}

static bool sort_settings(const AttributeSettings *settings, Sorted *sorted) {
    sorted->has_matched = NEW_ARRAY(&sorted->arena, bool, settings->all.count);
    for (int i = 0; i < settings->all.count && !sorted->arena.failed; i++) {
        const AttributeSetting *setting = &settings->all.items[i];
        if (names_one_element(setting))
            map_put(&sorted->by_name, &sorted->arena, setting->pattern, i);
        else
            (void)LIST_PUSH(&sorted->arena, &sorted->others, i);
    }
    return !sorted->arena.failed;
}

static int winner(const AttributeSettings *settings, Sorted *sorted, const char *name) {
    int last = map_get(&sorted->by_name, name);
    if (last != NONE)
        sorted->has_matched[last] = true;
    for (int k = 0; k < sorted->others.count; k++) {
        int i = sorted->others.items[k];
        const char *pattern = settings->all.items[i].pattern;
        if (!pattern || pattern_matches(pattern, name)) {
            sorted->has_matched[i] = true;
            last = i > last ? i : last;
        }
    }
    return last;
}

static void record_matches(const AttributeSettings *settings, const Sorted *sorted) {
    for (int i = 0; i < settings->all.count; i++) {
        const AttributeSetting *setting = &settings->all.items[i];
        int latest = names_one_element(setting) ? map_get(&sorted->by_name, setting->pattern) : i;
        if (setting->target)
            setting->target->has_matched |= sorted->has_matched[latest];
    }
}

static void choose(Assembler *assembler, const QuantityBuilder *builder,
                   AttributeSettings *settings) {
    Sorted sorted = {0};
    int *chosen = NEW_ARRAY(assembler->arena, int, element_count(builder));
    if (chosen && sort_settings(settings, &sorted)) {
        for (int element = 0; element < element_count(builder); element++)
            chosen[element] =
                winner(settings, &sorted, assembler_name(assembler, builder, element));
        record_matches(settings, &sorted);
        settings->chosen = chosen;
    }
    assembler->arena->failed |= sorted.arena.failed;
    arena_free(&sorted.arena);
}

AttributeSetting *setting_for(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                              int element) {
    AttributeSettings *settings = &builder->settings[attribute];
    if (settings->has_patterns && !settings->chosen)
        choose(assembler, builder, settings);
    int index = settings->chosen ? settings->chosen[element] : settings->all.count - 1;
    return index == NONE ? NULL : &settings->all.items[index];
}

int setting_run_end(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                    int first) {
    if (!builder->settings[attribute].has_patterns)
        return element_count(builder);
    const AttributeSetting *setting = setting_for(assembler, builder, attribute, first);
    int end = first + 1;
    while (end < element_count(builder) &&
           setting_for(assembler, builder, attribute, end) == setting)
        end++;
    return end;
}

static Term *resolve_setting(Assembler *assembler, const QuantityBuilder *builder,
                             const AttributeSetting *setting) {
    MemberKind kind = builder->quantity.kind;
    const Expr *expr = setting->expr;
    if (!expr)
        expr = expr_parse(setting->text, assembler->arena, assembler->log);
    NameContext context = setting->context;
    if (!setting->expr && builder->range != builder->scope->range)
        context.rows = builder->range;
    if (member_has_flow_keys(builder->quantity.member))
        return resolve_flow(assembler, builder);
    if (kind != MEMBER_PORT && kind != MEMBER_TABLE && kind != MEMBER_LOOKUP)
        return resolve_expr(assembler, expr, context);
    if (kind == MEMBER_PORT && expr->kind != EXPR_PATH && expr->kind != EXPR_INVALID) {
        if (assembler_error(assembler, expr->at,
                            "the port '%s' must be bound to a stock, not to '%s'",
                            builder->quantity.member->name.text, expr->text))
            log_help(assembler->log, "give the name of one stock; a number goes in a parameter");
        return NULL;
    }
    MemberKind target = kind == MEMBER_PORT ? MEMBER_STOCK : kind;
    return term_reference(assembler, resolve_target(assembler, expr, context, target));
}

Term *setting_term(Assembler *assembler, const QuantityBuilder *builder,
                   AttributeSetting *setting) {
    if (!setting->is_resolved) {
        int quiet = assembler->quiet;
        assembler->quiet = 0;
        setting->is_resolved = true;
        setting->term = resolve_setting(assembler, builder, setting);
        assembler->quiet = quiet;
    }
    return setting->term;
}

static void help_to_set(Assembler *assembler, const QuantityBuilder *builder) {
    const char *name = builder->quantity.member->name.text;
    MemberKind kind = builder->quantity.kind;
    if (kind == MEMBER_STOCK)
        log_help(assembler->log, "give '%s' an 'initial', or 'steady: true'", name);
    else if (builder->scope->part)
        log_help(assembler->log, "add '%s: ...' to the part, with %s", name,
                 kind == MEMBER_PORT && builder->range != builder->scope->range
                     ? "stocks for its rows, as in \"NAME[*]\""
                 : kind == MEMBER_PORT      ? "the name of a stock"
                 : kind == MEMBER_PARAMETER ? "its value"
                                            : "the name of one of your own");
    else if (kind == MEMBER_PARAMETER)
        log_help(assembler->log, "give it one in the file, or with --set %s=VALUE", name);
    else
        log_help(assembler->log, "this is a component and not a whole system: 'use' it in a part");
}

void setting_report_unset(Assembler *assembler, const QuantityBuilder *builder, int element) {
    const QuantityBuilder *part = builder->scope->part;
    const Member *member = builder->quantity.member;
    if (builder->may_be_misspelt)
        return;
    const char *lack = member->kind == MEMBER_PORT    ? "is not bound to a stock"
                       : member->kind == MEMBER_STOCK ? "has no initial value"
                                                      : "has no value";
    bool is_one = builder->settings[ATTRIBUTE_VALUE].has_patterns;
    if (assembler_error(assembler, (part ? part->quantity.member : member)->name.at,
                        "the %s '%s' %s", member_kind_name(member->kind),
                        assembler_name(assembler, builder, is_one ? element : NONE), lack))
        help_to_set(assembler, builder);
}
