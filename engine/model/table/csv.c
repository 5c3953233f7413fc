// A table with a row for each line of a CSV file.
#include "model/table/form.h"
#include "model/table/read.h"
#include "read/unicode.h"

typedef struct {
    Table table;
    const Csv *csv;
    IntList places; // of each column in the file
} CsvTable;

static Cell read_cell(const Table *table, int row, int column) {
    const CsvTable *file = (const CsvTable *)table;
    int place = file->places.items[column];
    return cell_written(csv_cell(file->csv, row, place).text, csv_number(file->csv, row, place));
}

static Location locate(const Table *table, int row, int column) {
    const CsvTable *file = (const CsvTable *)table;
    return csv_cell(file->csv, row, column == NONE ? 0 : file->places.items[column]).at;
}

static void explain_number(const Table *table, int row, int column, Log *log) {
    const CsvTable *file = (const CsvTable *)table;
    csv_explain_number(file->csv, row, file->places.items[column], log);
}

static const TableForm FORM = {read_cell, locate, explain_number, .columns = NULL};

static bool add_column(CsvTable *file, const char *key, int place) {
    return LIST_PUSH(file->table.arena, &file->places, place) &&
           table_add_column(&file->table, key);
}

static bool read_header(CsvTable *file, int place, Log *log) {
    Word header = csv_header(file->csv, place);
    const char *key = unicode_column_key(header.text, file->table.arena);
    if (!key || key[0] == '\0')
        return key != NULL;
    int earlier = table_find_column(&file->table, key);
    if (earlier == NONE)
        return add_column(file, key, place);
    log_error(log, header.at, "the column '%s' is given twice", header.text);
    log_note(log, csv_header(file->csv, file->places.items[earlier]).at, "it is first given here");
    log_help(log, "rename one of them: letter case does not tell columns apart");
    return false;
}

Table *table_csv_columns(const Csv *csv, Arena *arena, Log *log) {
    CsvTable *file = table_new(sizeof *file, &FORM, arena);
    if (!file || !table_check_size(csv_row_count(csv), csv_header(csv, 0).at, log))
        return NULL;
    file->csv = csv;
    file->table.row_count = csv_row_count(csv);
    bool ok = true;
    for (int place = 0; place < csv_column_count(csv); place++)
        ok &= read_header(file, place, log);
    return ok ? &file->table : NULL;
}

int table_csv_add_labels(Table *table) {
    CsvTable *file = (CsvTable *)table;
    bool has_labels =
        csv_header(file->csv, 0).text[0] == '\0' && table_find_column(table, "name") == NONE;
    return has_labels && add_column(file, "name", 0) ? table->columns.count - 1 : NONE;
}

Table *table_csv(const Csv *csv, ColumnNames key, Arena *arena, Log *log) {
    Table *table = table_csv_columns(csv, arena, log);
    if (!table)
        return NULL;
    int column = table_find_column(table, "name");
    column = column == NONE ? table_find_column(table, "#_name") : column; // a header as a comment
    // R and pandas write the names of the rows in a first column without a header.
    if (key.count == 0 && column == NONE && csv_header(csv, 0).text[0] == '\0') {
        column = table->columns.count;
        if (!add_column((CsvTable *)table, "name", 0))
            return NULL;
    }
    if (key.count > 0 && (column = table_require_column(table, key.items[0], log)) == NONE)
        return NULL;
    int place = column == NONE ? 0 : ((CsvTable *)table)->places.items[column];
    table_warn_of_summary(csv, place, "row", true, arena, log);
    bool ok = key.count > 1    ? table_name_rows_by(table, key, log)
              : column != NONE ? table_name_rows(table, column, log)
                               : table_find_likely_key(table);
    return ok ? table : NULL;
}
