// Units that differ only in size, and the numbers that may stand between them.
#include "assemble/units/checker.h"

#include <math.h>

// In its logarithm. It lets a year be 360 days or 52 weeks, and a month 30 days.
static const double FACTOR_SLACK = 0.02;

enum { FACTOR_DIGITS = 8, HIGHEST_POWER = 3 };

static bool is_near(double number, double factor) {
    return fabs(log(number / factor)) < FACTOR_SLACK;
}

// `factor` turns a value in one unit into a value in the other.
static void help_with_factor(Log *log, double factor) {
    log_help(log, "nothing is converted: %s by %s", factor >= 1 ? "multiply" : "divide",
             number_text_digits(factor >= 1 ? factor : 1 / factor, FACTOR_DIGITS).text);
}

bool units_help_convert(UnitChecker *checker, const Unit *found, const Unit *wanted) {
    UnitSystem *units = &checker->units;
    Unit quotient = unit_multiply(units, found, wanted, -1);
    if (unit_conversion(units, &quotient).count != quotient.count)
        return false;
    double factor = unit_size(units, &quotient);
    bool is_larger = factor >= 1;
    log_help(checker->assembler->log, "nothing is converted: what is in %s, times %s, is in %s",
             unit_text(units, is_larger ? found : wanted),
             number_text_digits(is_larger ? factor : 1 / factor, FACTOR_DIGITS).text,
             unit_text(units, is_larger ? wanted : found));
    return true;
}

// True if some of the numbers multiply to the factor. A product with 0 is right in any unit.
static bool supplies(const Coefficient *coefficient, double factor) {
    for (unsigned chosen = 0; chosen < 1U << coefficient->count; chosen++) {
        double product = 1;
        for (int i = 0; i < coefficient->count; i++)
            product *= chosen >> i & 1 ? coefficient->numbers[i] : 1;
        if (product == 0 || is_near(product, factor))
            return true;
    }
    return false;
}

typedef LIST(UnitScale) UnitScales;

static bool may_convert(const Coefficient *coefficient, const UnitScales *scales) {
    for (int i = 0; i < scales->count; i++) {
        for (int k = 0; k < scales->count; k++) {
            UnitScale a = scales->items[i], b = scales->items[k];
            double step = pow(a.size, 1.0 / a.power) / pow(b.size, 1.0 / b.power);
            for (int power = 1; i != k && a.measure == b.measure && power <= HIGHEST_POWER; power++)
                if (supplies(coefficient, pow(step, power)))
                    return true;
        }
    }
    return false;
}

static bool settle(UnitChecker *checker, const Coefficient *coefficient) {
    UnitSystem *units = &checker->units;
    Unit unit = unit_of_symbol(coefficient->symbol);
    if (unit_unify(units, &unit, &(Unit){0}))
        return true;
    Unit conversion = unit_conversion(units, &unit);
    double factor = 1 / unit_size(units, &conversion);
    if (supplies(coefficient, factor))
        return true;
    Log *log = checker->assembler->log;
    log_error(log, coefficient->at, "'%s' mixes units: it lacks a factor in %s", coefficient->owner,
              unit_text(units, &conversion));
    help_with_factor(log, factor);
    log_help(log, "if a number here includes that, make it a parameter with the unit %s",
             unit_text(units, &unit));
    return false;
}

// Those that look like conversions come last, so that what is left over falls to them.
void units_settle_coefficients(UnitChecker *checker) {
    UnitSystem *units = &checker->units;
    UnitScales scales = {0};
    for (int i = 0; i < units->symbols.count; i++)
        if (units->symbols.items[i].scale.measure != MEASURE_OTHER)
            (void)LIST_PUSH(units->arena, &scales, units->symbols.items[i].scale);
    const char *failed = NULL; // one mismatch may reach several numbers of a declaration
    for (int is_late = 0; is_late <= 1; is_late++) {
        for (int i = 0; i < checker->coefficients.count; i++) {
            const Coefficient *coefficient = &checker->coefficients.items[i];
            if (coefficient->owner != failed && may_convert(coefficient, &scales) == is_late &&
                !settle(checker, coefficient))
                failed = coefficient->owner;
        }
    }
}

void units_warn_of_conversion(UnitChecker *checker, const QuantityBuilder *builder,
                              const Term *value) {
    UnitSystem *units = &checker->units;
    Unit unit = units_of(checker, builder), conversion = unit_conversion(units, &unit);
    Coefficient own = {.numbers = {fabs(units_constant(value, false))}, .count = 1};
    double factor = 1 / unit_size(units, &conversion);
    if (isnan(own.numbers[0]) || supplies(&own, factor))
        return;
    Log *log = checker->assembler->log;
    log_warning(log, value->at, "'%s' must include a factor in %s for the units to agree",
                checker->owner, unit_text(units, &conversion));
    help_with_factor(log, factor);
    log_help(log, "if it does, give it the unit %s", unit_text(units, &unit));
}
