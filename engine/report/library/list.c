#include "report/prose.h"
#include "report/report.h"

#include <string.h>

enum { INDENT = 2, GAP = 2, WIDEST_NAME = 30 };

static int name_column_width(const Library *library) {
    int widest = 0;
    for (int i = 0; i < library->count; i++) {
        int width = prose_width(library->items[i].name);
        widest = width > widest && width <= WIDEST_NAME ? width : widest;
    }
    return widest;
}

static void write_origin(Out *out, const LibraryEntry *entry) {
    out_put(out, entry->is_bundled ? "Bundled " : "In ");
    prose_append(&out->text, entry->origin);
    out_end_line(out);
}

static void write_entry(Out *out, const LibraryEntry *entry, int column_width) {
    const char *kind = entry->is_study ? "(study) " : "";
    int width = prose_width(entry->name);
    int padding = GAP + (width < column_width ? column_width - width : 0);
    int room = PROSE_WIDTH - INDENT - width - padding - (int)strlen(kind);
    prose_pad(&out->text, INDENT);
    prose_append(&out->text, entry->name);
    if (entry->doc && *entry->doc && room >= (int)strlen("a...")) {
        prose_pad(&out->text, padding);
        out_put(out, kind);
        prose_append_sentence(&out->text, entry->doc, room);
    }
    out_end_line(out);
}

void report_library(Out *out, const Library *library) {
    int column_width = name_column_width(library);
    for (int i = 0; i < library->count; i++) {
        const LibraryEntry *entry = &library->items[i];
        if (i == 0 || entry->is_bundled != entry[-1].is_bundled ||
            strcmp(entry->origin, entry[-1].origin) != 0) {
            out_put(out, i ? "\n" : "");
            write_origin(out, entry);
        }
        write_entry(out, entry, column_width);
    }
}
