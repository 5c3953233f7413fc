// A row of units under the header. A first row of data may have words among its numbers too, and
// must then get its error, so the signs have to be clear.
#include "read/csv/csv.h"
#include "read/csv/grid.h"
#include "read/csv/numeral.h"
#include "read/unicode.h"

#include <string.h>
#include <strings.h>

enum { EVIDENCE_ROWS = 10 }; // that are searched for a column's numbers

// Each word has a space on both sides.
static const char UNITS[] =
    " % m mm cm km ha g kg mg t l ml mol s h d y yr ppm ppt psu deg \u00B0 \u00B0c c k ind no n "
    "unit units count number numbers individuals pairs animals fraction proportion percent ratio "
    "hour hours day days week weeks month months year years degrees metres meters hectares grams "
    "tonnes tons m2 m3 km2 m\u00B2 m\u00B3 km\u00B2 per dimensionless ";
// What stands over a column of text in such a row.
static const char LABELS[] = " unit units text string name id utc date ";

static bool is_listed(const char *words, const char *word, size_t length) {
    for (const char *space = words; space[1]; space = strchr(space + 1, ' '))
        if (strncasecmp(space + 1, word, length) == 0 && space[length + 1] == ' ')
            return true;
    return false;
}

static bool is_bracketed(const char *text) {
    return *text && strchr("([", *text) && strchr(")]", text[strlen(text) - 1]);
}

// What no one would note in place of a value: [ha], 10^6 km2, or the form of a date, as in YYYY.
static bool is_formal(const char *text) {
    bool is_date_form = strlen(text) > 1 && !text[strspn(text, "YMDHSymdhs-/.: ")];
    return is_bracketed(text) || strncmp(text, "10^", 3) == 0 ||
           (is_date_form && unicode_name_length(text) && text[0] == text[1]);
}

// [ha], kg, kg/m2 or 1/yr.
static bool is_surely_unit(const char *text) {
    return is_formal(text) || strchr(text, '/') || is_listed(UNITS, text, strcspn(text, " _^-."));
}

// Not 12, 12 ha, <0.1, "about 5" or #DIV/0!.
static bool may_be_unit(const char *text) {
    if (is_bracketed(text))
        return !csv_is_numeral(text + 1, text + strlen(text) - 1);
    if (strncmp(text, "1/", 2) == 0)
        return unicode_name_length(text + 2) > 0;
    for (const char *c = text; *c; c++)
        if (unicode_is_digit(*c) && (c == text || strchr(" <>~=*+", c[-1])))
            return strncmp(c, "10^", 3) == 0;
    return !strchr("#=+-.", *text);
}

static bool has_values_below(const CsvGrid *grid, int row, int column) {
    for (int below = row + 1; below <= row + EVIDENCE_ROWS && below < csv_grid_rows(grid);
         below++) {
        const char *text =
            column < csv_grid_length(grid, below) ? csv_grid_cell(grid, below, column).text : "";
        if (unicode_is_digit(text[strspn(text, "+-.")]))
            return true;
    }
    return false;
}

// Where no column has a unit, each gets a dash.
static bool has_only_dashes(const CsvGrid *grid, int row) {
    for (int column = 0; column < csv_grid_length(grid, row); column++) {
        const char *text = csv_grid_cell(grid, row, column).text;
        if (*text && (column == 0 || strcmp(text, "-") != 0))
            return false;
    }
    return true;
}

bool csv_is_unit_row(const CsvGrid *grid, int row) {
    if (row + 1 >= csv_grid_rows(grid))
        return false;
    if (has_only_dashes(grid, row))
        return true;
    int units = 0, sure = 0, formal = 0, names = 0;
    bool lacks_label = false;
    for (int column = 0; column < csv_grid_length(grid, row); column++) {
        const char *text = csv_grid_cell(grid, row, column).text;
        bool is_label = is_listed(LABELS, text, strcspn(text, ":")) || is_bracketed(text);
        bool is_blank = csv_is_missing(text), is_over_values = has_values_below(grid, row, column);
        if (!is_blank && !may_be_unit(text))
            return false;
        if (!is_over_values) {
            names += !is_blank && !is_label;
            lacks_label |= column == 0 && (is_blank || is_label);
        } else if (!is_blank) {
            units++;
            sure += is_surely_unit(text);
            formal += is_formal(text);
        }
    }
    return units > 0 && (names == 0 ? sure > 0 || lacks_label : formal == units && sure > 1);
}
