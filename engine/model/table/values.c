#include "model/table/values.h"

#include "model/table/form.h"
#include "read/csv/csv.h"
#include "read/date.h"

#include <math.h>
#include <string.h>

static const double USUAL_CODES[] = {-99, -99.9, -99.99, -999, -999.9, -9999};

// What a column shows as a whole. Each part is worked out when it is first needed.
struct ColumnFacts {
    bool knows_orders, knows_codes, knows_odd_row;
    int date_orders;
    int odd_row; // the first with a number among dates, or a date among numbers; or NONE
    int code_rows[COUNT_OF(USUAL_CODES)]; // where each first stands, if it is taken for a code
};

void table_set_conventions(Table *table, TableConventions conventions) {
    table->conventions = conventions;
}

// NULL when memory ran out.
static ColumnFacts *facts_of(Table *table, int column) {
    if (!table->facts)
        table->facts = NEW_ARRAY(table->arena, ColumnFacts, table->columns.count);
    return table->facts ? &table->facts[column] : NULL;
}

// ---- Missing values

static bool is_declared_code(const Table *table, Cell cell) {
    for (int i = 0; cell.text && i < table->conventions.missing.count; i++) {
        Cell code = table->conventions.missing.items[i];
        if (code.number == cell.number || strcmp(code.text, cell.text) == 0)
            return true;
    }
    return false;
}

bool table_is_gap(const Table *table, int row, int column) {
    Cell cell = table_cell(table, row, column);
    return is_declared_code(table, cell) ||
           (cell.text && isnan(cell.number) &&
            (csv_is_missing(cell.text) || cell.text[strspn(cell.text, "*")] == '\0'));
}

static int find_usual_code(double number) {
    for (int i = 0; i < COUNT_OF(USUAL_CODES); i++)
        if (number == USUAL_CODES[i])
            return i;
    return NONE;
}

// A code is far from the other values if none of them reaches half of it. So is one that lies
// outside them by more than both their range and a quarter of itself, as -99.9 among polar
// temperatures does.
static bool is_far(double code, double lowest, double highest) {
    double distance = fmax(lowest - code, code - highest);
    return lowest <= highest && (lowest > code / 2 || distance > fmax(highest - lowest, -code / 4));
}

static void find_codes(const Table *table, int column, ColumnFacts *facts) {
    double lowest = INFINITY, highest = -INFINITY;
    for (int i = 0; i < COUNT_OF(USUAL_CODES); i++)
        facts->code_rows[i] = NONE;
    for (int row = table->row_count - 1; row >= 0; row--) {
        Cell cell = table_cell(table, row, column);
        if (is_declared_code(table, cell))
            continue;
        if (find_usual_code(cell.number) != NONE) {
            facts->code_rows[find_usual_code(cell.number)] = row;
        } else {
            lowest = fmin(lowest, cell.number);
            highest = fmax(highest, cell.number);
        }
    }
    for (int i = 0; i < COUNT_OF(USUAL_CODES); i++)
        if (!is_far(USUAL_CODES[i], lowest, highest))
            facts->code_rows[i] = NONE;
    facts->knows_codes = true;
}

void table_warn_of_code(Table *table, int row, int column, Log *log) {
    Cell cell = table_cell(table, row, column);
    int code = cell.text ? find_usual_code(cell.number) : NONE;
    bool has_no_codes = table->conventions.has_missing && table->conventions.missing.count == 0;
    ColumnFacts *facts = code == NONE || has_no_codes ? NULL : facts_of(table, column);
    if (facts && !facts->knows_codes)
        find_codes(table, column, facts);
    if (!facts || facts->code_rows[code] == NONE)
        return;
    NumberText number = number_text(cell.number);
    log_warning(log, table_cell_location(table, facts->code_rows[code], column),
                "%s is read as a number, but it is far from the rest of the column '%s'",
                number.text, table_column_name(table, column));
    log_help(log, "if it marks a missing value, add 'missing: [%s]'; if not, 'missing: []'",
             number.text);
}

// ---- Dates

static int written_column(const Table *table, int column) {
    return column == NONE && table->naming == NAMED_BY_COLUMN ? table->name_column : column;
}

bool table_has_date(const Table *table, int row, int column) {
    column = written_column(table, column);
    Cell cell = column == NONE ? (Cell){0} : table_cell(table, row, column);
    return cell.text && isnan(cell.number) && date_spelling(cell.text).length > 0;
}

static int orders_of(Table *table, int column) {
    ColumnFacts *facts = facts_of(table, column);
    if (table->conventions.date_order || !facts)
        return table->conventions.date_order;
    if (!facts->knows_orders) {
        facts->date_orders = DATE_ANY_ORDER;
        for (int row = 0; row < table->row_count; row++)
            facts->date_orders &= date_orders_allowed(table_cell(table, row, column).text);
        facts->knows_orders = true;
    }
    return facts->date_orders;
}

static Word word_at(const Table *table, int row, int column) {
    return (Word){table_cell(table, row, column).text, table_cell_location(table, row, column)};
}

static int find_odd_row(const Table *table, int column) {
    int first[2] = {NONE, NONE}, count[2] = {0}; // of numbers, and of dates
    for (int row = 0; row < table->row_count; row++) {
        Cell cell = table_cell(table, row, column);
        bool is_date =
            table_has_date(table, row, column) || !isnan(table_compact_date(table, row, column));
        if ((is_date || !isnan(cell.number)) && !is_declared_code(table, cell) &&
            count[is_date]++ == 0)
            first[is_date] = row;
    }
    return first[count[true] < count[false]];
}

void table_warn_of_mixture(Table *table, int column, Log *log) {
    ColumnFacts *facts = facts_of(table, column);
    if (facts && !facts->knows_odd_row) {
        facts->odd_row = find_odd_row(table, column);
        facts->knows_odd_row = true;
    }
    if (!facts || facts->odd_row == NONE)
        return;
    Word cell = word_at(table, facts->odd_row, column);
    bool is_date = table_has_date(table, facts->odd_row, column);
    log_warning(log, cell.at, "the column '%s' has %s", table_column_name(table, column),
                is_date ? "a date among numbers" : "a plain number among dates");
    log_help(log, "both are read as times of the run; a spreadsheet may have changed this cell");
}

double table_date(Table *table, int row, int column, Log *log) {
    column = written_column(table, column);
    return date_read_cell(word_at(table, row, column), orders_of(table, column), log);
}

double table_compact_date(const Table *table, int row, int column) {
    Cell cell = table_cell(table, row, column);
    if (table->conventions.date_order != DATE_YMD || !cell.text || strlen(cell.text) != 8 ||
        strspn(cell.text, "0123456789") != 8)
        return NAN;
    int digits = (int)cell.number;
    return date_from_civil((CivilDate){digits / 10000, digits / 100 % 100, digits % 100, 0});
}

static double time_of_date(Table *table, int row, int column, const Calendar *calendar, Log *log) {
    if (calendar->has_dates)
        return calendar_time(calendar, table_date(table, row, column, log));
    if (log)
        date_check_calendar(calendar, word_at(table, row, written_column(table, column)), log);
    return NAN;
}

double table_time(Table *table, int row, int column, const Calendar *calendar, Location used_at,
                  Log *log) {
    Cell cell = column == NONE ? table_row(table, row) : table_cell(table, row, column);
    if (is_declared_code(table, cell)) {
        if (log) {
            log_error(log, table_cell_location(table, row, column),
                      "the value in column '%s' is missing ('%s')",
                      table_column_name(table, column), cell.text);
            log_help(log, "fill in a number, or leave the row out with a filter: != \"%s\"",
                     cell.text);
        }
        return NAN;
    }
    if (!isnan(cell.number))
        return cell.number;
    if (table_has_date(table, row, column))
        return time_of_date(table, row, column, calendar, log);
    if (log)
        table_explain_number(table, row, column, used_at, log);
    return NAN;
}
