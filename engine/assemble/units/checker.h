// Checks and infers the units of a model: one for each declaration, whatever its rows.
//
// A number takes the unit that its place needs, so 0.1 * n can be a rate. There are two exceptions.
// One that is added to a ratio has no dimension. And one that multiplies cannot turn days into
// years, or grams into kilograms, unless it is the factor that does so.
#ifndef ASSEMBLE_UNITS_CHECKER_H
#define ASSEMBLE_UNITS_CHECKER_H

#include "assemble/term/range.h"
#include "assemble/units/unit.h"

enum { COEFFICIENT_MAX_NUMBERS = 8 };

// The numbers of one product, which share an unknown; or a 1 that is added to something.
typedef struct {
    int symbol;
    double numbers[COEFFICIENT_MAX_NUMBERS]; // a divisor as its reciprocal
    int count;
    Location at;
    const char *owner;
} Coefficient;

typedef struct {
    Assembler *assembler;
    UnitSystem units;
    Unit time;
    Map symbols; // of each quantity, lookup and column
    LIST(Coefficient) coefficients;
    const char *owner; // the name of what is being checked
} UnitChecker;

// ---- infer.c

Unit units_infer(UnitChecker *checker, const Term *term);
// Checks the filters of the loops from `inner` out to `outer`.
void units_check_filters(UnitChecker *checker, const Range *inner, const Range *outer);
// A new unknown each time for a stock whose rows differ in their units.
Unit units_of(UnitChecker *checker, const QuantityBuilder *builder);
// Gives the quantity an unknown of its own.
Unit units_declare(UnitChecker *checker, const QuantityBuilder *builder, const char *name);
// Logs an error unless `what`, as in "the rate of", can be in the wanted unit.
bool units_require(UnitChecker *checker, const Term *term, const Unit *wanted, const char *what);
// The value of a term that has only numbers, and with `follows_parameters` those too; or NaN.
double units_constant(const Term *term, bool follows_parameters);

// ---- conversion.c

// Adds to the latest message the factor between the two, if they differ only in size.
bool units_help_convert(UnitChecker *checker, const Unit *found, const Unit *wanted);
// Makes each coefficient dimensionless if it can be, and checks that the rest hide no mismatch.
void units_settle_coefficients(UnitChecker *checker);
// Warns of a parameter that has been inferred to convert units, and has not the value for that.
void units_warn_of_conversion(UnitChecker *checker, const QuantityBuilder *builder,
                              const Term *value);

#endif
