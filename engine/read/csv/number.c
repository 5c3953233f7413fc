// Cells as numbers. Only a cell such as 1,234 or 1.234 depends on the rest of the file.
#include "base/number.h"
#include "base/map.h"
#include "read/csv/numeral.h"
#include "read/csv/table.h"
#include "read/unicode.h"

#include <math.h>
#include <string.h>

enum { MAX_SHOWN = 60 }; // the bytes of a cell that a message repeats

static bool is_one_of(const char *text, const char *const *words, int count) {
    for (int i = 0; i < count; i++)
        if (text[0] == words[i][0] && strcmp(text, words[i]) == 0)
            return true;
    return false;
}

// Case matters: Na is sodium.
bool csv_is_missing(const char *text) {
    static const char *const MISSING[] = {"",    "NA",  "N/A",  "n/a",  "#N/A", "#NV", "<NA>",
                                          "NaN", "nan", "NULL", "null", "-",    ".",   "?"};
    return is_one_of(text, MISSING, COUNT_OF(MISSING));
}

static double read_truth(const char *text) {
    static const char *const TRUTHS[][3] = {{"false", "False", "FALSE"}, {"true", "True", "TRUE"}};
    for (int value = 0; value < COUNT_OF(TRUTHS); value++)
        if (is_one_of(text, TRUTHS[value], COUNT_OF(TRUTHS[value])))
            return value;
    return NAN;
}

static CsvNumeral read_numeral(const char *text) {
    return csv_numeral(text, text + strlen(text));
}

// The marks with which it is a number.
static int marks_of(CsvNumeral numeral) {
    return (isnan(numeral.with_point) ? 0 : CSV_POINT) |
           (isnan(numeral.with_comma) ? 0 : CSV_COMMA);
}

typedef struct {
    int marks;       // that some cell can only be read with
    bool has_groups; // some such cell has the other mark too: 1,200.5 or 1,200,000
    bool has_words;  // so that its 1,2 may be a list and its 1.2 a label
} Evidence;

static void weigh_cell(Evidence *evidence, const char *text) {
    const char *rest = text;
    while (unicode_is_digit(*rest))
        rest++;
    if (*rest == '\0')
        return;
    int marks = marks_of(read_numeral(text));
    if (marks != (CSV_POINT | CSV_COMMA))
        evidence->marks |= marks;
    if (marks == CSV_POINT || marks == CSV_COMMA)
        evidence->has_groups |= strchr(text, marks == CSV_POINT ? ',' : '.') != NULL;
    evidence->has_words = evidence->has_words || (marks == 0 && !csv_is_missing(text));
}

// A sheet's own numbers have a point whatever it shows, and say nothing of those typed as text.
static bool is_typed(const CsvGrid *grid, int row, int position) {
    return grid->dialect.is_sheet && !csv_grid_is_quoted(grid, row, position) &&
           strchr("-0123456789", *csv_grid_cell(grid, row, position).text);
}

static Evidence weigh_column(const Csv *csv, int column) {
    Evidence evidence = {0};
    int position = csv->columns.items[column].position;
    for (int row = csv->first_row; row < csv_grid_rows(&csv->grid); row++)
        if (position < csv_grid_length(&csv->grid, row) && !is_typed(&csv->grid, row, position))
            weigh_cell(&evidence, csv_grid_cell(&csv->grid, row, position).text);
    return evidence;
}

// A column's own cells decide, failing that the other columns of numbers, and failing that the
// separator: spreadsheets use the semicolon where the comma is the decimal mark, but not only
// there.
void csv_decide_marks(Csv *csv) {
    int in_file = 0;
    bool file_has_groups = false;
    for (int i = 0; i < csv->columns.count; i++) {
        Evidence evidence = weigh_column(csv, i);
        csv->columns.items[i].marks = evidence.marks;
        csv->columns.items[i].has_groups = evidence.has_groups;
        in_file |= evidence.has_words ? 0 : evidence.marks;
        file_has_groups |= evidence.has_groups && !evidence.has_words;
    }
    if (!in_file)
        in_file = csv->grid.separator == ';' ? CSV_POINT | CSV_COMMA : CSV_POINT;
    for (int i = 0; i < csv->columns.count; i++) {
        CsvColumn *column = &csv->columns.items[i];
        column->marks = column->marks ? column->marks : in_file;
        column->has_groups |= file_has_groups && column->marks == in_file;
    }
}

// A cell that could be either is thousands only in a file that has some beyond doubt.
double csv_number(const Csv *csv, int row, int column) {
    const char *text = csv_cell(csv, row, column).text;
    if (unicode_is_digit(text[0]) && text[1] == '\0') // as most cells of a matrix are
        return text[0] - '0';
    int marks = csv->columns.items[column].marks;
    double plain;
    if ((marks == CSV_POINT ||
         is_typed(&csv->grid, csv->first_row + row, csv->columns.items[column].position)) &&
        number_parse(text, &plain))
        return plain;
    CsvNumeral numeral = read_numeral(text);
    switch (marks_of(numeral)) {
    case 0: return read_truth(text);
    case CSV_POINT: return numeral.with_point;
    case CSV_COMMA: return numeral.with_comma;
    default: break;
    }
    if (numeral.with_point == numeral.with_comma)
        return numeral.with_point;
    bool is_decimal = marks == (strchr(text, ',') ? CSV_COMMA : CSV_POINT);
    if (marks == (CSV_POINT | CSV_COMMA) || !(is_decimal || csv->columns.items[column].has_groups))
        return NAN;
    return marks == CSV_COMMA ? numeral.with_comma : numeral.with_point;
}

static const char *remedy_for(const char *text) {
    double value = 0;
    size_t length = number_scan(text + (*text == '-' || *text == '+'), &value);
    if (isinf(value))
        return "the largest number is about 1.8e308";
    if (strchr(text, '%'))
        return "write a percentage as a fraction: 0.05 for 5%";
    if (*text == '=')
        return "this formula has no saved value; open the file in a spreadsheet, and save it";
    if (*text == '#')
        return "this is the error of a spreadsheet's formula; mend that, or write the value";
    if (length > 0)
        return "write the number alone, without a unit or a remark; for a date, write a time";
    return "write a number such as 12, 0.5 or 1e-3";
}

void csv_explain_number(const Csv *csv, int row, int column, Log *log) {
    Word cell = csv_cell(csv, row, column);
    NumberText counted = number_text(column + 1);
    const char *name = csv->header == NONE ? counted.text : csv_header(csv, column).text;
    CsvNumeral numeral = read_numeral(cell.text);
    if (csv_is_missing(cell.text)) {
        log_error(log, cell.at, "the value in column '%s' is missing%s%s%s", name,
                  *cell.text ? " ('" : "", cell.text, *cell.text ? "')" : "");
        log_help(log, "fill in a number, 0 if that is meant, or delete the row");
    } else if (marks_of(numeral)) {
        double whole = fmax(fabs(numeral.with_point), fabs(numeral.with_comma));
        NumberText thousands = number_text(copysign(whole, numeral.with_point));
        log_error(log, cell.at,
                  "'%s' in column '%s' is ambiguous: the %s may mark decimals or thousands",
                  cell.text, name, strchr(cell.text, ',') ? "comma" : "point");
        log_help(log, "write %s0 for the decimal, or %s", cell.text, thousands.text);
    } else {
        log_error(log, cell.at, "'%.*s' in column '%s' is not a number",
                  unicode_cut_length(cell.text, (int)strnlen(cell.text, MAX_SHOWN)), cell.text,
                  name);
        log_help(log, "%s", remedy_for(cell.text));
    }
}
