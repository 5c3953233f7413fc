// What tables and lookups share: the keys that describe a file, and reading another in its place.
#include "model/member/member.h"
#include "model/node.h"
#include "model/table/read.h"
#include "read/date.h"

#include <math.h>

static bool read_missing(Loader *loader, const YamlNode *node, TableConventions *conventions) {
    int count = node->kind == YAML_LIST ? node->count : 1;
    conventions->has_missing = true;
    for (int i = 0; i < count; i++) {
        Word code =
            node_word(node->kind == YAML_LIST ? node->items[i] : node, "missing", loader->log);
        double number;
        if (!code.text || !LIST_PUSH(loader->arena, &conventions->missing,
                                     ((Cell){number_parse(code.text, &number) ? number : NAN,
                                             .text = code.text})))
            return false;
    }
    return true;
}

bool member_read_conventions(Loader *loader, const Entry *entry, Table *table) {
    TableConventions conventions = {0};
    Word order = member_word(loader, entry, "dates");
    const Field *missing = entry_field(entry, "missing");
    bool ok = !order.text || (conventions.date_order = date_parse_order(order, loader->log)) != 0;
    ok &= !missing || read_missing(loader, missing->value, &conventions);
    table_set_conventions(table, conventions);
    return ok;
}

// ---- Another file

typedef struct {
    const File *file;
    const Member *member;
} Replacement;

struct KeptEntry {
    Loader *loader;
    Entry entry;
    LIST(Replacement) replacements; // a study asks for each many times
};

static Entry copy_entry(const Entry *entry, Loader *loader) {
    Entry copy = {.section = entry->section,
                  .name = entry->name,
                  .restated_at = entry->restated_at,
                  .layer = entry->layer};
    for (int i = 0; i < entry->fields.count; i++) {
        Field field = entry->fields.items[i];
        if (field.value)
            entry_set(&copy, field.key, field.value,
                      &(Merge){field.layer, false, loader->arena, loader});
    }
    return copy;
}

KeptEntry *member_keep_entry(Loader *loader, const Entry *entry) {
    KeptEntry kept = {loader, .entry = copy_entry(entry, loader)};
    return arena_copy(loader->arena, &kept, 1, sizeof kept);
}

static const Member *read_with_file(const KeptEntry *kept, Word path, Folder folder) {
    Loader *loader = kept->loader;
    Arena *arena = loader->arena;
    Entry entry = copy_entry(&kept->entry, loader);
    Layer layer = {.file = arena_copy(arena, &(File){.folder = folder}, 1, sizeof(File))};
    YamlNode name = {.kind = YAML_SCALAR, .at = path.at, .text = arena_strdup(arena, path.text)};
    Word key = {entry_field(&entry, "matrix") ? "matrix" : "file", path.at};
    entry_set(&entry, key, arena_copy(arena, &name, 1, sizeof name),
              &(Merge){arena_copy(arena, &layer, 1, sizeof layer), false, arena, loader});
    if (arena->failed)
        return NULL;
    Member member = member_read(loader, &entry);
    return member.is_broken ? NULL : arena_copy(arena, &member, 1, sizeof member);
}

static const Member *find_replacement(KeptEntry *kept, Word path) {
    Loader *loader = kept->loader;
    Folder folder = files_folder_at(&loader->files, path.at);
    const File *file = files_find(&loader->files, folder, path.text);
    for (int i = 0; i < kept->replacements.count; i++)
        if (kept->replacements.items[i].file == file)
            return kept->replacements.items[i].member;
    const Member *member = read_with_file(kept, path, folder);
    if (member)
        (void)LIST_PUSH(loader->arena, &kept->replacements, ((Replacement){file, member}));
    return member;
}

const Member *member_with_file(const Member *member, Word path, Log *log) {
    Loader *loader = member->kept->loader;
    Log *own_log = loader->log;
    int earlier_errors = log_error_count(log);
    loader->log = loader->files.log = log;
    const Member *replacement = find_replacement(member->kept, path);
    loader->log = loader->files.log = own_log;
    // A file's own faults are told only when it is first read.
    if (!replacement && log_error_count(log) == earlier_errors)
        log_error(log, path.at, "'%s' cannot be used for '%s'", path.text, member->name.text);
    return replacement;
}
