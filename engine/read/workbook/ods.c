// An OpenDocument spreadsheet, whose sheets are all in one part (ODF 1.3, part 3, section 9).
#include "base/map.h"
#include "base/number.h"
#include "read/workbook/book.h"

#include <math.h>
#include <string.h>

// Of a table: in document-content, body and spreadsheet.
enum { SHEET_DEPTH = 4 };
enum { FAR = 1 << 28 };     // past every row and column, and where their counts stop
enum { MOST_SPACES = 100 }; // that one tag adds to a text

typedef struct {
    Workbook *book;
    Map hidden_styles;
    const char *style; // the latest to be opened
    bool is_spreadsheet;
    BookSheet *sheet;  // or NULL between sheets
    CellBlock block;   // of the open cell, with its repeats
    int cell_depth;    // 0 outside a cell
    int text_depth;    // 0 outside its paragraphs
    const char *value; // NULL if the cell has only text
    bool is_number, has_formula, has_type;
    Text shown;
} OdsReader;

static bool read_style(OdsReader *reader, const XmlStart *tag) {
    Arena *arena = reader->book->arena;
    if (xml_start_is(tag, "style"))
        return (reader->style = arena_strdup(arena, xml_start_attribute(tag, "name"))) != NULL;
    bool hides = xml_start_is(tag, "table-properties") &&
                 strcmp(xml_start_attribute(tag, "display"), "false") == 0;
    return !hides || !reader->style || map_put(&reader->hidden_styles, arena, reader->style, 0);
}

static bool open_sheet(OdsReader *reader, const XmlStart *tag) {
    reader->sheet = book_add_sheet(reader->book, xml_start_attribute(tag, "name"));
    reader->block = (CellBlock){0};
    if (reader->sheet)
        reader->sheet->is_hidden =
            map_get(&reader->hidden_styles, xml_start_attribute(tag, "style-name")) != NONE;
    return reader->sheet != NULL;
}

static bool read_count(const OdsReader *reader, const XmlStart *tag, const char *name, int *count) {
    *count = xml_start_count(tag, name, 1);
    *count = *count < FAR ? *count : FAR;
    return *count > 0 ||
           archive_refuse_damaged(reader->book->archive, "a count of cells is past the limit");
}

// PT06H30M00S as 06:30:00, since what is shown may lack the hours or be in another language. NULL
// for any other form.
static const char *clock_text(Workbook *book, const char *duration) {
    if (strncmp(duration, "PT", 2) != 0)
        return NULL;
    const char *c = duration + 2;
    double seconds = 0;
    for (const char *unit = "HMS"; *unit; unit++) {
        double count = 0;
        size_t length = number_scan(c, &count);
        bool is_given = length > 0 && c[length] == *unit;
        seconds = 60 * seconds + (is_given ? count : 0);
        c += is_given ? length + 1 : 0;
    }
    return *c || !(seconds >= 0 && seconds < FAR) ? NULL : book_keep_clock(book, llround(seconds));
}

static bool read_value(OdsReader *reader, const XmlStart *tag) {
    const char *date = xml_start_attribute(tag, "date-value");
    const char *duration = xml_start_attribute(tag, "time-value");
    const char *truth = xml_start_attribute(tag, "boolean-value");
    double number;
    reader->is_number =
        !*date && !*truth && number_parse(xml_start_attribute(tag, "value"), &number);
    reader->value = *date               ? book_keep_date(reader->book, date)
                    : *truth            ? (*truth == 't' ? "TRUE" : "FALSE")
                    : reader->is_number ? book_keep_number(reader->book, number)
                                        : clock_text(reader->book, duration);
    return !reader->book->arena->failed;
}

static bool open_cell(OdsReader *reader, const XmlStart *tag) {
    reader->cell_depth = tag->depth;
    reader->has_formula = *xml_start_attribute(tag, "formula") != '\0';
    reader->has_type = *xml_start_attribute(tag, "value-type") != '\0';
    text_truncate(&reader->shown, 0);
    CellBlock merged = reader->block;
    return read_count(reader, tag, "number-columns-repeated", &reader->block.columns) &&
           read_count(reader, tag, "number-rows-spanned", &merged.rows) &&
           read_count(reader, tag, "number-columns-spanned", &merged.columns) &&
           (merged.rows == 1 || LIST_PUSH(reader->book->arena, &reader->sheet->merged, merged)) &&
           read_value(reader, tag);
}

// Only the cell's own paragraphs count, and not those of a comment or a drawing.
static void start_in_cell(OdsReader *reader, const XmlStart *tag) {
    bool is_paragraph = tag->depth == reader->cell_depth + 1 && xml_start_is(tag, "p");
    if (is_paragraph) {
        reader->text_depth = tag->depth;
        reader->has_type = true;
    }
    int spaces = xml_start_is(tag, "s")
                     ? xml_start_count(tag, "c", 1)
                     : is_paragraph || xml_start_is(tag, "tab") || xml_start_is(tag, "line-break");
    for (int i = 0; reader->text_depth && i < spaces && i < MOST_SPACES; i++)
        text_append_char(&reader->shown, ' ');
}

static bool on_start(void *context, const XmlStart *tag) {
    OdsReader *reader = context;
    if (reader->cell_depth) {
        start_in_cell(reader, tag);
        return true;
    }
    if (tag->depth == SHEET_DEPTH - 1)
        reader->is_spreadsheet = xml_start_is(tag, "spreadsheet");
    if (!reader->sheet)
        return reader->is_spreadsheet && tag->depth == SHEET_DEPTH && xml_start_is(tag, "table")
                   ? open_sheet(reader, tag)
                   : read_style(reader, tag);
    if (xml_start_is(tag, "table-row")) {
        reader->block.column = 0;
        return read_count(reader, tag, "number-rows-repeated", &reader->block.rows);
    }
    bool is_cell = xml_start_is(tag, "table-cell") || xml_start_is(tag, "covered-table-cell");
    return !is_cell || open_cell(reader, tag);
}

static void on_text(void *context, const char *text, size_t length) {
    OdsReader *reader = context;
    if (reader->text_depth)
        text_append_bytes(&reader->shown, text, length);
}

static int advance(int place, int count) {
    return place + count < FAR ? place + count : FAR;
}

// A formula that fails may be saved as 0, and show its error only as text.
static bool shows_error(const OdsReader *reader) {
    const char *shown = text_string(&reader->shown);
    shown += strspn(shown, " ");
    return reader->has_formula &&
           (strncmp(shown, "Err:", 4) == 0 || (shown[0] == '#' && shown[1] != '#'));
}

static bool close_cell(OdsReader *reader) {
    Workbook *book = reader->book;
    bool is_text = !reader->value || shows_error(reader);
    book->arena->failed |= reader->shown.failed;
    const char *text = reader->has_formula && !reader->has_type ? "="
                       : is_text ? book_keep_text(book, text_string(&reader->shown))
                                 : reader->value;
    CellBlock block = reader->block;
    reader->cell_depth = 0;
    reader->block.column = advance(block.column, block.columns);
    return book_fill(book, reader->sheet, block, text, text == reader->value && reader->is_number);
}

static bool on_end(void *context, const char *name, int depth) {
    OdsReader *reader = context;
    if (depth == reader->text_depth)
        reader->text_depth = 0;
    if (reader->cell_depth)
        return depth > reader->cell_depth || close_cell(reader);
    if (strcmp(name, "table-row") == 0)
        reader->block.row = advance(reader->block.row, reader->block.rows);
    if (!reader->sheet || depth > SHEET_DEPTH)
        return true;
    BookSheet *sheet = reader->sheet;
    reader->sheet = NULL;
    return book_finish_sheet(reader->book, sheet);
}

static bool on_manifest_tag(void *context, const XmlStart *tag) {
    const Workbook *book = context;
    return !xml_start_is(tag, "encryption-data") || archive_refuse_encrypted(book->archive);
}

bool ods_read_book(Workbook *book) {
    static const char MANIFEST[] = "META-INF/manifest.xml";
    if (archive_has(book->archive, MANIFEST) &&
        !archive_parse(book->archive, MANIFEST, (XmlHandlers){.start = on_manifest_tag}, book))
        return false;
    OdsReader reader = {.book = book};
    bool is_read = archive_parse(book->archive, "content.xml",
                                 (XmlHandlers){on_start, on_end, on_text}, &reader);
    text_free(&reader.shown);
    return is_read;
}
