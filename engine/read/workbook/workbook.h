// Workbooks of Excel (xlsx) and LibreOffice (ods): the values that were saved in their cells.
#ifndef READ_WORKBOOK_WORKBOOK_H
#define READ_WORKBOOK_WORKBOOK_H

#include "base/arena.h"
#include "base/log.h"

typedef struct {
    int row, column; // from 0
    // Never empty. A date is in the ISO form, an error is #DIV/0! or the like, and a formula that
    // was never calculated starts with =.
    const char *text;
    bool is_number; // if so, number_parse reads the text
} WorkbookCell;

typedef struct {
    const char *name;
    LIST(WorkbookCell) cells; // by row and then column, without the empty ones
    int row_count, column_count;
} Worksheet;

typedef struct Workbook Workbook;

// True if the bytes start as a workbook, or any other zip archive, does.
bool workbook_has_signature(const void *bytes, size_t size);
// The bytes must last as long as the workbook. `name` is the file's, and where the user wrote it.
// NULL after an error.
Workbook *workbook_open(Word name, const void *bytes, size_t size, Arena *arena, Log *log);

// By its name in any letter case, or its number from 1. If the name was left out, the sheet that
// holds the workbook's table. NULL after an error.
const Worksheet *workbook_sheet(Workbook *book, Word name, Log *log);
// NULL if the cell is empty.
const WorkbookCell *worksheet_cell(const Worksheet *sheet, int row, int column);
// Reads an address such as B3 or $B$3. False if it is none.
bool workbook_parse_address(const char *text, int *row, int *column);

// The sheet as CSV with a line for each row, as csv_read_as takes it and messages show it.
// NULL after an error.
const Source *workbook_sheet_text(Workbook *book, const Worksheet *sheet, Log *log);

#endif
