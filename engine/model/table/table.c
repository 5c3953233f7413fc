// What all kinds of table share: rows and cells.
#include "model/table/form.h"
#include "model/table/read.h"

#include <math.h>

void *table_new(size_t size, const TableForm *form, Arena *arena) {
    Table *table = arena_alloc(arena, 1, size);
    if (table)
        *table = (Table){.form = form,
                         .arena = arena,
                         .first_number = 1,
                         .name_column = NONE,
                         .likely_key = NONE};
    for (const char *const *key = form->columns; table && key && *key; key++)
        if (!table_add_column(table, *key))
            return NULL;
    return table;
}

bool table_check_size(double row_count, Location at, Log *log) {
    if (row_count <= TABLE_MAX_ROWS)
        return true;
    log_error(log, at, "the table would have more than %d rows, which is the limit",
              TABLE_MAX_ROWS);
    return false;
}

int table_row_count(const Table *table) {
    return table->row_count;
}

Cell table_cell(const Table *table, int row, int column) {
    return table->form->cell(table, row, column);
}

Location table_cell_location(const Table *table, int row, int column) {
    if (!table->form->locate)
        return (Location){0};
    return table->form->locate(table, row, column == NONE ? table->name_column : column);
}

bool table_cell_is_missing(const Table *table, int row, int column) {
    // A row that is named NA has a name.
    if (column == table->name_column)
        return false;
    const char *text = table_cell(table, row, column).text;
    return text && csv_is_missing(text);
}

void table_explain_number(const Table *table, int row, int column, Location used_at, Log *log) {
    bool is_name = column == NONE || column == table->name_column;
    if (!is_name && table->form->explain_number) {
        table->form->explain_number(table, row, column, log);
        return;
    }
    char buffer[NUMBER_TEXT_SIZE];
    Cell cell = is_name ? table_row(table, row) : table_cell(table, row, column);
    Location at = table_cell_location(table, row, column);
    log_error(log, at.source ? at : used_at, "the row name '%s' is not a number",
              cell_text(cell, buffer));
    log_help(log, "calculate with a column of numbers instead");
}

bool table_read_number(const Table *table, int row, int column, double *number, Location used_at,
                       Log *log) {
    *number = table_cell(table, row, column).number;
    if (isnan(*number))
        table_explain_number(table, row, column, used_at, log);
    return !isnan(*number);
}

void table_append_ends(const Table *table, int row, Text *text) {
    if (!table->form->has_ends || table->naming != NAMED_BY_NUMBER)
        return;
    char from[NUMBER_TEXT_SIZE], to[NUMBER_TEXT_SIZE];
    text_printf(text, " (%s, %s)", cell_text(table_cell(table, row, 0), from),
                cell_text(table_cell(table, row, 1), to));
}
