// Tables whose cells are written in a file. Each function returns NULL or false after an error.
#ifndef MODEL_TABLE_READ_H
#define MODEL_TABLE_READ_H

#include "model/table/values.h"
#include "read/csv/csv.h"
#include "read/yaml/yaml.h"

// The columns that have a header, with the rows numbered.
Table *table_csv_columns(const Csv *csv, Arena *arena, Log *log);
// Adds a first column that has no header, as `name`, and gives it. NONE if there is no such column.
int table_csv_add_labels(Table *table);
// The columns, with the rows named. `key` may be empty.
Table *table_csv(const Csv *csv, ColumnNames key, Arena *arena, Log *log);
// A side's labels are the rows of its table, or without one are in the file. If either has a table,
// the file must have been read as a bare one. A misfit is logged at `at`.
Table *table_matrix(const Csv *csv, const Table *rows, const Table *columns, Location at,
                    Arena *arena, Log *log);
// From a list of names or of maps.
Table *table_inline(const YamlNode *list, Arena *arena, Log *log);

// The column that the user names, or NONE.
int table_require_column(const Table *table, Word name, Log *log);
// Adds the table's columns to the latest message.
void table_help_columns(const Table *table, Log *log);
// Names each row by its cell in the column.
bool table_name_rows(Table *table, int column, Log *log);
// For a table without names: looks for its table_likely_key. False when memory ran out.
bool table_find_likely_key(Table *table);

// Warns if the label of a file's last row or column marks a spreadsheet's totals. True if it did.
bool table_warn_of_totals(Word label, const char *what, Arena *arena, Log *log);
// The same for the last row, which is labelled in that column, and also if its numbers are the sums
// of the others or, with `may_be_mean`, their means.
void table_warn_of_summary(const Csv *csv, int label_column, const char *what, bool may_be_mean,
                           Arena *arena, Log *log);

// The value that the text stands for. `number` is what it reads as, or NaN, in which case true and
// false, in any letter case, are 1 and 0.
Cell cell_written(const char *text, double number);

#endif
