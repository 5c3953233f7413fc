#include "assemble/units/unit.h"

#include "base/number.h"

#include <math.h>

static const double EXPONENT_ROUNDING = 1e-9; // a smaller one is 0

enum { EXPONENT_DIGITS = 6 };

Unit unit_of_symbol(int symbol) {
    return (Unit){1, {{symbol, 1}}};
}

Unit unit_new(UnitSystem *units, UnitSymbol symbol) {
    return LIST_PUSH(units->arena, &units->symbols, symbol)
               ? unit_of_symbol(units->symbols.count - 1)
               : (Unit){0};
}

Unit unit_unknown(UnitSystem *units) {
    return unit_new(units, (UnitSymbol){.kind = SYMBOL_UNKNOWN});
}

// False if there is no room.
static bool add_factor(Unit *unit, int symbol, double exponent) {
    int place = 0;
    while (place < unit->count && unit->factors[place].symbol < symbol)
        place++;
    if (place == unit->count || unit->factors[place].symbol != symbol) {
        if (unit->count == UNIT_MAX_FACTORS)
            return false;
        for (int i = unit->count++; i > place; i--)
            unit->factors[i] = unit->factors[i - 1];
        unit->factors[place] = (UnitFactor){symbol, 0};
    }
    if (fabs(unit->factors[place].exponent += exponent) < EXPONENT_ROUNDING)
        for (unit->count--; place < unit->count; place++)
            unit->factors[place] = unit->factors[place + 1];
    return true;
}

// Multiplies by the factors, with each solved one replaced by its solution.
static bool add_replaced(const UnitSystem *units, Unit *unit, const UnitFactor *factors, int count,
                         double exponent) {
    bool fits = true;
    for (int i = 0; i < count; i++) {
        const UnitSymbol *symbol = &units->symbols.items[factors[i].symbol];
        double power = exponent * factors[i].exponent;
        if (symbol->kind != SYMBOL_SOLVED)
            fits &= add_factor(unit, factors[i].symbol, power);
        for (int k = 0; symbol->kind == SYMBOL_SOLVED && k < symbol->count; k++)
            fits &=
                add_factor(unit, symbol->factors[k].symbol, power * symbol->factors[k].exponent);
    }
    return fits;
}

static void solve(UnitSystem *units, int index, const Unit *solution) {
    UnitSymbol *symbol = &units->symbols.items[index];
    symbol->kind = SYMBOL_SOLVED;
    symbol->factors =
        arena_copy(units->arena, solution->factors, solution->count, sizeof(UnitFactor));
    symbol->count = symbol->factors ? solution->count : 0;
}

// True if its solution has an unknown that was solved afterwards.
static bool is_stale(const UnitSystem *units, int index) {
    const UnitSymbol *symbol = &units->symbols.items[index];
    for (int i = 0; i < symbol->count; i++)
        if (units->symbols.items[symbol->factors[i].symbol].kind == SYMBOL_SOLVED)
            return true;
    return false;
}

static void replace_within(UnitSystem *units, int index) {
    UnitSymbol *symbol = &units->symbols.items[index];
    Unit solution = {0};
    if (add_replaced(units, &solution, symbol->factors, symbol->count, 1)) {
        solve(units, index, &solution);
    } else {
        *symbol = (UnitSymbol){.kind = SYMBOL_UNKNOWN, .name = symbol->name};
        units->has_overflowed = true;
    }
}

// Brings a solution up to date, and those on the way, so that a chain is followed only once. A
// chain may be as long as the model, which is too deep for recursion.
static void refresh(UnitSystem *units, int index) {
    IntList *pending = &units->pending;
    pending->count = 0;
    if (is_stale(units, index))
        (void)LIST_PUSH(units->arena, pending, index);
    while (pending->count > 0 && !units->arena->failed) {
        const UnitSymbol *symbol = &units->symbols.items[pending->items[pending->count - 1]];
        int i = 0;
        while (i < symbol->count && !is_stale(units, symbol->factors[i].symbol))
            i++;
        if (i < symbol->count)
            (void)LIST_PUSH(units->arena, pending, symbol->factors[i].symbol);
        else
            replace_within(units, pending->items[--pending->count]);
    }
}

static bool add_unit(UnitSystem *units, Unit *product, const Unit *unit, double exponent) {
    for (int i = 0; i < unit->count; i++)
        refresh(units, unit->factors[i].symbol);
    return add_replaced(units, product, unit->factors, unit->count, exponent);
}

Unit unit_multiply(UnitSystem *units, const Unit *a, const Unit *b, double exponent) {
    Unit product = {0};
    if (add_unit(units, &product, a, 1) && add_unit(units, &product, b, exponent))
        return product;
    units->has_overflowed = true;
    return unit_unknown(units);
}

Unit unit_power(UnitSystem *units, const Unit *unit, double exponent) {
    return unit_multiply(units, &(Unit){0}, unit, exponent);
}

// The place of the last factor of that kind, or NONE.
static int find_last(const UnitSystem *units, const Unit *unit, SymbolKind kind) {
    int place = unit->count - 1;
    while (place != NONE && units->symbols.items[unit->factors[place].symbol].kind != kind)
        place--;
    return place;
}

bool unit_unify(UnitSystem *units, const Unit *a, const Unit *b) {
    Unit quotient = unit_multiply(units, a, b, -1);
    int place = find_last(units, &quotient, SYMBOL_UNKNOWN);
    if (place == NONE)
        return quotient.count == 0;
    UnitFactor pivot = quotient.factors[place];
    add_factor(&quotient, pivot.symbol, -pivot.exponent);
    Unit solution = unit_power(units, &quotient, -1 / pivot.exponent);
    solve(units, pivot.symbol, &solution);
    return true;
}

bool unit_has(UnitSystem *units, const Unit *unit, SymbolKind kind) {
    Unit current = unit_power(units, unit, 1);
    return find_last(units, &current, kind) != NONE;
}

// ---- For people

// Appends the factors whose exponents have this sign, and counts them.
static int append_side(const UnitSystem *units, const Unit *unit, double sign, Text *text) {
    int count = 0;
    for (const UnitFactor *factor = unit->factors; factor < unit->factors + unit->count; factor++) {
        const UnitSymbol *symbol = &units->symbols.items[factor->symbol];
        double exponent = sign * factor->exponent;
        if (exponent < 0)
            continue;
        text_append(text, count++ ? "*" : "");
        if (symbol->kind == SYMBOL_WORD || !symbol->name)
            text_append(text, symbol->name ? symbol->name : "?");
        else
            text_printf(text, "unit(%s)", symbol->name);
        if (fabs(exponent - 1) > EXPONENT_ROUNDING)
            text_printf(text, "^%s", number_text_digits(exponent, EXPONENT_DIGITS).text);
    }
    return count;
}

const char *unit_text(UnitSystem *units, const Unit *unit) {
    Unit current = unit_power(units, unit, 1);
    Text text = {0}, below = {0};
    if (append_side(units, &current, 1, &text) == 0)
        text_append(&text, "1");
    int count = append_side(units, &current, -1, &below);
    if (count > 0)
        text_printf(&text, count > 1 ? "/(%s)" : "/%s", text_string(&below));
    text.failed |= below.failed;
    text_free(&below);
    return text_keep(&text, units->arena);
}

Unit unit_conversion(UnitSystem *units, const Unit *unit) {
    Unit current = unit_power(units, unit, 1), conversion = {0};
    double net[MEASURE_COUNT] = {0};
    for (int i = 0; i < current.count; i++) {
        UnitScale scale = units->symbols.items[current.factors[i].symbol].scale;
        net[scale.measure] += scale.power * current.factors[i].exponent;
    }
    for (int i = 0; i < current.count; i++) {
        Measure measure = units->symbols.items[current.factors[i].symbol].scale.measure;
        if (measure != MEASURE_OTHER && fabs(net[measure]) < EXPONENT_ROUNDING)
            conversion.factors[conversion.count++] = current.factors[i];
    }
    return conversion;
}

double unit_size(const UnitSystem *units, const Unit *unit) {
    double size = 1;
    for (int i = 0; i < unit->count; i++)
        size *= pow(units->symbols.items[unit->factors[i].symbol].scale.size,
                    unit->factors[i].exponent);
    return size;
}
