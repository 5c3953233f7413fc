// What a Csv holds.
#ifndef READ_CSV_TABLE_H
#define READ_CSV_TABLE_H

#include "read/csv/csv.h"
#include "read/csv/grid.h"

// A set of decimal marks.
enum { CSV_POINT = 1, CSV_COMMA = 2 };

typedef struct {
    int position;    // in the rows of the grid
    int marks;       // that its numbers may have
    bool has_groups; // the file shows that the other mark groups thousands
} CsvColumn;

struct Csv {
    CsvGrid grid;
    int header;       // its row in the grid, or NONE
    int first_row;    // of data
    int header_shift; // 1 if the header has no cell for the first column
    LIST(CsvColumn) columns;
};

void csv_decide_marks(Csv *csv);

#endif
