// Files of data: CSV, and the sheets of workbooks.
#include "model/files.h"
#include "read/source.h"
#include "read/workbook/workbook.h"

// Its first bytes tell which a file is, and a pipe can be read only once.
static void read_text_or_workbook(Files *files, File *file, Location named_at) {
    Word name = {file->name, named_at};
    const void *bytes = file->bundled     ? file->bundled->bytes
                        : file->in_memory ? file->in_memory->bytes
                                          : NULL;
    size_t size = file->bundled ? file->bundled->size : file->in_memory ? file->in_memory->size : 0;
    if (bytes && !workbook_has_signature(bytes, size)) {
        files_read(files, file, named_at);
        return;
    }
    file->was_read = true;
    Text read = {0};
    if (!bytes && (!LIST_PUSH(files->arena, &files->read_from_disk, file->name) ||
                   !source_read_bytes(name, &read, files->arena, files->log)))
        return;
    if (workbook_has_signature(read.bytes, read.length)) {
        size = read.length;
        bytes = arena_copy(files->arena, read.bytes, size, 1);
    } else if (!bytes) {
        file->source = source_from_bytes(name, &read, files->arena, files->log);
    }
    text_free(&read);
    if (bytes)
        file->workbook = workbook_open(name, bytes, size, files->arena, files->log);
    file->was_read = !file->workbook; // as text, which would need its own error
}

// NULL after an error.
static File *sheet_file(Files *files, File *book, Word name) {
    const Worksheet *sheet = workbook_sheet(book->workbook, name, files->log);
    for (int i = 0; sheet && i < book->sheets.count; i++)
        if (book->sheets.items[i]->sheet == sheet)
            return book->sheets.items[i];
    const Source *source = sheet ? workbook_sheet_text(book->workbook, sheet, files->log) : NULL;
    File *file = source ? NEW(files->arena, File) : NULL;
    if (!file)
        return NULL;
    *file = (File){.name = source->name,
                   .folder = book->folder,
                   .bundled = book->bundled,
                   .number = files->all.count,
                   .was_read = true,
                   .source = source,
                   .sheet = sheet};
    return LIST_PUSH(files->arena, &files->all, file) &&
                   LIST_PUSH(files->arena, &book->sheets, file)
               ? file
               : NULL;
}

// A sheet that was named elsewhere is that of a workbook which this file replaces.
static bool check_no_sheet(const Files *files, Word path, Word sheet) {
    if (!sheet.text || sheet.at.source != path.at.source)
        return true;
    log_error(files->log, sheet.at, "'%s' is no workbook, so it has no sheet '%s'", path.text,
              sheet.text);
    log_help(files->log, "leave out 'sheet', or name an xlsx or ods file");
    return false;
}

const Csv *files_read_csv(Files *files, Folder folder, Word path, Word sheet, bool is_bare) {
    File *file = files_find(files, folder, path.text);
    if (!file) {
        files_report_missing(files, folder, path);
        return NULL;
    }
    if (!file->was_read && !file->workbook)
        read_text_or_workbook(files, file, path.at);
    if (file->workbook)
        file = sheet_file(files, file, sheet.text ? sheet : (Word){NULL, path.at});
    else if (file->source && !check_no_sheet(files, path, sheet))
        return NULL;
    if (!file || !file->source)
        return NULL;
    bool *was_read = is_bare ? &file->was_read_as_bare_csv : &file->was_read_as_csv;
    const Csv **csv = is_bare ? &file->bare_csv : &file->csv;
    if (!*was_read)
        *csv = csv_read_as(file->source, (CsvDialect){file->sheet != NULL, is_bare}, files->arena,
                           files->log);
    *was_read = true;
    return *csv;
}
