// The names of rows, and finding a row by its name.
#include "model/table/form.h"
#include "model/table/read.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *table_row_name(const Table *table, int row, char buffer[NUMBER_TEXT_SIZE]) {
    if (table->naming == NAMED_BY_COLUMN)
        return table_cell(table, row, table->name_column).text;
    if (table->naming == NAMED_BY_CELLS)
        return table->row_names[row];
    if (table->naming == NAMED_BY_PLACE)
        (void)snprintf(buffer, NUMBER_TEXT_SIZE, "%d_%d", row % table->width + 1,
                       row / table->width + 1);
    else
        number_format(buffer, table->first_number + row, NUMBER_EXACT_DIGITS);
    return buffer;
}

Cell table_row(const Table *table, int row) {
    Cell name = {.number = NAN, .table = table, .row = row};
    if (table->naming == NAMED_BY_NUMBER)
        name.number = table->first_number + row;
    if (table->naming == NAMED_BY_COLUMN)
        name.number = table_cell(table, row, table->name_column).number;
    return name;
}

// The length of the unpadded whole number above zero that the text starts with, or 0.
static size_t scan_count(const char *text, double *count) {
    size_t digits = text[0] == '0' ? 0 : strspn(text, "0123456789");
    *count = 0;
    for (size_t i = 0; i < digits; i++)
        *count = 10 * *count + (text[i] - '0');
    return digits;
}

// True if the text is a whole number just as table_row_name would write it.
static bool parse_whole(const char *text, double *number) {
    bool is_negative = text[0] == '-';
    size_t digits = scan_count(text + is_negative, number);
    if (is_negative)
        *number = -*number;
    return digits ? text[is_negative + digits] == '\0' : strcmp(text, "0") == 0;
}

static int find_numbered(const Table *table, double number) {
    double row = number - table->first_number;
    return number == floor(number) && row >= 0 && row < table->row_count ? (int)row : NONE;
}

static int find_place(const Table *table, const char *text) {
    double x, y;
    size_t length = scan_count(text, &x);
    if (length == 0 || text[length] != '_' || !parse_whole(text + length + 1, &y))
        return NONE;
    double row = (y - 1) * table->width + (x - 1);
    return x <= table->width && y >= 1 && row < table->row_count ? (int)row : NONE;
}

static int find_text(const Table *table, const char *text) {
    if (table->naming == NAMED_BY_COLUMN || table->naming == NAMED_BY_CELLS)
        return map_get(&table->rows_by_text, text);
    if (table->naming == NAMED_BY_PLACE)
        return find_place(table, text);
    double number;
    return parse_whole(text, &number) ? find_numbered(table, number) : NONE;
}

static int find_number(const Table *table, double number) {
    number = cell_rounded(number);
    if (table->naming == NAMED_BY_NUMBER)
        return find_numbered(table, number);
    int row = find_text(table, number_text_digits(number, NUMBER_EXACT_DIGITS).text);
    if (row == NONE)
        row = map_get_bytes(&table->rows_by_number, &number, sizeof number);
    return row < table->row_count ? row : NONE;
}

int table_find_row(const Table *table, Cell name) {
    if (name.table == table)
        return name.row;
    char buffer[NUMBER_TEXT_SIZE];
    if (name.table)
        name = (Cell){.number = name.number, .text = cell_text(name, buffer)};
    int row = name.text ? find_text(table, name.text) : NONE;
    if (row != NONE || !isfinite(name.number) || cell_is_code(name))
        return row;
    return find_number(table, name.number);
}

// A name such as 2.0 or 0.50 is also found by its number.
static bool index_by_number(Table *table, int row, Cell name) {
    double number;
    if (isnan(name.number) || cell_is_code(name) || parse_whole(name.text, &number))
        return true;
    number = cell_rounded(name.number);
    bool is_shared = map_get_bytes(&table->rows_by_number, &number, sizeof number) != NONE;
    const double *key = arena_copy(table->arena, &number, 1, sizeof number);
    return key && map_put_bytes(&table->rows_by_number, table->arena, key, sizeof *key,
                                is_shared ? table->row_count : row);
}

static bool name_row(Table *table, int row, Log *log) {
    Cell name = table_cell(table, row, table->name_column);
    Location at = table_cell_location(table, row, NONE);
    if (name.text[0] == '\0') {
        log_error(log, at, "this row has no name");
        log_help(log, "every row needs a name of its own in the column '%s'",
                 table_column_name(table, table->name_column));
        return false;
    }
    int earlier = map_get(&table->rows_by_text, name.text);
    if (earlier != NONE) {
        log_error(log, at, "the row name '%s' is given twice", name.text);
        log_note(log, table_cell_location(table, earlier, NONE), "it is first given here");
        log_help(log, "the column '%s' names the rows, so its cells must all differ",
                 table_column_name(table, table->name_column));
        return false;
    }
    return map_put(&table->rows_by_text, table->arena, name.text, row) &&
           index_by_number(table, row, name);
}

bool table_name_rows(Table *table, int column, Log *log) {
    table->naming = NAMED_BY_COLUMN;
    table->name_column = column;
    bool ok = true;
    for (int row = 0; row < table->row_count && (ok || !log_is_full(log)); row++)
        ok &= name_row(table, row, log);
    return ok;
}

// ---- Names from several columns

// NULL after an error.
static const char *join_cells(const Table *table, int row, ColumnNames key, const int *columns,
                              Log *log) {
    Text name = {0};
    bool is_whole = true;
    for (int i = 0; i < key.count && is_whole; i++) {
        char buffer[NUMBER_TEXT_SIZE];
        const char *text = cell_text(table_cell(table, row, columns[i]), buffer);
        text_printf(&name, "%s%s", i ? "_" : "", text);
        if (!(is_whole = *text != '\0'))
            log_error(log, table_cell_location(table, row, columns[i]),
                      "this row has no '%s', which is part of its name", key.items[i].text);
    }
    const char *kept = text_keep(&name, table->arena);
    return is_whole && !table->arena->failed ? kept : NULL;
}

static bool name_row_by(Table *table, int row, ColumnNames key, const int *columns, Log *log) {
    const char *name = table->row_names[row] = join_cells(table, row, key, columns, log);
    int earlier = name ? map_get(&table->rows_by_text, name) : NONE;
    if (earlier == NONE)
        return name && map_put(&table->rows_by_text, table->arena, name, row);
    Location at = table_cell_location(table, row, columns[0]);
    log_error(log, at.source ? at : key.items[0].at, "the row name '%s' is given twice", name);
    if (at.source)
        log_note(log, table_cell_location(table, earlier, columns[0]), "it is first given here");
    log_help(log, "the columns of 'key' name the rows, so together their cells must all differ");
    return false;
}

bool table_name_rows_by(Table *table, ColumnNames key, Log *log) {
    int *columns = NEW_ARRAY(table->arena, int, key.count);
    table->row_names = NEW_ARRAY(table->arena, const char *, table->row_count);
    bool ok = columns && table->row_names;
    for (int i = 0; ok && i < key.count; i++)
        ok = (columns[i] = table_require_column(table, key.items[i], log)) != NONE;
    if (!ok)
        return false;
    for (int row = 0; row < table->row_count && (ok || !log_is_full(log)); row++)
        ok &= name_row_by(table, row, key, columns, log);
    table->naming = NAMED_BY_CELLS;
    return ok;
}

// ---- A column that looks as if it names the rows

static bool is_called_id(const char *key) {
    size_t length = strlen(key);
    return strcmp(key, "id") == 0 || strncmp(key, "id_", 3) == 0 ||
           (length > 3 && strcmp(key + length - 3, "_id") == 0);
}

// Fills the map if the cells all differ, and are not just 1, 2, 3...
static bool index_likely_key(const Table *table, int column, Map *rows) {
    bool counts_rows = true;
    for (int row = 0; row < table->row_count && counts_rows; row++)
        counts_rows = table_cell(table, row, column).number == row + 1;
    for (int row = 0; row < table->row_count && !counts_rows; row++) {
        Cell cell = table_cell(table, row, column);
        if ((!isnan(cell.number) && cell.number != floor(cell.number)) ||
            map_get(rows, cell.text) != NONE || !map_put(rows, table->arena, cell.text, row))
            return false;
    }
    return !counts_rows;
}

bool table_find_likely_key(Table *table) {
    int column = table->columns.count - 1;
    while (column > 0 && !is_called_id(table->columns.items[column]))
        column--;
    if (column != NONE && column != table_find_column(table, "x") &&
        index_likely_key(table, column, &table->rows_by_likely_key))
        table->likely_key = column;
    return !table->arena->failed;
}

int table_likely_key(const Table *table) {
    return table->likely_key;
}

bool table_likely_key_differs(const Table *table, Cell name) {
    if (table->likely_key == NONE || name.table)
        return false;
    char buffer[NUMBER_TEXT_SIZE];
    int row = map_get(&table->rows_by_likely_key, cell_text(name, buffer));
    return row != NONE && row != table_find_row(table, name);
}
