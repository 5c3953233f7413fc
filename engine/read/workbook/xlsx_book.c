// The parts of an xlsx file that its sheets share (ECMA-376, parts 1 and 2).
#include "base/map.h"
#include "read/workbook/book.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

// ---- Relationships, which say where the parts are

typedef struct {
    Workbook *book;
    const char *folder; // that targets start from; "" or with a final /
    const char *main_part, *strings, *styles;
    Map sheet_ids;
    LIST(const char *) sheet_paths;
} Relations;

static bool on_relation(void *context, const XmlStart *tag) {
    Relations *relations = context;
    Arena *arena = relations->book->arena;
    const char *type = strrchr(xml_start_attribute(tag, "Type"), '/');
    const char *target = xml_start_attribute(tag, "Target");
    if (!type)
        return true;
    const char *path = *target == '/' ? arena_strdup(arena, target + 1)
                                      : arena_printf(arena, "%s%s", relations->folder, target);
    if (strcmp(type, "/officeDocument") == 0)
        relations->main_part = path;
    if (strcmp(type, "/sharedStrings") == 0)
        relations->strings = path;
    if (strcmp(type, "/styles") == 0)
        relations->styles = path;
    if (strcmp(type, "/worksheet") != 0)
        return path != NULL;
    const char *id = arena_strdup(arena, xml_start_attribute(tag, "Id"));
    return path && id && map_put(&relations->sheet_ids, arena, id, relations->sheet_paths.count) &&
           LIST_PUSH(arena, &relations->sheet_paths, path);
}

// Those of the part, or with "" of the whole package.
static bool read_relations(Relations *relations, const char *part) {
    Workbook *book = relations->book;
    const char *slash = strrchr(part, '/'), *file = slash ? slash + 1 : part;
    relations->folder = arena_strndup(book->arena, part, (size_t)(file - part));
    const char *path = relations->folder
                           ? arena_printf(book->arena, "%s_rels/%s.rels", relations->folder, file)
                           : NULL;
    return path &&
           (!archive_has(book->archive, path) ||
            archive_parse(book->archive, path, (XmlHandlers){.start = on_relation}, relations));
}

// ---- The list of sheets

static bool is_true(const char *text) {
    return strcmp(text, "1") == 0 || strcmp(text, "true") == 0;
}

static bool on_book_tag(void *context, const XmlStart *tag) {
    const Relations *relations = context;
    Workbook *book = relations->book;
    if (xml_start_is(tag, "workbookPr"))
        book->counts_from_1904 |= is_true(xml_start_attribute(tag, "date1904"));
    if (xml_start_is(tag, "calcPr"))
        book->asks_for_calculation = is_true(xml_start_attribute(tag, "fullCalcOnLoad"));
    int index = xml_start_is(tag, "sheet")
                    ? map_get(&relations->sheet_ids, xml_start_attribute(tag, "id"))
                    : NONE;
    if (index == NONE) // as for a sheet that is a chart
        return true;
    BookSheet *sheet = book_add_sheet(book, xml_start_attribute(tag, "name"));
    if (!sheet)
        return false;
    sheet->path = relations->sheet_paths.items[index];
    sheet->is_hidden = strstr(xml_start_attribute(tag, "state"), "idden") != NULL;
    return true;
}

// ---- Strings

void xlsx_unescape(const char *text, Text *plain) {
    enum { DIGITS = 4, LENGTH = DIGITS + 3, HEXADECIMAL = 16 };
    for (const char *mark; (mark = strstr(text, "_x"));) {
        bool is_code =
            strspn(mark + 2, "0123456789ABCDEFabcdef") == DIGITS && mark[LENGTH - 1] == '_';
        int32_t c = is_code ? (int32_t)strtol(mark + 2, NULL, HEXADECIMAL) : 0;
        is_code = c > 0 && utf8proc_codepoint_valid(c);
        uint8_t bytes[4];
        text_append_bytes(plain, text, (size_t)(mark - text) + !is_code);
        if (is_code)
            text_append_bytes(plain, (const char *)bytes, (size_t)utf8proc_encode_char(c, bytes));
        text = mark + (is_code ? LENGTH : 1);
    }
    text_append(plain, text);
}

typedef struct {
    Workbook *book;
    Text text, plain;
    bool is_in_text, is_phonetic;
} StringReader;

static bool on_string_start(void *context, const XmlStart *tag) {
    StringReader *reader = context;
    reader->is_phonetic |= xml_start_is(tag, "rPh");
    reader->is_in_text = xml_start_is(tag, "t") && !reader->is_phonetic;
    return true;
}

static void on_string_text(void *context, const char *text, size_t length) {
    StringReader *reader = context;
    if (reader->is_in_text)
        text_append_bytes(&reader->text, text, length);
}

static bool on_string_end(void *context, const char *name, int depth) {
    StringReader *reader = context;
    Workbook *book = reader->book;
    reader->is_in_text = false;
    reader->is_phonetic &= strcmp(name, "rPh") != 0;
    if (depth != 2 || strcmp(name, "si") != 0)
        return true;
    xlsx_unescape(text_string(&reader->text), &reader->plain);
    book->arena->failed |= reader->text.failed || reader->plain.failed;
    const char *kept = book_keep_text(book, text_string(&reader->plain));
    text_truncate(&reader->text, 0);
    text_truncate(&reader->plain, 0);
    return kept && LIST_PUSH(book->arena, &book->strings, kept);
}

static bool read_strings(Workbook *book, const char *path) {
    StringReader reader = {.book = book};
    XmlHandlers handlers = {on_string_start, on_string_end, on_string_text};
    bool is_read = archive_parse(book->archive, path, handlers, &reader);
    text_free(&reader.text);
    text_free(&reader.plain);
    return is_read;
}

// ---- Styles, which alone tell a date from a number

typedef struct {
    Workbook *book;
    Map formats; // the NumberStyle of each that the file defines, by its id
    bool is_in_formats, is_in_cell_styles;
} StyleReader;

static bool on_style_tag(void *context, const XmlStart *tag) {
    StyleReader *reader = context;
    Arena *arena = reader->book->arena;
    if (tag->depth == 2) {
        reader->is_in_formats = xml_start_is(tag, "numFmts");
        reader->is_in_cell_styles = xml_start_is(tag, "cellXfs");
    }
    int format = xml_start_count(tag, "numFmtId", 0);
    if (reader->is_in_formats && xml_start_is(tag, "numFmt")) {
        const int *key = arena_copy(arena, &format, 1, sizeof format);
        NumberStyle style = xlsx_number_style(format, xml_start_attribute(tag, "formatCode"));
        return key && map_put_bytes(&reader->formats, arena, key, sizeof *key, (int)style);
    }
    if (!reader->is_in_cell_styles || !xml_start_is(tag, "xf"))
        return true;
    int defined = map_get_bytes(&reader->formats, &format, sizeof format);
    return LIST_PUSH(arena, &reader->book->styles,
                     defined == NONE ? xlsx_number_style(format, NULL) : (NumberStyle)defined);
}

// A package of some other kind is left without sheets.
bool xlsx_read_book(Workbook *book) {
    Relations package = {book, .main_part = "xl/workbook.xml"}, own = {.book = book};
    if (!read_relations(&package, ""))
        return false;
    if (!archive_has(book->archive, package.main_part) || strstr(package.main_part, ".bin"))
        return true;
    return read_relations(&own, package.main_part) &&
           archive_parse(book->archive, package.main_part, (XmlHandlers){.start = on_book_tag},
                         &own) &&
           (!own.strings || !archive_has(book->archive, own.strings) ||
            read_strings(book, own.strings)) &&
           (!own.styles ||
            archive_parse(book->archive, own.styles, (XmlHandlers){.start = on_style_tag},
                          &(StyleReader){.book = book}));
}
