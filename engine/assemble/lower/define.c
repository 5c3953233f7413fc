// Writes the rules for stocks, parameters, variables and flows.
#include "assemble/lower/lower.h"
#include "assemble/setting.h"

#include <math.h>

// What the system says of each stock, while it is filled in.
typedef struct {
    unsigned char *negative;
    const char **units;
    int *steady;
} Traits;

static Span setting_span(Assembler *assembler, Family *family, Attribute attribute, int first) {
    int end = setting_run_end(assembler, family, attribute, first);
    return (Span){assembler, family, family->range, first, end - first, NULL};
}

static void describe_stock(Assembler *assembler, Family *family, Traits traits) {
    const Member *member = family->quantity.member;
    for (int element = 0; element < family_count(family); element++) {
        int stock = column_at(family->quantity.slots, element);
        const Setting *unit = setting_for(assembler, family, ATTRIBUTE_UNIT, element);
        const Setting *word = setting_for(assembler, family, ATTRIBUTE_NEGATIVE, element);
        Negative negative = member->negative;
        if (word && !negative_parse(word->text, &negative, assembler->log))
            return;
        traits.units[stock] = unit ? unit->text.text : member->unit;
        traits.negative[stock] = (unsigned char)negative;
    }
}

static void mark_steady(Assembler *assembler, Family *family, Traits traits) {
    for (int first = 0; first < family_count(family);) {
        Span span = setting_span(assembler, family, ATTRIBUTE_STEADY, first);
        Setting *setting = setting_for(assembler, family, ATTRIBUTE_STEADY, first);
        Column flags = column_same(NONE);
        if (setting) {
            Term *term = setting_term(assembler, family, setting);
            flags = lower_column(span, term);
            if (column_is_none(flags))
                flags = column_same(assembler->system->missing_slot);
            else
                require_constant(span, flags, term->at, "'steady'");
        }
        for (int row = 0; row < span.count; row++)
            traits.steady[column_at(family->quantity.slots, first + row)] = column_at(flags, row);
        first += span.count;
    }
}

// A steady stock without `initial` has the guess 1. If it turns out not to be steady, it has NaN.
static bool default_guess(Span span, Rule *rule) {
    const int *steady =
        span.assembler->system->steady + column_at(span.family->quantity.slots, span.first);
    for (int row = 0; row < span.count; row++)
        if (steady[row] == NONE)
            return false;
    Draft draft = {.arena = span.assembler->arena};
    int is_steady = draft_operand(&draft, NODE_OPERAND, (Column){.slots = steady});
    int one = draft_number(&draft, 1);
    draft_op(&draft, OP_IF, is_steady, one, draft_number(&draft, NAN));
    *rule = formula_rule(span, &draft, span.family->quantity.member->name.at);
    return true;
}

static bool value_rule(Span span, Rule *rule) {
    Family *family = span.family;
    Setting *setting = setting_for(span.assembler, family, ATTRIBUTE_VALUE, span.first);
    if (setting) {
        bool is_lowered = lower_rule(span, setting_term(span.assembler, family, setting), rule);
        rule->at = setting->expr ? setting->expr->at : setting->text.at;
        return is_lowered;
    }
    if (family->quantity.kind == MEMBER_STOCK && default_guess(span, rule))
        return true;
    report_unset(span.assembler, family, span.first);
    return false;
}

static void define_values(Assembler *assembler, Family *family, Column from, Column to) {
    Column slots = family->quantity.slots;
    for (int first = 0; first < family_count(family) && !log_is_full(assembler->log);) {
        Span span = setting_span(assembler, family, ATTRIBUTE_VALUE, first);
        first += span.count;
        Rule rule;
        if (!value_rule(span, &rule))
            continue;
        rule.first = column_at(slots, span.first);
        rule.count = column_is_uniform(slots) ? 1 : span.count;
        rule.element = span.first;
        rule.from = column_from(from, span.first);
        rule.to = column_from(to, span.first);
        add_rule(assembler, rule);
    }
}

static void define_flow(Assembler *assembler, Family *family) {
    Column from = lower_stock(assembler, family, family->quantity.member->from);
    Column to = lower_stock(assembler, family, family->quantity.member->to);
    check_units(assembler, family, from, to);
    define_values(assembler, family, from, to);
}

static void define_bounds(Assembler *assembler, Family *family) {
    const Member *member = family->quantity.member;
    Bounds bounds = {&family->quantity, lower_constant(assembler, family, member->min, "'min'"),
                     lower_constant(assembler, family, member->max, "'max'")};
    if (!column_is_none(bounds.min) || !column_is_none(bounds.max))
        (void)LIST_PUSH(assembler->arena, &assembler->system->bounds, bounds);
}

// A mistake counts even in a value that is overridden, or that no instance uses.
static void resolve_all_settings(Assembler *assembler, Family *family) {
    for (int attribute = ATTRIBUTE_VALUE; attribute <= ATTRIBUTE_STEADY; attribute++) {
        Settings *settings = &family->settings[attribute];
        for (int i = 0; i < settings->all.count; i++)
            if (!settings->all.items[i].pattern)
                setting_term(assembler, family, &settings->all.items[i]);
    }
}

static void define(Assembler *assembler, Family *family, Traits traits) {
    MemberKind kind = family->quantity.kind;
    resolve_all_settings(assembler, family);
    if (kind == MEMBER_PORT)
        bind_port(assembler, family);
    if (kind == MEMBER_LOOKUP)
        resolve_lookup(assembler, family);
    if (kind == MEMBER_FLOW)
        define_flow(assembler, family);
    if (kind == MEMBER_STOCK)
        mark_steady(assembler, family, traits);
    if (kind == MEMBER_PARAMETER)
        define_bounds(assembler, family);
    if (kind == MEMBER_STOCK || kind == MEMBER_PARAMETER || kind == MEMBER_VARIABLE)
        define_values(assembler, family, column_same(NONE), column_same(NONE));
}

void define_quantities(Assembler *assembler) {
    System *system = assembler->system;
    Traits traits = {NEW_ARRAY(assembler->arena, unsigned char, system->stock_count),
                     NEW_ARRAY(assembler->arena, const char *, system->stock_count),
                     NEW_ARRAY(assembler->arena, int, system->stock_count)};
    system->negative = traits.negative;
    system->units = traits.units;
    system->steady = traits.steady;
    for (int i = 0; i < assembler->families.count && !assembler_gave_up(assembler); i++) {
        Family *family = assembler->families.items[i];
        if (family->quantity.kind == MEMBER_STOCK && !family->is_broken)
            describe_stock(assembler, family, traits);
    }
    for (int i = 0; i < assembler->families.count && !assembler_gave_up(assembler); i++)
        if (!assembler->families.items[i]->is_broken)
            define(assembler, assembler->families.items[i], traits);
}
