// CSV files as people and spreadsheets save them.
#ifndef READ_CSV_CSV_H
#define READ_CSV_CSV_H

#include "base/arena.h"
#include "base/log.h"

typedef struct Csv Csv;

typedef struct {
    bool is_sheet; // from workbook_sheet_text: commas part the cells, and numbers are plain
    bool is_bare;  // there is no header, and empty rows and columns count
} CsvDialect;

// Finds the separator and the header, and drops titles, comments, a row of units, and empty rows
// and columns. NULL after an error.
const Csv *csv_read(const Source *source, Arena *arena, Log *log);
const Csv *csv_read_as(const Source *source, CsvDialect dialect, Arena *arena, Log *log);
// The same table with its row of units as the first row, or NULL if it has none.
const Csv *csv_with_unit_row(const Csv *csv, Arena *arena);

int csv_row_count(const Csv *csv); // not counting the header
int csv_column_count(const Csv *csv);
// Trimmed and unquoted. The header of R's unnamed first column is "".
Word csv_header(const Csv *csv, int column);
Word csv_cell(const Csv *csv, int row, int column);

// The cell as a number, or NaN if it is missing, ambiguous or not a number.
double csv_number(const Csv *csv, int row, int column);
// Logs the error that says why csv_number gave NaN, with the column's name and a remedy.
void csv_explain_number(const Csv *csv, int row, int column, Log *log);
// True for what stands for no value: nothing, NA, #N/A and the like.
bool csv_is_missing(const char *text);

#endif
