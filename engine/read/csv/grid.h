// A CSV file cut into rows of cells, before any row is taken for the header.
#ifndef READ_CSV_GRID_H
#define READ_CSV_GRID_H

#include "read/csv/csv.h"

enum { CSV_NO_SEPARATOR = '\n' }; // of a file with one column

typedef enum { CSV_SOUND, CSV_UNCLOSED_QUOTE, CSV_TEXT_AFTER_QUOTE } CsvFlaw;

// One cell as it stands in the source.
typedef struct {
    const char *start, *end; // trimmed, and inside any quotes
    const char *next;        // the separator, line end or NUL after it; with a flaw, where that is
    bool is_quoted;
    CsvFlaw flaw;
} CsvSpan;

CsvSpan csv_scan_cell(const char *text, char separator);

// Moves `text` past a first line such as sep=; that names the separator.
char csv_find_separator(const char **text);

// A cell costs one int: its text lies in a copy of the source, at the offset that it has there.
typedef struct {
    const Source *source;
    CsvDialect dialect;
    char separator;
    char *text;
    IntList cells;      // offsets
    IntList row_starts; // indices in `cells`, and one past the last
} CsvGrid;

// Empty rows are left out, but a bare file keeps those that have separators. False after an error.
bool csv_grid_read(CsvGrid *grid, const Source *source, CsvDialect dialect, Arena *arena, Log *log);

int csv_grid_rows(const CsvGrid *grid);
// Empty cells too.
int csv_grid_length(const CsvGrid *grid, int row);
// The length without the empty cells at the end.
int csv_grid_width(const CsvGrid *grid, int row);
// Outside the row, an empty cell at its nearer end.
Word csv_grid_cell(const CsvGrid *grid, int row, int column);
bool csv_grid_is_quoted(const CsvGrid *grid, int row, int column);

// True if the text starts as only a comment does: with # and then a space or a further #.
bool csv_starts_comment(const char *text);
void csv_drop_comments(CsvGrid *grid, Log *log);
// For the row under the header, which need not exist.
bool csv_is_unit_row(const CsvGrid *grid, int row);

bool csv_has_number(const CsvGrid *grid, int row);
// True if the row has numbers, and nothing that marks it as a header.
bool csv_looks_like_data(const CsvGrid *grid, int row);
// The row that holds the column names, or NONE after an error.
int csv_find_header(const CsvGrid *grid, Log *log);
// True for "name", whatever its case.
bool csv_is_name_heading(const char *text);

#endif
