// Writes the rules for stocks, parameters, variables and flows.
#include "assemble/lookup/lookups.h"
#include "assemble/lower/lower.h"
#include "assemble/setting.h"

#include <math.h>

// What the system says of each stock, while it is filled in.
typedef struct {
    unsigned char *negative;
    const char **units;
    int *steady;
} StockAttributes;

static Span setting_span(Assembler *assembler, QuantityBuilder *builder, Attribute attribute,
                         int first) {
    int end = setting_run_end(assembler, builder, attribute, first);
    return (Span){assembler, builder, builder->range, first, end - first, NULL};
}

static void describe_stock(Assembler *assembler, QuantityBuilder *builder, StockAttributes stocks) {
    const Member *member = builder->quantity.member;
    for (int element = 0; element < element_count(builder); element++) {
        int stock = column_at(builder->quantity.slots, element);
        const AttributeSetting *unit = setting_for(assembler, builder, ATTRIBUTE_UNIT, element);
        const AttributeSetting *word = setting_for(assembler, builder, ATTRIBUTE_NEGATIVE, element);
        Negative negative = member->negative;
        if (word && !negative_parse(word->text, &negative, assembler->log))
            return;
        stocks.units[stock] = unit ? unit->text.text : member->unit;
        stocks.negative[stock] = (unsigned char)negative;
    }
}

static void mark_steady(Assembler *assembler, QuantityBuilder *builder, StockAttributes stocks) {
    for (int first = 0; first < element_count(builder);) {
        Span span = setting_span(assembler, builder, ATTRIBUTE_STEADY, first);
        AttributeSetting *setting = setting_for(assembler, builder, ATTRIBUTE_STEADY, first);
        Column flags = column_same(NONE);
        if (setting) {
            Term *term = setting_term(assembler, builder, setting);
            flags = lower_column(span, term);
            if (column_is_none(flags))
                flags = column_same(assembler->system->missing_slot);
            else
                lower_require_constant(span, flags, term->at, "'steady'");
        }
        for (int row = 0; row < span.count; row++)
            stocks.steady[column_at(builder->quantity.slots, first + row)] = column_at(flags, row);
        first += span.count;
    }
}

// A steady stock without `initial` has the guess 1. If it turns out not to be steady, it has NaN.
static bool default_guess(Span span, Rule *rule) {
    const int *steady =
        span.assembler->system->steady + column_at(span.builder->quantity.slots, span.first);
    for (int row = 0; row < span.count; row++)
        if (steady[row] == NONE)
            return false;
    FormulaBuilder formula = {.arena = span.assembler->arena};
    int is_steady = formula_operand(&formula, NODE_OPERAND, (Column){.slots = steady});
    int one = formula_number(&formula, 1);
    formula_op(&formula, OP_IF, is_steady, one, formula_number(&formula, NAN));
    *rule = lower_formula_rule(span, &formula, span.builder->quantity.member->name.at);
    return true;
}

static bool value_rule(Span span, Rule *rule) {
    QuantityBuilder *builder = span.builder;
    AttributeSetting *setting = setting_for(span.assembler, builder, ATTRIBUTE_VALUE, span.first);
    if (setting) {
        bool is_lowered = lower_rule(span, setting_term(span.assembler, builder, setting), rule);
        rule->at = setting->expr ? setting->expr->at : setting->text.at;
        return is_lowered;
    }
    if (builder->quantity.kind == MEMBER_STOCK && default_guess(span, rule))
        return true;
    setting_report_unset(span.assembler, builder, span.first);
    return false;
}

static void define_values(Assembler *assembler, QuantityBuilder *builder, Column from, Column to) {
    Column slots = builder->quantity.slots;
    for (int first = 0; first < element_count(builder) && !log_is_full(assembler->log);) {
        Span span = setting_span(assembler, builder, ATTRIBUTE_VALUE, first);
        first += span.count;
        Rule rule;
        if (!value_rule(span, &rule))
            continue;
        rule.first = column_at(slots, span.first);
        rule.count = column_is_uniform(slots) ? 1 : span.count;
        rule.element = span.first;
        rule.from = column_from(from, span.first);
        rule.to = column_from(to, span.first);
        lower_add_rule(assembler, rule);
    }
}

static void define_flow(Assembler *assembler, QuantityBuilder *builder) {
    Column from = lower_stock(assembler, builder, builder->quantity.member->from);
    Column to = builder->to ? lower_column(whole_span(assembler, builder), builder->to)
                            : lower_stock(assembler, builder, builder->quantity.member->to);
    ports_check_units(assembler, builder, from, to);
    define_values(assembler, builder, from, to);
}

static void define_bounds(Assembler *assembler, QuantityBuilder *builder) {
    const Member *member = builder->quantity.member;
    Bounds bounds = {&builder->quantity, lower_expression(assembler, builder, member->min),
                     lower_expression(assembler, builder, member->max)};
    if (!column_is_none(bounds.min) || !column_is_none(bounds.max))
        (void)LIST_PUSH(assembler->arena, &assembler->system->bounds, bounds);
}

// A mistake counts even in a value that is overridden, or that no instance uses.
static void resolve_all_settings(Assembler *assembler, QuantityBuilder *builder) {
    for (int attribute = ATTRIBUTE_VALUE; attribute <= ATTRIBUTE_STEADY; attribute++) {
        AttributeSettings *settings = &builder->settings[attribute];
        for (int i = 0; i < settings->all.count; i++)
            if (!settings->all.items[i].pattern)
                setting_term(assembler, builder, &settings->all.items[i]);
    }
}

static void define(Assembler *assembler, QuantityBuilder *builder, StockAttributes stocks) {
    MemberKind kind = builder->quantity.kind;
    resolve_all_settings(assembler, builder);
    if (builder->branches)
        lower_split_flow(assembler, builder);
    if (builder->branches || builder->quantity.whole)
        return;
    if (kind == MEMBER_FUNCTION)
        resolve_check_function(assembler, builder);
    if (kind == MEMBER_PORT)
        ports_bind(assembler, builder);
    if (kind == MEMBER_LOOKUP)
        lookups_resolve(assembler, builder);
    if (kind == MEMBER_FLOW)
        define_flow(assembler, builder);
    if (kind == MEMBER_STOCK)
        mark_steady(assembler, builder, stocks);
    if (kind == MEMBER_PARAMETER)
        define_bounds(assembler, builder);
    if (kind == MEMBER_STOCK || kind == MEMBER_PARAMETER || kind == MEMBER_VARIABLE)
        define_values(assembler, builder, column_same(NONE), column_same(NONE));
}

void lower_quantities(Assembler *assembler) {
    System *system = assembler->system;
    StockAttributes stocks = {NEW_ARRAY(assembler->arena, unsigned char, system->stock_count),
                              NEW_ARRAY(assembler->arena, const char *, system->stock_count),
                              NEW_ARRAY(assembler->arena, int, system->stock_count)};
    system->negative = stocks.negative;
    system->units = stocks.units;
    system->steady = stocks.steady;
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++) {
        QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.kind == MEMBER_STOCK && !builder->is_broken)
            describe_stock(assembler, builder, stocks);
    }
    for (int i = 0; i < assembler->builders.count && !assembler_gave_up(assembler); i++)
        if (!assembler->builders.items[i]->is_broken &&
            !assembler->builders.items[i]->quantity.member->random)
            define(assembler, assembler->builders.items[i], stocks);
}
