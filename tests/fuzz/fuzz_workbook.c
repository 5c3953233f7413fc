// Workbooks, from their bytes to the cells of a table. An input that is no zip archive is packed
// into one, so that its XML is reached: form feeds part its files, each of which starts with its
// name. Words: engine/read/workbook/*.c
#include "base/number.h"
#include "base/text.h"
#include "fuzz/harness.h"
#include "read/csv/csv.h"
#include "read/workbook/workbook.h"

#include <math.h>
#include <string.h>

static uint32_t checksum(const char *data, size_t size) {
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        crc ^= bit % 8 ? 0 : (unsigned char)data[bit / 8];
        crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

static void put(Text *zip, uint64_t number, int bytes) {
    for (int i = 0; i < bytes; i++, number >>= 8)
        text_append_char(zip, (char)(number & 0xFF));
}

// What a file's two headers share: it is stored as it is, and has no date.
static void put_facts(Text *zip, size_t name_length, const char *content, size_t size) {
    put(zip, 10, 10);
    put(zip, checksum(content, size), 4);
    put(zip, size, 4);
    put(zip, size, 4);
    put(zip, name_length, 4);
}

static void pack(Text *zip, const char *data, const char *end) {
    Text directory = {0};
    int count = 0;
    for (const char *name_end; data < end && (name_end = memchr(data, '\n', end - data)); count++) {
        const char *content = name_end + 1, *next = memchr(content, '\f', end - content);
        size_t name_length = name_end - data, size = (next ? next : end) - content;
        text_append(&directory, "PK\1\2\n\3");
        put_facts(&directory, name_length, content, size);
        put(&directory, 0, 10);
        put(&directory, zip->length, 4);
        text_append_bytes(&directory, data, name_length);
        text_append(zip, "PK\3\4");
        put_facts(zip, name_length, content, size);
        text_append_bytes(zip, data, name_length);
        text_append_bytes(zip, content, size);
        data = next ? next + 1 : end;
    }
    size_t start = zip->length;
    text_append_bytes(zip, text_string(&directory), directory.length);
    text_append(zip, "PK\5\6");
    put(zip, 0, 4);
    put(zip, count, 2);
    put(zip, count, 2);
    put(zip, directory.length, 4);
    put(zip, start, 6);
    text_free(&directory);
}

static void inspect_cells(const Worksheet *sheet) {
    for (int i = 0; i < sheet->cells.count; i++) {
        const WorkbookCell *cell = &sheet->cells.items[i];
        double number;
        fuzz_require(worksheet_cell(sheet, cell->row, cell->column) == cell, "a cell can be found");
        fuzz_require(*cell->text && !strchr(cell->text, '\n'), "a cell is one line of text");
        fuzz_require(!cell->is_number || number_parse(cell->text, &number), "a number can be read");
    }
}

static void inspect_sheet(Workbook *book, const char *name, Arena *arena, Log *log) {
    const Worksheet *sheet = workbook_sheet(book, (Word){.text = name}, log);
    const Source *source = sheet ? workbook_sheet_text(book, sheet, log) : NULL;
    const Csv *csv =
        source ? csv_read_as(source, (CsvDialect){true, name != NULL}, arena, log) : NULL;
    fuzz_require(csv || log_error_count(log) || arena->failed, "a refusal has its error");
    if (sheet)
        inspect_cells(sheet);
    for (int row = 0; csv && row < csv_row_count(csv); row++)
        for (int column = 0; column < csv_column_count(csv); column++)
            fuzz_require(!isinf(csv_number(csv, row, column)), "a number is finite");
}

void fuzz_one(const char *data, size_t size) {
    Arena arena = {0};
    Log *log = log_new();
    Text zip = {0};
    if (workbook_has_signature(data, size))
        text_append_bytes(&zip, data, size);
    else if (size > 0)
        pack(&zip, data, data + size);
    Workbook *book =
        workbook_open((Word){.text = "book"}, text_string(&zip), zip.length, &arena, log);
    fuzz_require(book || log_error_count(log) || arena.failed, "a refusal has its error");
    if (book) {
        inspect_sheet(book, NULL, &arena, log);
        inspect_sheet(book, "1", &arena, log);
    }
    (void)log_text(log);
    text_free(&zip);
    log_free(log);
    arena_free(&arena);
}
