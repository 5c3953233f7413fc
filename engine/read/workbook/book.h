// What a Workbook holds, and what the readers of its two formats share.
#ifndef READ_WORKBOOK_BOOK_H
#define READ_WORKBOOK_BOOK_H

#include "base/text.h"
#include "read/workbook/archive.h"
#include "read/workbook/workbook.h"

// Cells, counted from the one at the top left.
typedef struct {
    int row, column;
    int rows, columns;
} CellBlock;

typedef struct {
    Worksheet sheet;
    bool is_hidden;
    const char *path;       // in the archive, until the sheet is read
    bool is_sound;          // once it is read
    LIST(CellBlock) merged; // while it is read
} BookSheet;

typedef enum { STYLE_NUMBER, STYLE_DATE, STYLE_CLOCK, STYLE_DURATION } NumberStyle;

struct Workbook {
    Word name;
    const void *bytes;
    size_t size;
    Arena *arena;
    Log *log;
    Archive *archive; // open only within a call of workbook.h
    LIST(BookSheet *) sheets;
    long long cell_count;

    // Of an xlsx file.
    LIST(const char *) strings;
    LIST(NumberStyle) styles;
    bool counts_from_1904;
    bool asks_for_calculation;
};

// Each gives NULL or false after an error.

// ---- cells.c

BookSheet *book_add_sheet(Workbook *book, const char *name);
// The text as it is kept: on one line, trimmed, and with its accents composed.
const char *book_keep_text(Workbook *book, const char *text);
// The same for a number, in its shortest exact form.
const char *book_keep_number(Workbook *book, double number);
// The same for an ISO date, without a time of midnight.
const char *book_keep_date(Workbook *book, const char *text);
// A time of day or a duration, as 06:30:00.
const char *book_keep_clock(Workbook *book, long long seconds);
// Gives each cell of the block that text, which must have been kept, unless it is empty.
bool book_fill(Workbook *book, BookSheet *sheet, CellBlock block, const char *text, bool is_number);
// Puts the cells in order, and gives those that are merged down a column the value at its top.
bool book_finish_sheet(Workbook *book, BookSheet *sheet);

// ---- The formats

// Reads all but the cells.
bool xlsx_read_book(Workbook *book);
bool xlsx_read_sheet(Workbook *book, BookSheet *sheet);
// Appends the text of a string's tag, in which _x000D_ stands for a character.
void xlsx_unescape(const char *text, Text *plain);
// `code` is NULL for a built-in format.
NumberStyle xlsx_number_style(int format, const char *code);
// The date or time that a number shows, or NULL if it shows as a number.
const char *xlsx_date_text(Workbook *book, double serial, NumberStyle style);

// Reads the cells too.
bool ods_read_book(Workbook *book);

#endif
