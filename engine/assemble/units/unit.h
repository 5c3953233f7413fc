// Units as products of powers of symbols, some of which may be unknown.
//
// An equation between two units is linear in the exponents. It is solved for one of its unknowns,
// which is then replaced wherever it is met: unification in an Abelian group, as in Kennedy,
// "Dimension types" (ESOP 1994), but with real exponents.
#ifndef ASSEMBLE_UNITS_UNIT_H
#define ASSEMBLE_UNITS_UNIT_H

#include "base/map.h"
#include "base/text.h"

enum { UNIT_MAX_FACTORS = 24 };

typedef struct {
    int symbol;
    double exponent;
} UnitFactor;

// A zeroed Unit has no dimension.
typedef struct {
    int count;
    UnitFactor factors[UNIT_MAX_FACTORS]; // by ascending symbol, with no exponent of 0
} Unit;

typedef enum {
    MEASURE_OTHER,
    MEASURE_TIME,
    MEASURE_MASS,
    MEASURE_LENGTH,
    MEASURE_AMOUNT,
    MEASURE_COUNT
} Measure;

// What a word measures. Sizes serve only to explain a mismatch: nothing is converted.
typedef struct {
    Measure measure;
    int power;   // of that: 2 for the hectare
    double size; // in days, grams, metres or moles
} UnitScale;

typedef enum {
    SYMBOL_WORD,
    SYMBOL_UNKNOWN,
    SYMBOL_SOLVED,   // an unknown that equals its `factors`
    SYMBOL_UNSTATED, // stands for the unit of a stock that has none
} SymbolKind;

typedef struct {
    SymbolKind kind;
    const char *name; // as first written; of an unknown, whose unit it is, or NULL
    UnitScale scale;
    const UnitFactor *factors; // any unknowns among them are earlier symbols
    int count;
} UnitSymbol;

// Start from {.arena = arena}.
typedef struct {
    Arena *arena;
    LIST(UnitSymbol) symbols;
    Map words;
    IntList pending;
    bool has_overflowed; // a product had too many factors, and became an unknown
} UnitSystem;

// ---- unit.c

// A unit that is one new symbol.
Unit unit_new(UnitSystem *units, UnitSymbol symbol);
Unit unit_unknown(UnitSystem *units);
Unit unit_of_symbol(int symbol);
// a b^exponent, in terms of what is not yet solved.
Unit unit_multiply(UnitSystem *units, const Unit *a, const Unit *b, double exponent);
Unit unit_power(UnitSystem *units, const Unit *unit, double exponent);
// Makes the two equal. False, with nothing changed, if they cannot be.
bool unit_unify(UnitSystem *units, const Unit *a, const Unit *b);
bool unit_has(UnitSystem *units, const Unit *unit, SymbolKind kind);

// As in rabbit/(fox*year). It lives in the arena.
const char *unit_text(UnitSystem *units, const Unit *unit);
// The factors that cancel but for their sizes, such as day/year.
Unit unit_conversion(UnitSystem *units, const Unit *unit);
double unit_size(const UnitSystem *units, const Unit *unit);

// ---- word.c

// The same for a word's plural and its abbreviations.
Unit unit_of_word(UnitSystem *units, const char *word, size_t length);
bool unit_word_is_standard(const char *word, size_t length);

// ---- parse.c

// Reads kg/m^2/day, g m-2 d-1, 1/(fox*year), rabbits per year and the like. False if it cannot.
bool unit_parse(UnitSystem *units, const char *text, Unit *unit);

#endif
