#include "read/csv/numeral.h"

#include "base/number.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

enum { MAX_LENGTH = 1100, GROUP = 3, TYPOGRAPHIC_APOSTROPHE = 0x2019 };

// Copies a number in the plain form that number_parse reads, which is never longer.
typedef struct {
    const char *in, *end;
    char *out;
} Copy;

static bool copy_one_of(Copy *copy, char a, char b, char plain) {
    if (copy->in == copy->end || (*copy->in != a && *copy->in != b))
        return false;
    copy->in++;
    *copy->out++ = plain;
    return true;
}

static void copy_sign(Copy *copy) {
    size_t minus = copy->in < copy->end ? unicode_minus_length(copy->in) : 0;
    copy->in += minus;
    if (minus)
        *copy->out++ = '-';
    else
        copy_one_of(copy, '+', '+', '+');
}

static int copy_digits(Copy *copy) {
    int count = 0;
    for (; copy->in < copy->end && unicode_is_digit(*copy->in); count++)
        *copy->out++ = *copy->in++;
    return count;
}

static size_t group_mark_length(const char *text, char decimal_mark) {
    size_t length;
    int c = unicode_decode(text, &length);
    bool is_space = c >= ' ' && unicode_space_length(text);
    bool is_other_mark = c == (decimal_mark == '.' ? ',' : '.');
    return is_space || is_other_mark || c == '\'' || c == TYPOGRAPHIC_APOSTROPHE ? length : 0;
}

// False if a group is not of three digits.
static bool copy_groups(Copy *copy, size_t mark_length) {
    const char *mark = copy->in;
    while (copy->in < copy->end && strncmp(copy->in, mark, mark_length) == 0) {
        copy->in += mark_length;
        if (copy_digits(copy) != GROUP)
            return false;
    }
    return true;
}

static double read_with(char decimal_mark, const char *start, const char *end) {
    char plain[MAX_LENGTH + 1];
    Copy copy = {start, end, plain};
    copy_sign(&copy);
    const char *first = copy.in;
    int leading = copy_digits(&copy);
    bool may_group = leading >= 1 && leading <= GROUP && *first != '0' && copy.in < end;
    size_t mark_length = may_group ? group_mark_length(copy.in, decimal_mark) : 0;
    if (mark_length && !copy_groups(&copy, mark_length))
        return NAN;
    if (copy_one_of(&copy, decimal_mark, decimal_mark, '.'))
        copy_digits(&copy);
    if (!mark_length && copy_one_of(&copy, 'e', 'E', 'e')) {
        copy_sign(&copy);
        copy_digits(&copy);
    }
    *copy.out = '\0';
    double value;
    return copy.in == end && number_parse(plain, &value) ? value : NAN;
}

// Tells most names from numbers at a glance. An underscore counts, and an exponent's e does not.
static bool has_letter(const char *start, const char *end) {
    for (const char *c = start; c < end; c++)
        if (*c >= 'A' && *c <= 'z' && *c != 'e' && *c != 'E')
            return true;
    return false;
}

CsvNumeral csv_numeral(const char *start, const char *end) {
    if (end - start > MAX_LENGTH || has_letter(start, end))
        return (CsvNumeral){NAN, NAN};
    return (CsvNumeral){read_with('.', start, end), read_with(',', start, end)};
}

bool csv_is_numeral(const char *start, const char *end) {
    CsvNumeral numeral = csv_numeral(start, end);
    return !isnan(numeral.with_point) || !isnan(numeral.with_comma);
}
