// The unit of a term, and what its operations demand of their arguments.
#include "assemble/setting.h"
#include "assemble/units/checker.h"

#include <math.h>
#include <string.h>

// How many parameters, tables or ports are followed to find a value or a table.
enum { MAX_FOLLOWED = 100 };

static const Unit DIMENSIONLESS = {0};

// ---- What has a unit of its own

// One unknown for each address and text.
static Unit keyed_unknown(UnitChecker *checker, const void *address, const char *text,
                          const char *name) {
    Arena *arena = checker->units.arena;
    Text key = {0};
    text_printf(&key, "%p %s", address, text);
    int symbol = map_get(&checker->symbols, text_string(&key));
    if (symbol != NONE) {
        text_free(&key);
        return unit_of_symbol(symbol);
    }
    Unit unit = unit_new(&checker->units, (UnitSymbol){.kind = SYMBOL_UNKNOWN, .name = name});
    (void)map_put(&checker->symbols, arena, text_keep(&key, arena), unit.factors[0].symbol);
    return unit;
}

Unit units_declare(UnitChecker *checker, const QuantityBuilder *builder, const char *name) {
    Arena *arena = checker->units.arena;
    Unit unit = unit_new(&checker->units, (UnitSymbol){.kind = SYMBOL_UNKNOWN, .name = name});
    const void *key = arena_copy(arena, (const void *)&builder, 1, sizeof(void *));
    if (key && unit.count > 0)
        (void)map_put_bytes(&checker->symbols, arena, key, sizeof(void *), unit.factors[0].symbol);
    return unit;
}

Unit units_of(UnitChecker *checker, const QuantityBuilder *builder) {
    int symbol = map_get_bytes(&checker->symbols, (const void *)&builder, sizeof(void *));
    return symbol == NONE ? unit_unknown(&checker->units) : unit_of_symbol(symbol);
}

// The value that every row has been given, or NULL.
static const Term *common_value(const QuantityBuilder *builder) {
    const AttributeSettings *settings = &builder->settings[ATTRIBUTE_VALUE];
    return settings->all.count > 0 && !settings->has_patterns
               ? settings->all.items[settings->all.count - 1].term
               : NULL;
}

static Unit infer_column(UnitChecker *checker, const Reference *reference, const char *column) {
    const QuantityBuilder *table = reference->builder;
    for (int i = 0; i < MAX_FOLLOWED; i++) {
        const Term *replacement = common_value(table);
        if (!replacement || replacement->kind != TERM_REFERENCE)
            break;
        table = replacement->reference->builder;
    }
    return keyed_unknown(checker, table, column, column);
}

static double constant(const Term *term, int *followable) {
    if (term->kind == TERM_REFERENCE && (*followable)-- > 0) {
        const QuantityBuilder *builder = term->reference->builder;
        const Term *value = builder->quantity.is_set_by_event ? NULL : common_value(builder);
        return value && builder->quantity.kind == MEMBER_PARAMETER ? constant(value, followable)
                                                                   : NAN;
    }
    if (term->kind != TERM_OP)
        return term->kind == TERM_NUMBER && !term->is_time ? term->number : NAN;
    double args[OP_MAX_ARITY] = {0};
    for (int i = 0; i < op_arity(term->op); i++)
        if (isnan(args[i] = constant(term->args[i], followable)))
            return NAN;
    return op_apply(term->op, args[0], args[1], args[2]);
}

double units_constant(const Term *term, bool follows_parameters) {
    int followable = follows_parameters ? MAX_FOLLOWED : 0;
    return constant(term, &followable);
}

static bool is_number(const Term *term) {
    return !isnan(units_constant(term, false));
}

// ---- Demands

static const char *describe(UnitChecker *checker, const Unit *unit) {
    const char *text = unit_text(&checker->units, unit);
    const char *phrase = arena_printf(checker->units.arena, "in %s", text);
    return strcmp(text, "1") == 0 || !phrase ? "dimensionless" : phrase;
}

bool units_require(UnitChecker *checker, const Term *term, const Unit *wanted, const char *what) {
    if (!term)
        return true;
    Unit found = units_infer(checker, term);
    if (unit_unify(&checker->units, &found, wanted))
        return true;
    log_error(checker->assembler->log, term->at, "%s '%s' is %s, but must be %s", what,
              checker->owner, describe(checker, &found), describe(checker, wanted));
    units_help_convert(checker, &found, wanted);
    return false;
}

static void require_dimensionless(UnitChecker *checker, const Term *term, const char *what) {
    if (!units_require(checker, term, &DIMENSIONLESS, what ? what : ""))
        log_help(checker->assembler->log, "divide it by a parameter that has its unit");
}

// After a mismatch the result is unknown, so that it causes no second one.
static Unit match(UnitChecker *checker, const Term *operation, const Unit *a, const Unit *b) {
    if (unit_unify(&checker->units, a, b))
        return *a;
    log_error(checker->assembler->log, operation->at,
              "the two sides of '%s' in '%s' differ: one is %s, and the other %s",
              op_name(operation->op), checker->owner, describe(checker, a), describe(checker, b));
    units_help_convert(checker, a, b);
    return unit_unknown(&checker->units);
}

static Unit infer_alike(UnitChecker *checker, const Term *term, int first) {
    Unit a = units_infer(checker, term->args[first]),
         b = units_infer(checker, term->args[first + 1]);
    return match(checker, term, &a, &b);
}

// ---- Products

static bool is_op(const Term *term, Op op) {
    return term->kind == TERM_OP && term->op == op;
}

static bool is_quotient(const Term *term) {
    return is_op(term, OP_DIVIDE) || is_op(term, OP_RATIO);
}

static bool is_choice_of_numbers(const Term *term) {
    return is_op(term, OP_IF)
               ? is_choice_of_numbers(term->args[1]) && is_choice_of_numbers(term->args[2])
               : is_number(term);
}

static void add_number(Coefficient *coefficient, double number) {
    if (coefficient->count < COEFFICIENT_MAX_NUMBERS)
        coefficient->numbers[coefficient->count++] = fabs(number);
    else
        coefficient->numbers[coefficient->count - 1] *= fabs(number);
}

static Unit add_coefficient(UnitChecker *checker, Coefficient coefficient) {
    Unit unit = unit_unknown(&checker->units);
    coefficient.symbol = unit.factors[0].symbol;
    coefficient.owner = checker->owner;
    (void)LIST_PUSH(checker->units.arena, &checker->coefficients, coefficient);
    return unit;
}

static void gather_factors(UnitChecker *checker, const Term *term, double exponent, Unit *product,
                           Coefficient *coefficient) {
    if (is_op(term, OP_MULTIPLY) || is_quotient(term)) {
        gather_factors(checker, term->args[0], exponent, product, coefficient);
        gather_factors(checker, term->args[1], is_quotient(term) ? -exponent : exponent, product,
                       coefficient);
        return;
    }
    Unit unit = units_infer(checker, term);
    if (is_choice_of_numbers(term))
        add_number(coefficient, is_number(term) ? pow(units_constant(term, false), exponent) : 1);
    else
        *product = unit_multiply(&checker->units, product, &unit, exponent);
}

static Unit infer_product(UnitChecker *checker, const Term *term) {
    Unit product = {0};
    Coefficient coefficient = {.at = term->at};
    gather_factors(checker, term, 1, &product, &coefficient);
    Unit numbers = coefficient.count > 0 ? add_coefficient(checker, coefficient) : DIMENSIONLESS;
    return unit_multiply(&checker->units, &product, &numbers, 1);
}

static bool is_ratio(const Term *term) {
    if (is_quotient(term))
        return !is_number(term->args[1]) || is_ratio(term->args[0]);
    if (is_op(term, OP_MULTIPLY))
        return is_ratio(term->args[0]) || is_ratio(term->args[1]);
    return (is_op(term, OP_POWER) || is_op(term, OP_NEGATE)) && is_ratio(term->args[0]);
}

// With an exponent that varies, a ratio must be dimensionless, and anything else has no one unit.
static Unit infer_power(UnitChecker *checker, const Term *term) {
    const Term *base = term->args[0];
    require_dimensionless(checker, term->args[1], "an exponent in");
    double exponent = units_constant(term->args[1], true);
    if (is_number(base) || (!isfinite(exponent) && is_ratio(base))) {
        require_dimensionless(checker, base, "the base of a varying exponent in");
        return DIMENSIONLESS;
    }
    Unit unit = units_infer(checker, base);
    unit = unit_power(&checker->units, &unit, isfinite(exponent) ? exponent : 1);
    return isfinite(exponent) || unit.count == 0 ? unit : unit_unknown(&checker->units);
}

// ---- Sums

typedef struct {
    bool has_number, has_one, has_ratio;
} Addends;

static Unit gather_addends(UnitChecker *checker, const Term *term, Addends *addends) {
    if ((is_op(term, OP_ADD) || is_op(term, OP_SUBTRACT)) && !is_number(term)) {
        Unit a = gather_addends(checker, term->args[0], addends);
        Unit b = gather_addends(checker, term->args[1], addends);
        return match(checker, term, &a, &b);
    }
    double size = fabs(units_constant(term, false));
    addends->has_number |= size > 0;
    addends->has_one |= size == 1;
    addends->has_ratio |= isnan(size) && is_ratio(term);
    return units_infer(checker, term);
}

static Unit infer_sum(UnitChecker *checker, const Term *term) {
    Addends addends = {0};
    Unit sum = gather_addends(checker, term, &addends);
    if (addends.has_number && addends.has_ratio) {
        if (unit_unify(&checker->units, &sum, &DIMENSIONLESS))
            return sum;
        Log *log = checker->assembler->log;
        log_error(log, term->at,
                  "a number is added to a ratio in '%s', which is %s but must be dimensionless",
                  checker->owner, describe(checker, &sum));
        if (!units_help_convert(checker, &sum, &DIMENSIONLESS))
            log_help(log, "if the number has that unit, make it a parameter");
        return unit_unknown(&checker->units);
    }
    if (addends.has_one && unit_has(&checker->units, &sum, SYMBOL_UNKNOWN)) {
        Unit one =
            add_coefficient(checker, (Coefficient){.numbers = {1}, .count = 1, .at = term->at});
        (void)unit_unify(&checker->units, &one, &sum);
    }
    return sum;
}

// ---- The rest

static Unit infer_operation(UnitChecker *checker, const Term *term) {
    switch (term->op) {
    case OP_ADD:
    case OP_SUBTRACT: return infer_sum(checker, term);
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_RATIO: return infer_product(checker, term);
    case OP_POWER: return infer_power(checker, term);
    case OP_MIN:
    case OP_MAX:
    case OP_MOD: return infer_alike(checker, term, 0);
    case OP_IF: units_infer(checker, term->args[0]); return infer_alike(checker, term, 1);
    case OP_NEGATE:
    case OP_ABS:
    case OP_FLOOR:
    case OP_CEIL:
    case OP_ROUND: return units_infer(checker, term->args[0]);
    case OP_SQRT: {
        Unit square = units_infer(checker, term->args[0]);
        return unit_power(&checker->units, &square, 0.5);
    }
    case OP_AND:
    case OP_OR: units_infer(checker, term->args[1]); // fall through
    case OP_NOT: units_infer(checker, term->args[0]); return DIMENSIONLESS;
    default: break;
    }
    if (op_is_comparison(term->op))
        infer_alike(checker, term, 0);
    else
        require_dimensionless(
            checker, term->args[0],
            arena_printf(checker->units.arena, "the argument of '%s' in", op_name(term->op)));
    return DIMENSIONLESS;
}

static Unit infer_lookup(UnitChecker *checker, const Term *term) {
    const void *lookup = checker->assembler->system->lookups.items[term->index];
    Unit argument = keyed_unknown(checker, lookup, "x", NULL);
    if (!units_require(checker, term->args[0], &argument, "the argument of a lookup in"))
        log_help(checker->assembler->log, "each use of a lookup must give it the same unit");
    return keyed_unknown(checker, lookup, "y", NULL);
}

void units_check_filters(UnitChecker *checker, const Range *inner, const Range *outer) {
    for (; inner != outer; inner = inner->parent)
        if (inner->filter)
            units_infer(checker, inner->filter);
}

Unit units_infer(UnitChecker *checker, const Term *term) {
    if (is_number(term) || checker->units.arena->failed)
        return unit_unknown(&checker->units);
    switch (term->kind) {
    case TERM_NUMBER: // a date, or a length of time
    case TERM_TIME:
    case TERM_DT:
    case TERM_START: return checker->time;
    case TERM_INITIALIZING: return DIMENSIONLESS;
    case TERM_REFERENCE: return units_of(checker, term->reference->builder);
    case TERM_CELL: return infer_column(checker, term->range->table->reference, term->text);
    case TERM_TABLE_CELL:
        return infer_column(checker, term->reference, term->text ? term->text : "value");
    case TERM_OP: return infer_operation(checker, term);
    case TERM_LOOKUP: return infer_lookup(checker, term);
    case TERM_DELAY:
        units_require(checker, term->args[1], &checker->time, "the lag of a delay in");
        return units_infer(checker, term->args[0]);
    case TERM_AGGREGATE:
        units_check_filters(checker, term->range, term->outer);
        return units_infer(checker, term->args[0]);
    case TERM_CONSTANT:
    case TERM_POSITIVE: return units_infer(checker, term->args[0]);
    default: return unit_unknown(&checker->units);
    }
}
