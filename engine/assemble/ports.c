// Binds each port to its stock, and checks that what moves between stocks is the same thing.
#include "assemble/lower/lower.h"
#include "assemble/setting.h"

#include <string.h>

static Column bind_run(Assembler *assembler, Family *port, int first, int end) {
    Setting *setting = setting_for(assembler, port, ATTRIBUTE_VALUE, first);
    if (!setting) {
        report_unset(assembler, port, first);
        return column_same(NONE);
    }
    Span span = {assembler, port, port->range, first, end - first, NULL};
    return lower_column(span, setting_term(assembler, port, setting));
}

static Column find_stocks(Assembler *assembler, Family *port) {
    int count = family_count(port);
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

bool bind_port(Assembler *assembler, Family *port) {
    Location at = (port->scope->part ? port->scope->part : port)->quantity.member->name.at;
    if (port->progress == UNDER_WAY)
        assembler_error(assembler, at, "the port '%s' is bound in a circle, and reaches no stock",
                        family_name(assembler, port, NONE));
    if (port->progress == PENDING && assembler_enter(assembler, at)) {
        port->progress = UNDER_WAY;
        port->quantity.slots = find_stocks(assembler, port);
        port->progress =
            column_is_none(port->quantity.slots) && family_count(port) ? FAILED : READY;
        assembler_leave(assembler);
    }
    return port->progress == READY;
}

// The part whose bindings brought the two stocks together: the outermost that does not hold both.
static const Family *culprit(const Family *family, const Family *from, const Family *to) {
    for (const Family *part; (part = family->scope->part) != NULL; family = part) {
        bool holds_from = false, holds_to = false;
        for (const Family *outer = from; outer; outer = outer->scope->part)
            holds_from |= outer == part;
        for (const Family *outer = to; outer; outer = outer->scope->part)
            holds_to |= outer == part;
        if (holds_from && holds_to)
            break;
    }
    return family;
}

static const Family *stock_family(const Assembler *assembler, int stock) {
    const Family *found = NULL;
    for (int i = 0; i < assembler->families.count; i++) {
        const Family *family = assembler->families.items[i];
        if (family->quantity.kind == MEMBER_STOCK && !family->is_broken &&
            family_count(family) > 0 && family->quantity.slots.first <= stock)
            found = family;
    }
    return found;
}

static void report_units(Assembler *assembler, const Family *family, int element,
                         const int ends[2]) {
    const Family *stocks[] = {stock_family(assembler, ends[0]), stock_family(assembler, ends[1])};
    if (!stocks[0] || !stocks[1])
        return;
    Text sides[2] = {0};
    for (int i = 0; i < 2; i++)
        text_printf(&sides[i], "'%s' (unit %s)",
                    family_name(assembler, stocks[i], ends[i] - stocks[i]->quantity.slots.first),
                    assembler->system->units[ends[i]]);
    if (assembler_error(assembler, culprit(family, stocks[0], stocks[1])->quantity.member->name.at,
                        "'%s' moves from %s to %s, but their units differ",
                        family_name(assembler, family, element), text_string(&sides[0]),
                        text_string(&sides[1])))
        log_help(assembler->log,
                 "to turn one thing into another, use a sink and a source, as predation does");
    text_free(&sides[0]);
    text_free(&sides[1]);
}

void check_units(Assembler *assembler, const Family *family, Column from, Column to) {
    if (column_is_none(from) || column_is_none(to) || log_is_full(assembler->log))
        return;
    const char *const *units = assembler->system->units;
    for (int element = 0; element < family_count(family); element++) {
        const int ends[] = {column_at(from, element), column_at(to, element)};
        const char *a = units[ends[0]], *b = units[ends[1]];
        if (a && b && a != b && strcmp(a, b) != 0) {
            report_units(assembler, family, element, ends);
            return;
        }
    }
}
