// The cells of a sheet: collecting them, finding them, and writing them as CSV.
#include "base/number.h"
#include "read/csv/numeral.h"
#include "read/date.h"
#include "read/encoding.h"
#include "read/source.h"
#include "read/unicode.h"
#include "read/workbook/book.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_CELLS = 20000000, MAX_SHEETS = 10000, ROUND_TRIP_DIGITS = 17 };
enum { MAX_ROWS = 1 << 24, MAX_COLUMNS = 1 << 14 }; // as in the largest spreadsheets

// ---- Collecting

BookSheet *book_add_sheet(Workbook *book, const char *name) {
    if (book->sheets.count == MAX_SHEETS) {
        log_error(book->log, book->name.at,
                  "the workbook '%s' has more than the limit of %d sheets", book->name.text,
                  MAX_SHEETS);
        return NULL;
    }
    BookSheet *sheet = NEW(book->arena, BookSheet);
    if (!sheet || !(sheet->sheet.name = book_keep_text(book, name)))
        return NULL;
    return LIST_PUSH(book->arena, &book->sheets, sheet) ? sheet : NULL;
}

const char *book_keep_text(Workbook *book, const char *text) {
    Text line = {0};
    text = unicode_skip_spaces(text);
    text_append_bytes(&line, text, (size_t)(unicode_trim_end(text, text + strlen(text)) - text));
    for (size_t i = 0; i < line.length; i++)
        if ((unsigned char)line.bytes[i] < ' ')
            line.bytes[i] = ' ';
    encoding_compose(&line);
    text = text_keep(&line, book->arena);
    return book->arena->failed ? NULL : text;
}

// Excel saves 8.28 as 8.2799999999999994.
const char *book_keep_number(Workbook *book, double number) {
    double shorter;
    NumberText typed = number_text_digits(number, NUMBER_EXACT_DIGITS);
    if (!number_parse(typed.text, &shorter) || shorter != number)
        typed = number_text_digits(number, ROUND_TRIP_DIGITS);
    return arena_strdup(book->arena, typed.text);
}

const char *book_keep_date(Workbook *book, const char *text) {
    DateSpelling spelling = date_spelling(text);
    double date = spelling.length > 0 ? date_value(&spelling, DATE_YMD) : NAN;
    return book_keep_text(book, isnan(date) ? text : date_text(date, false).text);
}

const char *book_keep_clock(Workbook *book, long long seconds) {
    long long length = seconds < 0 ? -seconds : seconds;
    return arena_printf(book->arena, "%s%02lld:%02lld:%02lld", seconds < 0 ? "-" : "",
                        length / SECONDS_PER_HOUR, length / 60 % 60, length % 60);
}

static bool check_block(Workbook *book, CellBlock block) {
    if (block.row < 0 || block.column < 0 || block.rows < 1 || block.columns < 1 ||
        block.rows > MAX_ROWS - block.row || block.columns > MAX_COLUMNS - block.column)
        return archive_refuse_damaged(book->archive, "a cell lies past the limits of a sheet");
    book->cell_count += (long long)block.rows * block.columns;
    if (book->cell_count <= MAX_CELLS)
        return true;
    log_error(book->log, book->name.at, "the workbook '%s' has more than the limit of %d cells",
              book->name.text, MAX_CELLS);
    log_help(book->log, "save the sheet as CSV, or copy its cells to a workbook of their own");
    return false;
}

bool book_fill(Workbook *book, BookSheet *sheet, CellBlock block, const char *text,
               bool is_number) {
    if (!text || !*text)
        return text != NULL;
    if (!check_block(book, block))
        return false;
    for (int row = block.row; row < block.row + block.rows; row++)
        for (int column = block.column; column < block.column + block.columns; column++)
            if (!LIST_PUSH(book->arena, &sheet->sheet.cells,
                           ((WorkbookCell){row, column, text, is_number})))
                return false;
    return true;
}

static int by_place(const void *first, const void *second) {
    const WorkbookCell *a = first, *b = second;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row)
                            : (a->column > b->column) - (a->column < b->column);
}

static void sort_cells(Worksheet *sheet) {
    WorkbookCell *cells = sheet->cells.items;
    int sorted = 1;
    while (sorted < sheet->cells.count && by_place(&cells[sorted - 1], &cells[sorted]) < 0)
        sorted++;
    if (sorted < sheet->cells.count)
        qsort(cells, (size_t)sheet->cells.count, sizeof *cells, by_place);
}

// A cell that the merge covers may have kept a value of its own, which nobody sees.
static bool fill_merged(Workbook *book, BookSheet *sheet, CellBlock block, int sorted) {
    Worksheet *all = &sheet->sheet, before = {.cells = {all->cells.items, sorted, sorted}};
    const WorkbookCell *found = worksheet_cell(&before, block.row, block.column);
    if (!found || block.columns != 1)
        return true;
    WorkbookCell cell = *found;
    if (!check_block(book, block))
        return false;
    for (cell.row++; cell.row < block.row + block.rows; cell.row++) {
        before.cells.items = all->cells.items;
        if ((found = worksheet_cell(&before, cell.row, cell.column)))
            all->cells.items[found - before.cells.items] = cell;
        else if (!LIST_PUSH(book->arena, &all->cells, cell))
            return false;
    }
    return true;
}

bool book_finish_sheet(Workbook *book, BookSheet *sheet) {
    Worksheet *all = &sheet->sheet;
    sort_cells(all);
    for (int i = 0, sorted = all->cells.count; i < sheet->merged.count; i++)
        if (!fill_merged(book, sheet, sheet->merged.items[i], sorted))
            return false;
    sort_cells(all);
    for (int i = 0; i < all->cells.count; i++) {
        const WorkbookCell *cell = &all->cells.items[i];
        if (i > 0 && by_place(cell - 1, cell) == 0)
            return archive_refuse_damaged(book->archive, "a cell is given twice");
        all->row_count = cell->row + 1;
        all->column_count = cell->column < all->column_count ? all->column_count : cell->column + 1;
    }
    return sheet->is_sound = true;
}

// ---- Finding

const WorkbookCell *worksheet_cell(const Worksheet *sheet, int row, int column) {
    WorkbookCell place = {.row = row, .column = column};
    if (sheet->cells.count == 0)
        return NULL;
    return bsearch(&place, sheet->cells.items, (size_t)sheet->cells.count, sizeof place, by_place);
}

static int letter_number(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 1 : c >= 'a' && c <= 'z' ? c - 'a' + 1 : 0;
}

bool workbook_parse_address(const char *text, int *row, int *column) {
    enum { LETTERS = 26 };
    *row = *column = 0;
    for (text += *text == '$'; letter_number(*text) && *column <= MAX_COLUMNS; text++)
        *column = LETTERS * *column + letter_number(*text);
    for (text += *text == '$'; unicode_is_digit(*text) && *row <= MAX_ROWS; text++)
        *row = 10 * *row + (*text - '0');
    --*row;
    --*column;
    return !*text && *row >= 0 && *row < MAX_ROWS && *column >= 0 && *column < MAX_COLUMNS;
}

// ---- As CSV

// Text that looks like a number is quoted, to tell it from one.
static void append_cell(Text *csv, const WorkbookCell *cell) {
    const char *text = cell->text;
    if (cell->is_number || !(strpbrk(text, ",\"") || csv_is_numeral(text, text + strlen(text)))) {
        text_append(csv, text);
        return;
    }
    text_append_char(csv, '"');
    for (; *text; text++)
        text_append_bytes(csv, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    text_append_char(csv, '"');
}

static bool check_text_size(const Workbook *book, const Worksheet *sheet, Log *log) {
    const long long most = (long long)SOURCE_MAX_MEBIBYTES << 20;
    long long size = (long long)sheet->row_count * sheet->column_count;
    for (int i = 0; i < sheet->cells.count && size <= most; i++)
        size += (long long)strlen(sheet->cells.items[i].text);
    if (size <= most)
        return true;
    log_error(
        log, book->name.at,
        "the sheet '%s', of %d rows and %d columns, is larger than the limit of %d MiB as text",
        sheet->name, sheet->row_count, sheet->column_count, SOURCE_MAX_MEBIBYTES);
    log_help(log, "delete any stray cells far below or beside the table");
    return false;
}

const Source *workbook_sheet_text(Workbook *book, const Worksheet *sheet, Log *log) {
    if (!check_text_size(book, sheet, log))
        return NULL;
    Text csv = {0};
    for (int row = 0, next = 0; row < sheet->row_count; row++)
        for (int column = 0; column < sheet->column_count; column++) {
            const WorkbookCell *cell = &sheet->cells.items[next];
            if (next < sheet->cells.count && cell->row == row && cell->column == column)
                append_cell(&csv, &sheet->cells.items[next++]);
            text_append_char(&csv, column + 1 < sheet->column_count ? ',' : '\n');
        }
    Source source = {arena_printf(book->arena, "%s[%s]", book->name.text, sheet->name),
                     .length = csv.length};
    source.text = text_keep(&csv, book->arena);
    return book->arena->failed ? NULL : arena_copy(book->arena, &source, 1, sizeof source);
}
