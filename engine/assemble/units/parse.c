// Reads a unit as people write it.
//
//     product = [group] {("*" | "/" | "per") group}
//     group   = power {power}                          so mg/kg day is mg/(kg*day)
//     power   = (word | "(" product ")") [exponent]
#include "assemble/units/unit.h"
#include "base/number.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

enum { MAX_BRACKETS = 16, NUMBER_SIZE = 32 };

static const char *const SUPERSCRIPTS[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
static const char *const TIMES[] = {"*", "·", "⋅", "×"};

typedef struct {
    UnitSystem *units;
    const char *next;
    int depth;
    bool has_failed;
} UnitParser;

static int find_prefix(const char *text, const char *const *prefixes, int count) {
    for (int i = 0; i < count; i++)
        if (strncmp(text, prefixes[i], strlen(prefixes[i])) == 0)
            return i;
    return NONE;
}

static bool take(UnitParser *parser, const char *text) {
    bool is_there = find_prefix(parser->next, &text, 1) != NONE;
    parser->next += is_there ? strlen(text) : 0;
    return is_there;
}

// The place of the one that was there, or NONE.
static int take_any(UnitParser *parser, const char *const *texts, int count) {
    int found = find_prefix(parser->next, texts, count);
    parser->next += found == NONE ? 0 : strlen(texts[found]);
    return found;
}

static bool ends_word(const char *text) {
    return strchr("/^().-", *text) || unicode_space_length(text) || unicode_minus_length(text) ||
           find_prefix(text, TIMES, COUNT_OF(TIMES)) != NONE ||
           find_prefix(text, (const char *const[]){"⁻"}, 1) != NONE ||
           find_prefix(text, SUPERSCRIPTS, COUNT_OF(SUPERSCRIPTS)) != NONE;
}

static bool is_per(const char *text) {
    return (strncmp(text, "per", 3) == 0 || strncmp(text, "Per", 3) == 0) && ends_word(text + 3);
}

// NaN, with nothing taken, if there is none.
static double take_number(UnitParser *parser) {
    size_t sign = unicode_minus_length(parser->next);
    const char *digits = parser->next + sign;
    size_t length = unicode_is_digit(*digits) ? strspn(digits, "0123456789.") : 0;
    length -= length > 0 && digits[length - 1] == '.';
    char text[NUMBER_SIZE] = "";
    double number;
    if (length == 0 || length >= NUMBER_SIZE ||
        !number_parse(memcpy(text, digits, length), &number))
        return NAN;
    parser->next = digits + length;
    return sign ? -number : number;
}

// After ^: a number, or in brackets a number or a fraction.
static double read_raised(UnitParser *parser) {
    parser->next = unicode_skip_spaces(parser->next);
    bool has_brackets = take(parser, "(");
    double exponent = take_number(parser);
    if (has_brackets && take(parser, "/"))
        exponent /= take_number(parser);
    parser->has_failed |= !isfinite(exponent) || (has_brackets && !take(parser, ")"));
    return parser->has_failed ? 1 : exponent;
}

static double read_exponent(UnitParser *parser) {
    double exponent = take_number(parser);
    if (!isnan(exponent))
        return exponent;
    double sign = take(parser, "⁻") ? -1 : 1;
    int digit = take_any(parser, SUPERSCRIPTS, COUNT_OF(SUPERSCRIPTS));
    parser->has_failed |= digit == NONE && sign < 0;
    if (digit != NONE)
        return sign * digit;
    parser->next = unicode_skip_spaces(parser->next);
    return take(parser, "^") || take(parser, "**") ? read_raised(parser) : 1;
}

// The 2 of m2 is an exponent, but not that of CO2. A number but 1, as in 1000 fish, is a word.
static Unit read_word(UnitParser *parser) {
    const char *start = parser->next, *end = start;
    while (!ends_word(end) || (*end == '.' && unicode_is_digit(*start) && unicode_is_digit(end[1])))
        end++;
    const char *digits = end;
    while (digits > start && unicode_is_digit(digits[-1]))
        digits--;
    if (digits > start && unit_word_is_standard(start, (size_t)(digits - start)))
        end = digits;
    parser->next = end;
    parser->has_failed |= end == start;
    if (end == start || (end == start + 1 && *start == '1'))
        return (Unit){0};
    return unit_of_word(parser->units, start, (size_t)(end - start));
}

static Unit read_product(UnitParser *parser);

static Unit read_base(UnitParser *parser) {
    if (!take(parser, "("))
        return read_word(parser);
    parser->has_failed |= ++parser->depth > MAX_BRACKETS;
    Unit unit = read_product(parser);
    parser->has_failed |= !take(parser, ")");
    parser->depth--;
    return unit;
}

static bool starts_power(const char *text) {
    return *text == '(' || !(ends_word(text) || is_per(text));
}

static Unit read_group(UnitParser *parser) {
    Unit group = {0};
    do {
        parser->next = unicode_skip_spaces(parser->next);
        Unit base = read_base(parser);
        group = unit_multiply(parser->units, &group, &base, read_exponent(parser));
        (void)(take(parser, ".") || take(parser, "-")); // as in kg.m-2 and person-days
        parser->next = unicode_skip_spaces(parser->next);
    } while (!parser->has_failed && starts_power(parser->next));
    return group;
}

static Unit read_product(UnitParser *parser) {
    Unit product = {0};
    parser->next = unicode_skip_spaces(parser->next);
    if (!parser->has_failed && *parser->next != '/' && !is_per(parser->next))
        product = read_group(parser);
    while (!parser->has_failed) {
        bool divides = is_per(parser->next) || *parser->next == '/';
        if (divides)
            parser->next += *parser->next == '/' ? 1 : strlen("per");
        else if (take_any(parser, TIMES, COUNT_OF(TIMES)) == NONE)
            break;
        Unit group = read_group(parser);
        product = unit_multiply(parser->units, &product, &group, divides ? -1 : 1);
    }
    return product;
}

bool unit_parse(UnitSystem *units, const char *text, Unit *unit) {
    UnitParser parser = {.units = units, .next = strcmp(text, "-") == 0 ? "1" : text};
    *unit = read_product(&parser);
    return !parser.has_failed && *parser.next == '\0';
}
