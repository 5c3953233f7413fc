// Binds each port to its stock, and checks that what moves between stocks is the same thing.
#include "assemble/lower/lower.h"
#include "assemble/setting.h"
#include "assemble/units/unit.h"

#include <string.h>

static Column bind_run(Assembler *assembler, QuantityBuilder *port, int first, int end) {
    AttributeSetting *setting = setting_for(assembler, port, ATTRIBUTE_VALUE, first);
    if (!setting) {
        setting_report_unset(assembler, port, first);
        return column_same(NONE);
    }
    Span span = {assembler, port, port->range, first, end - first, NULL};
    return lower_column(span, setting_term(assembler, port, setting));
}

static Column find_stocks(Assembler *assembler, QuantityBuilder *port) {
    int count = element_count(port);
    if (count == 0 || setting_run_end(assembler, port, ATTRIBUTE_VALUE, 0) == count)
        return count ? bind_run(assembler, port, 0, count) : column_same(NONE);
    int *stocks = NEW_ARRAY(assembler->arena, int, count);
    for (int first = 0, end; stocks && first < count; first = end) {
        end = setting_run_end(assembler, port, ATTRIBUTE_VALUE, first);
        Column run = bind_run(assembler, port, first, end);
        if (column_is_none(run))
            return run;
        for (int element = first; element < end; element++)
            stocks[element] = column_at(run, element - first);
    }
    return stocks ? (Column){.slots = stocks} : column_same(NONE);
}

bool ports_bind(Assembler *assembler, QuantityBuilder *port) {
    Location at = (port->scope->part ? port->scope->part : port)->quantity.member->name.at;
    if (port->progress == UNDER_WAY)
        assembler_error(assembler, at, "the port '%s' is bound in a circle, and reaches no stock",
                        assembler_name(assembler, port, NONE));
    if (port->progress == PENDING && assembler_enter(assembler, at)) {
        port->progress = UNDER_WAY;
        port->quantity.slots = find_stocks(assembler, port);
        port->progress =
            column_is_none(port->quantity.slots) && element_count(port) ? FAILED : READY;
        assembler_leave(assembler);
    }
    return port->progress == READY;
}

// The part whose bindings brought the two stocks together: the outermost that does not hold both.
static const QuantityBuilder *binding_part(const QuantityBuilder *builder,
                                           const QuantityBuilder *from, const QuantityBuilder *to) {
    for (const QuantityBuilder *part; (part = builder->scope->part) != NULL; builder = part)
        if (quantity_is_within(&from->quantity, &part->quantity) &&
            quantity_is_within(&to->quantity, &part->quantity))
            break;
    return builder;
}

static const QuantityBuilder *stock_builder(const Assembler *assembler, int stock) {
    const QuantityBuilder *found = NULL;
    for (int i = 0; i < assembler->builders.count; i++) {
        const QuantityBuilder *builder = assembler->builders.items[i];
        if (builder->quantity.kind == MEMBER_STOCK && !builder->is_broken &&
            element_count(builder) > 0 && builder->quantity.slots.first <= stock)
            found = builder;
    }
    return found;
}

static void report_units(Assembler *assembler, const QuantityBuilder *builder, int element,
                         const int ends[2]) {
    const QuantityBuilder *stocks[] = {stock_builder(assembler, ends[0]),
                                       stock_builder(assembler, ends[1])};
    if (!stocks[0] || !stocks[1])
        return;
    Text sides[2] = {0};
    for (int i = 0; i < 2; i++)
        text_printf(&sides[i], "'%s' (unit %s)",
                    assembler_name(assembler, stocks[i], ends[i] - stocks[i]->quantity.slots.first),
                    assembler->system->units[ends[i]]);
    if (assembler_error(assembler,
                        binding_part(builder, stocks[0], stocks[1])->quantity.member->name.at,
                        "'%s' moves from %s to %s, but their units differ",
                        assembler_name(assembler, builder, element), text_string(&sides[0]),
                        text_string(&sides[1])))
        log_help(assembler->log,
                 "to turn one thing into another, use a sink and a source, as predation does");
    text_free(&sides[0]);
    text_free(&sides[1]);
}

static bool are_same_unit(const char *a, const char *b, Arena *arena) {
    if (a == b || strcmp(a, b) == 0)
        return true;
    Arena scratch = {0};
    UnitSystem units = {.arena = &scratch};
    Unit first, second;
    bool are_same = unit_parse(&units, a, &first) && unit_parse(&units, b, &second) &&
                    !units.has_overflowed && unit_unify(&units, &first, &second);
    arena_free_scratch(&scratch, arena);
    return are_same;
}

void ports_check_units(Assembler *assembler, const QuantityBuilder *builder, Column from,
                       Column to) {
    if (column_is_none(from) || column_is_none(to) || log_is_full(assembler->log))
        return;
    const char *const *units = assembler->system->units;
    const char *agreed[2] = {0}; // the latest pair, which most rows share
    for (int element = 0; element < element_count(builder); element++) {
        const int ends[] = {column_at(from, element), column_at(to, element)};
        const char *a = units[ends[0]], *b = units[ends[1]];
        if (!a || !b || (a == agreed[0] && b == agreed[1]))
            continue;
        if (!are_same_unit(a, b, assembler->arena)) {
            report_units(assembler, builder, element, ends);
            return;
        }
        agreed[0] = a;
        agreed[1] = b;
    }
}
