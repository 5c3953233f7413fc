// What a table is made of. Only the files that implement table.h include this.
#ifndef MODEL_TABLE_FORM_H
#define MODEL_TABLE_FORM_H

#include "model/table/values.h"

// What differs between the kinds of table. Each kind has a struct that starts with a Table.
typedef struct {
    Cell (*cell)(const Table *table, int row, int column);
    // These are NULL where cells are computed. `column` may be NONE, for the row's name.
    Location (*locate)(const Table *table, int row, int column);
    void (*explain_number)(const Table *table, int row, int column, Log *log);
    const char *const *columns; // that every table of the kind has, then NULL; or NULL
    bool has_ends;              // its first two columns are rows of another table
} TableForm;

typedef struct {
    int row, column;
} CellPlace;

typedef enum {
    NAMED_BY_NUMBER, // counting from `first_number`
    NAMED_BY_PLACE,  // x_y on a grid that is `width` wide
    NAMED_BY_COLUMN, // by `name_column`
    NAMED_BY_CELLS,  // of several columns, as in `row_names`
} RowNaming;

typedef struct ColumnIndex ColumnIndex;
typedef struct ColumnFacts ColumnFacts;

struct Table {
    const TableForm *form;
    Arena *arena;
    int row_count;
    LIST(const char *) columns;
    Map column_numbers;
    Map columns_without_signs, columns_without_units; // see table_match_column
    const int *plane;                                 // the columns of `coordinates`, or NULL
    ColumnIndex **indices; // NULL, or one for each column, made when first asked for
    ColumnFacts *facts;    // likewise
    TableConventions conventions;

    RowNaming naming;
    double first_number;
    int width;
    int name_column;
    const char **row_names;
    Map rows_by_text;
    Map rows_by_number; // names such as 2.0; `row_count` where several have the same number
    int likely_key;     // see table_likely_key
    Map rows_by_likely_key;
};

// A zeroed struct of that size, which starts with a Table whose rows are numbered from 1.
void *table_new(size_t size, const TableForm *form, Arena *arena);
// False when memory ran out.
bool table_add_column(Table *table, const char *key);
// False, with an error, if a table may not have so many rows.
bool table_check_size(double row_count, Location at, Log *log);

// As cell_written, for text whose decimal mark is a point.
Cell cell_from_text(const char *text);
// True for digits that are a code and not a quantity: 010, or more than a double holds.
bool cell_is_code(Cell cell);
// The number that a person would write: 0.3 for 0.1 + 0.2.
double cell_rounded(double number);

#endif
