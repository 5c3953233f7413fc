// What all kinds of table share: columns and cells.
#include "base/suggest.h"
#include "base/text.h"
#include "model/table/form.h"
#include "model/table/read.h"
#include "read/unicode.h"

#include <math.h>

enum { COLUMNS_LISTED = 20 };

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

bool table_add_column(Table *table, const char *key) {
    return map_put(&table->column_numbers, table->arena, key, table->columns.count) &&
           LIST_PUSH(table->arena, &table->columns, key);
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

int table_column_count(const Table *table) {
    return table->columns.count;
}

const char *table_column_name(const Table *table, int column) {
    return table->columns.items[column];
}

int table_find_column(const Table *table, const char *key) {
    return map_get(&table->column_numbers, key);
}

void table_help_columns(const Table *table, Log *log) {
    int count = table->columns.count;
    Text list = {0};
    for (int i = 0; i < count && i < COLUMNS_LISTED; i++)
        text_printf(&list, "%s'%s'", i ? ", " : "", table->columns.items[i]);
    if (count > 0)
        log_help(log, "the columns are %s%s", text_string(&list),
                 count > COLUMNS_LISTED ? " and more" : "");
    text_free(&list);
}

int table_require_column(const Table *table, Word name, Log *log) {
    const char *key = unicode_column_key(name.text, table->arena);
    int column = key ? table_find_column(table, key) : NONE;
    if (column != NONE || !key)
        return column;
    log_error(log, name.at, "the file has no column '%s'", name.text);
    Suggestion suggestion = {.word = key};
    for (int i = 0; i < table->columns.count; i++)
        suggest_offer(&suggestion, table->columns.items[i]);
    if (!suggest_help(&suggestion, log))
        table_help_columns(table, log);
    return NONE;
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
