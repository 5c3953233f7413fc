// Lists the components that a bare name can find.
#include "model/definition.h"
#include "model/node.h"

#include <stdlib.h>
#include <string.h>

// Reads the file apart from the loader, so that it leaves no message and no trace.
static void describe(Loader *loader, LibraryEntry *entry, Folder folder, const char *path) {
    Arena *arena = loader->arena;
    Arena scratch = {0};
    Files files = {.arena = &scratch, .log = log_new(), .memory = loader->files.memory};
    File *file = files.log ? files_find(&files, folder, path) : NULL;
    const Source *source = file ? files_read(&files, file, (Location){0}) : NULL;
    const YamlNode *root = source ? yaml_read(source, &scratch, files.log) : NULL;
    const YamlPair *pair = root ? node_pair(root, "doc") : NULL;
    const char *doc = pair ? node_text(pair->value, "doc", &scratch, files.log) : NULL;
    entry->doc = doc ? arena_strdup(arena, doc) : NULL;
    entry->is_study = root && node_pair(root, "system");
    arena->failed |= scratch.failed || !files.log;
    log_free(files.log);
    arena_free(&scratch);
}

static bool add_file(Loader *loader, Library *library, Map *seen, Folder folder, const char *path) {
    Arena *arena = loader->arena;
    size_t length = search_stem_length(path);
    if (path[length] == '\0' || map_get_bytes(seen, path, length) != NONE)
        return true;
    LibraryEntry entry = {.name = arena_strndup(arena, path, length),
                          .origin = folder.path,
                          .is_bundled = folder.is_bundled};
    describe(loader, &entry, folder, path);
    return entry.name && map_put(seen, arena, entry.name, 0) && LIST_PUSH(arena, library, entry);
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const LibraryEntry *)a)->name, ((const LibraryEntry *)b)->name);
}

Library loader_list(Loader *loader) {
    Library library = {0};
    Map seen = {0};
    Folder folder;
    for (int place = 0; search_folder(loader, NULL, place, &folder); place++) {
        int start = library.count;
        // Being sorted, the list has NAME.yaml before the NAME.yml that it hides.
        NameList paths = folder_list(folder, &loader->files.memory, loader->arena);
        for (int i = 0; i < paths.count; i++)
            if (!add_file(loader, &library, &seen, folder, paths.items[i]))
                return library;
        if (library.count > start)
            qsort(library.items + start, library.count - start, sizeof *library.items, by_name);
    }
    return library;
}
