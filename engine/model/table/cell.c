// Values that are text or number by their use.
#include "model/table/form.h"
#include "model/table/read.h"

#include <math.h>
#include <string.h>

static bool is_in_any_case(const char *text, const char *lower) {
    for (; *lower; text++, lower++)
        if (*text != *lower && *text != *lower - 'a' + 'A')
            return false;
    return *text == '\0';
}

Cell cell_written(const char *text, double number) {
    if (isnan(number))
        number = is_in_any_case(text, "true") ? 1 : is_in_any_case(text, "false") ? 0 : NAN;
    return (Cell){.number = number, .text = text};
}

Cell cell_from_text(const char *text) {
    double number;
    return cell_written(text, number_parse(text, &number) ? number : NAN);
}

const char *cell_text(Cell cell, char buffer[NUMBER_TEXT_SIZE]) {
    if (cell.table)
        return table_row_name(cell.table, cell.row, buffer);
    if (cell.text)
        return cell.text;
    number_format(buffer, cell.number, NUMBER_EXACT_DIGITS);
    return buffer;
}

bool cell_is_code(Cell cell) {
    if (!cell.text)
        return false;
    size_t digits = strspn(cell.text, "0123456789");
    if (digits > 1 && cell.text[0] == '0')
        return true;
    return digits > NUMBER_EXACT_DIGITS && cell.text[digits] == '\0';
}

double cell_rounded(double number) {
    if (number == floor(number))
        return number + 0.0; // -0 becomes 0
    double rounded;
    NumberText written = number_text_digits(number, NUMBER_EXACT_DIGITS);
    return number_parse(written.text, &rounded) ? rounded : number;
}

static bool names_row(Cell name, Cell row) {
    return !row.table || table_find_row(row.table, name) == row.row;
}

bool cell_equals(Cell a, Cell b) {
    if (a.table || b.table)
        return names_row(a, b) && names_row(b, a);
    if (!a.text && !b.text)
        return a.number == b.number;
    bool are_numbers = !isnan(a.number) && !isnan(b.number);
    bool compares_codes = a.text && b.text && (cell_is_code(a) || cell_is_code(b));
    if (are_numbers && !compares_codes)
        return a.number == b.number;
    char a_buffer[NUMBER_TEXT_SIZE], b_buffer[NUMBER_TEXT_SIZE];
    return strcmp(cell_text(a, a_buffer), cell_text(b, b_buffer)) == 0;
}
