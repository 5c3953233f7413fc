// A cell read as a number, both with a decimal point and with a decimal comma.
#ifndef READ_CSV_NUMERAL_H
#define READ_CSV_NUMERAL_H

#include <stdbool.h>

// Each is NaN if the text is no number with that decimal mark. 12 gives both 12; 0,5 gives only
// `with_comma`; 1,234 gives 1234 and 1.234. Digits may be grouped in threes by the other mark, a
// space or an apostrophe.
typedef struct {
    double with_point, with_comma;
} CsvNumeral;

CsvNumeral csv_numeral(const char *start, const char *end);
// True if it is a number with either mark.
bool csv_is_numeral(const char *start, const char *end);

#endif
