// What the cells of a table stand for, beyond plain numbers: dates, and codes for missing values.
#ifndef MODEL_TABLE_VALUES_H
#define MODEL_TABLE_VALUES_H

#include "base/calendar.h"
#include "model/table/table.h"

// What the model says about a file: its keys `dates` and `missing`.
typedef struct {
    int date_order;   // as in read/date.h; 0 leaves it to each column
    bool has_missing; // even an empty list, which says that no number is a code
    LIST(Cell) missing;
} TableConventions;

void table_set_conventions(Table *table, TableConventions conventions);

// True if the cell is empty, NA, *** or the like, or one of the declared codes.
bool table_is_gap(const Table *table, int row, int column);
// Warns if the cell is an undeclared -99, -9999 or the like, far from the rest of its column.
void table_warn_of_code(Table *table, int row, int column, Log *log);
// Warns if the column has both dates and numbers: a spreadsheet shows a date that has lost its
// format as 43835, and turns a typed 1.25 into Jan-25.
void table_warn_of_mixture(Table *table, int column, Log *log);

// These take NONE for the row's name, and give NaN for a cell that will not do. They then log why,
// unless `log` is NULL: at the cell if it is written anywhere, and otherwise at `used_at`.

// The cell as a date. The whole column settles the order of day and month.
double table_date(Table *table, int row, int column, Log *log);
// The date of a cell such as 20200323 in a table that has `dates: ymd`; otherwise NaN.
double table_compact_date(const Table *table, int row, int column);
// The cell as a time of the model: a number as it is, and a date by the calendar.
double table_time(Table *table, int row, int column, const Calendar *calendar, Location used_at,
                  Log *log);
// True if the cell has the form of a date.
bool table_has_date(const Table *table, int row, int column);

#endif
