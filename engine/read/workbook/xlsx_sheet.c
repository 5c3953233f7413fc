// The cells of one sheet of an xlsx file (ECMA-376, part 1, 18.3).
#include "base/number.h"
#include "read/workbook/book.h"

#include <string.h>

typedef enum { XLSX_NUMBER, XLSX_SHARED, XLSX_TRUTH, XLSX_DATE, XLSX_TEXT } XlsxType;

typedef struct {
    Workbook *book;
    BookSheet *sheet;
    int row, column;
    // The open cell.
    XlsxType type;
    NumberStyle style;
    Text value, formula, plain;
    Text *open; // that takes the characters, or NULL
    bool has_formula, has_value, is_phonetic;
    int zero_formulas, other_formulas;
} SheetReader;

static XlsxType type_of(const char *code) {
    return !*code || strcmp(code, "n") == 0 ? XLSX_NUMBER
           : strcmp(code, "s") == 0         ? XLSX_SHARED
           : strcmp(code, "b") == 0         ? XLSX_TRUTH
           : strcmp(code, "d") == 0         ? XLSX_DATE
                                            : XLSX_TEXT;
}

static bool refuse_address(const SheetReader *reader) {
    return archive_refuse_damaged(reader->book->archive, "a cell lies past the limits of a sheet");
}

// A row or a cell without an address follows the one before.
static bool open_row(SheetReader *reader, const XmlStart *tag) {
    enum { FAR_ROW = 1 << 30 };
    reader->row = xml_start_count(tag, "r", reader->row + 2) - 1;
    reader->column = -1;
    return (reader->row >= 0 && reader->row < FAR_ROW) || refuse_address(reader);
}

static bool open_cell(SheetReader *reader, const XmlStart *tag) {
    const Workbook *book = reader->book;
    const char *address = xml_start_attribute(tag, "r");
    int style = xml_start_count(tag, "s", 0);
    reader->column++;
    reader->type = type_of(xml_start_attribute(tag, "t"));
    reader->style =
        style >= 0 && style < book->styles.count ? book->styles.items[style] : STYLE_NUMBER;
    reader->has_formula = reader->has_value = false;
    text_truncate(&reader->value, 0);
    text_truncate(&reader->formula, 0);
    return !*address || workbook_parse_address(address, &reader->row, &reader->column) ||
           refuse_address(reader);
}

static bool add_merged(SheetReader *reader, const char *range) {
    char first[sizeof "$XFD$16777216"] = "";
    size_t length = strcspn(range, ":");
    int top, left, bottom, right;
    memcpy(first, range, length < sizeof first ? length : 0);
    if (!range[length] || !workbook_parse_address(first, &top, &left) ||
        !workbook_parse_address(range + length + 1, &bottom, &right))
        return true;
    CellBlock block = {top, left, bottom - top + 1, right - left + 1};
    return LIST_PUSH(reader->book->arena, &reader->sheet->merged, block);
}

static bool on_start(void *context, const XmlStart *tag) {
    SheetReader *reader = context;
    if (xml_start_is(tag, "c"))
        return open_cell(reader, tag);
    if (xml_start_is(tag, "row") && tag->depth == 3)
        return open_row(reader, tag);
    if (xml_start_is(tag, "mergeCell"))
        return add_merged(reader, xml_start_attribute(tag, "ref"));
    reader->is_phonetic |= xml_start_is(tag, "rPh");
    bool is_value = xml_start_is(tag, "v") || (xml_start_is(tag, "t") && !reader->is_phonetic);
    reader->open = is_value ? &reader->value : xml_start_is(tag, "f") ? &reader->formula : NULL;
    reader->has_value |= is_value;
    reader->has_formula |= reader->open == &reader->formula;
    return true;
}

static void on_text(void *context, const char *text, size_t length) {
    SheetReader *reader = context;
    if (reader->open)
        text_append_bytes(reader->open, text, length);
}

static const char *shared_string(const SheetReader *reader, const char *value) {
    const Workbook *book = reader->book;
    double index;
    if (number_parse(value, &index) && index >= 0 && index < book->strings.count)
        return book->strings.items[(int)index];
    archive_refuse_damaged(book->archive, "the text of a cell is missing");
    return NULL;
}

static const char *own_string(SheetReader *reader, const char *lead, const char *text) {
    text_truncate(&reader->plain, 0);
    text_append(&reader->plain, lead);
    xlsx_unescape(text, &reader->plain);
    reader->book->arena->failed |= reader->plain.failed;
    return book_keep_text(reader->book, text_string(&reader->plain));
}

// NULL after an error.
static const char *cell_value(SheetReader *reader, bool *is_number) {
    const char *value = text_string(&reader->value);
    bool is_empty_text = reader->has_value && reader->type == XLSX_TEXT;
    if (!*value)
        return reader->has_formula && !is_empty_text
                   ? own_string(reader, "=", text_string(&reader->formula))
                   : "";
    double number;
    switch (reader->type) {
    case XLSX_SHARED: return shared_string(reader, value);
    case XLSX_TRUTH: return strchr("0f", *value) ? "FALSE" : "TRUE";
    case XLSX_DATE: return book_keep_date(reader->book, value);
    case XLSX_TEXT: return own_string(reader, "", value);
    case XLSX_NUMBER: break;
    }
    if (!number_parse(value, &number)) // some programs write NaN
        return own_string(reader, "", value);
    const char *date = xlsx_date_text(reader->book, number, reader->style);
    *is_number = !date;
    return date ? date : book_keep_number(reader->book, number);
}

static bool on_end(void *context, const char *name, int depth) {
    (void)depth;
    SheetReader *reader = context;
    reader->open = NULL;
    reader->is_phonetic &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "c") != 0)
        return true;
    reader->book->arena->failed |= reader->value.failed || reader->formula.failed;
    bool is_number = false, is_zero = strcmp(text_string(&reader->value), "0") == 0;
    *(is_zero ? &reader->zero_formulas : &reader->other_formulas) += reader->has_formula;
    const char *text = cell_value(reader, &is_number);
    return !reader->book->arena->failed &&
           book_fill(reader->book, reader->sheet, (CellBlock){reader->row, reader->column, 1, 1},
                     text, is_number);
}

bool xlsx_read_sheet(Workbook *book, BookSheet *sheet) {
    SheetReader reader = {book, sheet, .row = -1};
    bool is_read = archive_parse(book->archive, sheet->path,
                                 (XmlHandlers){on_start, on_end, on_text}, &reader);
    text_free(&reader.value);
    text_free(&reader.formula);
    text_free(&reader.plain);
    // A program that writes workbooks, but cannot calculate, may save 0 for every formula.
    if (book->asks_for_calculation && reader.zero_formulas > 0 && reader.other_formulas == 0) {
        log_warning(
            book->log, book->name.at,
            "the formulas of the sheet '%s' all give 0, and seem never to have been calculated",
            sheet->sheet.name);
        log_help(book->log, "open the workbook in a spreadsheet, recalculate it and save it");
    }
    return is_read && book_finish_sheet(book, sheet);
}
