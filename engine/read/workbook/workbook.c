// Tells the formats apart, and chooses a sheet.
#include "base/number.h"
#include "read/unicode.h"
#include "read/workbook/book.h"

#include <string.h>

enum { SHEETS_LISTED = 20 };

bool workbook_has_signature(const void *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "PK\x03\x04", 4) == 0;
}

static bool open_archive(Workbook *book) {
    book->archive = archive_open(book->name, book->bytes, book->size, book->arena, book->log);
    return book->archive != NULL;
}

static void close_archive(Workbook *book) {
    archive_close(book->archive);
    book->archive = NULL;
}

static bool read_book(Workbook *book) {
    if (archive_has(book->archive, "encrypted-package"))
        return archive_refuse_encrypted(book->archive);
    bool is_ods = archive_has(book->archive, "content.xml");
    if (!(is_ods ? ods_read_book(book) : xlsx_read_book(book)))
        return false;
    if (book->sheets.count > 0)
        return true;
    log_error(book->log, book->name.at, "'%s' is a zip archive, but no workbook (xlsx or ods)",
              book->name.text);
    log_help(book->log, "unpack it, or save the sheet as xlsx, ods or CSV");
    return false;
}

Workbook *workbook_open(Word name, const void *bytes, size_t size, Arena *arena, Log *log) {
    Workbook book = {name, bytes, size, arena, .log = log};
    bool is_read = open_archive(&book) && read_book(&book);
    close_archive(&book);
    return is_read ? arena_copy(arena, &book, 1, sizeof book) : NULL;
}

static const Worksheet *read_sheet(Workbook *book, BookSheet *sheet) {
    if (sheet->path && (book->archive || open_archive(book)))
        xlsx_read_sheet(book, sheet);
    else if (!sheet->is_sound && !sheet->path)
        log_error(book->log, book->name.at, "the sheet '%s' cannot be read", sheet->sheet.name);
    sheet->path = NULL;
    return sheet->is_sound ? &sheet->sheet : NULL;
}

// ---- Choosing a sheet

static void help_with_sheets(const Workbook *book) {
    Text list = {0};
    for (int i = 0; i < book->sheets.count && i < SHEETS_LISTED; i++)
        text_printf(&list, "%s'%s'", i ? ", " : "", book->sheets.items[i]->sheet.name);
    log_help(book->log, "give 'sheet' one of %s%s, as in {file: FILE, sheet: NAME}",
             text_string(&list), book->sheets.count > SHEETS_LISTED ? " and more" : "");
    text_free(&list);
}

static BookSheet *find_sheet(const Workbook *book, const char *name) {
    for (int i = 0; i < book->sheets.count; i++)
        if (strcmp(book->sheets.items[i]->sheet.name, name) == 0)
            return book->sheets.items[i];
    const char *key = unicode_column_key(name, book->arena);
    for (int i = 0; key && i < book->sheets.count; i++) {
        const char *own = unicode_column_key(book->sheets.items[i]->sheet.name, book->arena);
        if (own && strcmp(own, key) == 0)
            return book->sheets.items[i];
    }
    double number;
    bool is_number = !name[strspn(name, "0123456789")] && number_parse(name, &number);
    return is_number && number >= 1 && number <= book->sheets.count
               ? book->sheets.items[(int)number - 1]
               : NULL;
}

// Notes and titles have no numbers, or only one row.
static bool holds_table(const Worksheet *sheet) {
    for (int i = 0; i < sheet->cells.count; i++)
        if (sheet->cells.items[i].is_number &&
            sheet->cells.items[i].row > sheet->cells.items[0].row)
            return true;
    return false;
}

// The sheets that a person would see in the workbook.
typedef struct {
    const Worksheet *first, *first_table;
    int filled, tables;
} SheetSurvey;

static bool survey_sheets(Workbook *book, SheetSurvey *survey) {
    for (int i = 0; i < book->sheets.count && survey->tables < 2; i++) {
        if (book->sheets.items[i]->is_hidden)
            continue;
        const Worksheet *sheet = read_sheet(book, book->sheets.items[i]);
        if (!sheet)
            return false;
        if (sheet->cells.count > 0 && !survey->filled++)
            survey->first = sheet;
        if (holds_table(sheet) && !survey->tables++)
            survey->first_table = sheet;
    }
    return true;
}

static const Worksheet *usual_sheet(Workbook *book) {
    SheetSurvey survey = {0};
    if (!survey_sheets(book, &survey))
        return NULL;
    if (survey.filled == 1 || survey.tables == 1)
        return survey.filled == 1 ? survey.first : survey.first_table;
    bool takes_first = survey.first && (survey.tables == 0 || survey.first == survey.first_table);
    if (takes_first)
        log_warning(book->log, book->name.at, "'%s' has several sheets, and '%s' is read",
                    book->name.text, survey.first->name);
    else
        log_error(book->log, book->name.at, "the workbook '%s' %s", book->name.text,
                  survey.first ? "has tables on several sheets" : "shows only empty sheets");
    help_with_sheets(book);
    return takes_first ? survey.first : NULL;
}

static const Worksheet *named_sheet(Workbook *book, Word name) {
    BookSheet *sheet = find_sheet(book, name.text);
    if (sheet)
        return read_sheet(book, sheet);
    log_error(book->log, name.at, "the workbook '%s' has no sheet '%s'", book->name.text,
              name.text);
    help_with_sheets(book);
    return NULL;
}

const Worksheet *workbook_sheet(Workbook *book, Word name, Log *log) {
    book->log = log;
    book->name.at = name.at.source ? name.at : book->name.at;
    const Worksheet *sheet = name.text ? named_sheet(book, name) : usual_sheet(book);
    close_archive(book);
    return sheet;
}
