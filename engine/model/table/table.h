// Tables: named rows of cells that `for` runs over.
#ifndef MODEL_TABLE_TABLE_H
#define MODEL_TABLE_TABLE_H

#include "base/log.h"
#include "base/map.h"
#include "base/number.h"
#include "base/text.h"

enum { TABLE_MAX_ROWS = 50000000 };

typedef struct Table Table;
typedef LIST(Word) ColumnNames; // as the model writes them

// A value while a model is assembled: text or number by its use.
typedef struct {
    double number;      // NaN if it cannot be read as one
    const char *text;   // as written; NULL for a computed number and for a row
    const Table *table; // if set, the value is the name of this table's `row`
    int row;
} Cell;

// Generated tables. They return NULL after an error, which they log at `at`.
Table *table_range(double first, double last, Location at, Arena *arena, Log *log);
Table *table_grid(double width, double height, Location at, Arena *arena, Log *log);
Table *table_neighbours(const Table *grid, bool wrap, bool diagonal, Location at, Arena *arena,
                        Log *log);
Table *table_within(const Table *sites, double distance, Location at, Arena *arena, Log *log);

// Names each row by its cells in those columns, joined by _. False after an error.
bool table_name_rows_by(Table *table, ColumnNames key, Log *log);

int table_row_count(const Table *table);
// The buffer is used for names that are not stored.
const char *table_row_name(const Table *table, int row, char buffer[NUMBER_TEXT_SIZE]);
// The row's name as a value.
Cell table_row(const Table *table, int row);
// The row that the value names: by its text, or failing that by its number (2.0 finds "2", but 10
// does not find "010" nor "010" the row "10"). NONE if there is none. Constant time.
int table_find_row(const Table *table, Cell name);

// In a table whose rows are only counted, the column that may be meant to name them, or NONE.
int table_likely_key(const Table *table);
// True if the value would find another row, were that column the key.
bool table_likely_key_differs(const Table *table, Cell name);

int table_column_count(const Table *table);
const char *table_column_name(const Table *table, int column); // as unicode_column_key gives it
int table_find_column(const Table *table, const char *key);    // or NONE
// The same, but failing that the only column that has the name with _ for its signs, or without
// its unit: biomass_t_km_2 and biomass both find Biomass (t/km^2).
int table_match_column(const Table *table, const char *key);
// Adds to the latest message the column that may be meant, or else all of them.
void table_help_column(const Table *table, const char *key, Log *log);
// Appends " (A, B)" if the row is a numbered pair of the rows A and B.
void table_append_ends(const Table *table, int row, Text *text);

// The `from` and `to` of generated tables are rows of the table they came from.
Cell table_cell(const Table *table, int row, int column);
// Where the cell is written, or with NONE the row's name. Nowhere in a generated table.
Location table_cell_location(const Table *table, int row, int column);
// True if the cell is empty or NA, or an inline row leaves it out.
bool table_cell_is_missing(const Table *table, int row, int column);
// Logs why the cell, or with NONE the row's name, is no number: at the cell if it is written
// anywhere, and otherwise at `used_at`.
void table_explain_number(const Table *table, int row, int column, Location used_at, Log *log);
// The cell as a number. If it is none, logs why and gives false.
bool table_read_number(const Table *table, int row, int column, double *number, Location used_at,
                       Log *log);

const char *cell_text(Cell cell, char buffer[NUMBER_TEXT_SIZE]);
// Where one is a row: whether the other finds that row. Otherwise as numbers if both are numbers,
// and as text if not. Zero-padded text such as 010 equals only the same text or a computed number.
bool cell_equals(Cell a, Cell b);

typedef struct {
    const int *rows; // ascending
    int count;
} RowSet;

// A set that has every row whose cell equals `key`, and hardly any other. The first call for a
// column indexes it, in the arena that the table was made in. False when memory ran out.
bool table_rows_like(Table *table, int column, Cell key, RowSet *rows);
// The rows that are in either set. False when memory ran out.
bool table_unite_rows(RowSet a, RowSet b, Arena *arena, RowSet *both);

#endif
