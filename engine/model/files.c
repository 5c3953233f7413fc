#include "model/files.h"

#include "base/suggest.h"
#include "read/source.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static const uint64_t BUNDLE_DEVICE = UINT64_MAX, MEMORY_DEVICE = UINT64_MAX - 1;

static const char *shown_name(Folder folder, const char *joined, Arena *arena) {
    return folder.is_bundled ? arena_printf(arena, "<bundled>/%s", joined) : joined;
}

static bool identify_bundled(File *file, const char *path) {
    for (int i = 0; i < BUNDLED_FILE_COUNT; i++) {
        if (strcmp(BUNDLED_FILES[i].path, path) == 0) {
            file->bundled = &BUNDLED_FILES[i];
            file->key.file = (Identity){BUNDLE_DEVICE, i};
            return true;
        }
    }
    return false;
}

static bool identify_in_memory(Files *files, File *file, const char *path) {
    int index = memory_files_find(&files->memory, path, files->arena);
    if (index == NONE)
        return false;
    file->in_memory = &files->memory.all.items[index];
    file->key.file = (Identity){MEMORY_DEVICE, index};
    return true;
}

// Whatever is no folder counts, so that a model may come from a pipe.
static bool identify_on_disk(File *file, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || S_ISDIR(status.st_mode))
        return false;
    file->key.file = (Identity){status.st_dev, status.st_ino};
    if (stat(file->folder.path, &status) == 0)
        file->key.folder = (Identity){status.st_dev, status.st_ino};
    return true;
}

static File *remember(Files *files, const File *found) {
    int known = map_get_bytes(&files->by_key, &found->key, sizeof found->key);
    if (known != NONE)
        return files->all.items[known];
    File *file = arena_copy(files->arena, found, 1, sizeof *found);
    if (!file || !LIST_PUSH(files->arena, &files->all, file))
        return NULL;
    file->number = files->all.count - 1;
    return map_put_bytes(&files->by_key, files->arena, &file->key, sizeof file->key, file->number)
               ? file
               : NULL;
}

// A file in memory is easily named as the model writes it, without the model's folder.
static void warn_of_namesake(Files *files, const char *path, const char *joined) {
    if (memory_files_find(&files->memory, path, files->arena) == NONE)
        return;
    log_warning(files->log, (Location){0}, "'%s' is read from disk, and not '%s' from memory",
                joined, path);
    log_help(files->log, "to replace it, name the file in memory '%s'", joined);
}

static bool identify(Files *files, File *file, const char *path, const char *joined) {
    if (file->folder.is_bundled)
        return identify_bundled(file, joined);
    if (identify_in_memory(files, file, joined))
        return true;
    file->name = path_on_disk(joined, files->arena);
    if (file->name && strcmp(file->name, joined) != 0)
        file->folder.path = folder_of((Folder){.path = "."}, file->name, files->arena).path;
    if (!file->name || !file->folder.path || !identify_on_disk(file, file->name))
        return false;
    warn_of_namesake(files, path, joined);
    return true;
}

File *files_find(Files *files, Folder folder, const char *path) {
    const char *joined = folder_join(folder, path, files->arena);
    File file = {.folder = folder_of(folder, path, files->arena)};
    if (!joined || !file.folder.path || !identify(files, &file, path, joined))
        return NULL;
    file.key.library = folder.library;
    file.name = file.name ? file.name : shown_name(folder, joined, files->arena);
    return file.name ? remember(files, &file) : NULL;
}

Folder files_folder_at(const Files *files, Location at) {
    for (int i = 0; at.source && i < files->all.count; i++)
        if (files->all.items[i]->source == at.source)
            return files->all.items[i]->folder;
    return (Folder){.path = "."};
}

bool files_are_same(const File *a, const File *b) {
    return a->key.file.device == b->key.file.device && a->key.file.inode == b->key.file.inode;
}

static bool suggest_neighbour(Files *files, Folder from, const char *path) {
    Folder folder = folder_of(from, path, files->arena);
    if (!folder.path || log_is_full(files->log))
        return false;
    const char *slash = strrchr(path, '/');
    Suggestion suggestion = {.word = slash ? slash + 1 : path};
    NameList names = folder_list(folder, &files->memory, files->arena);
    for (int i = 0; i < names.count; i++)
        suggest_offer(&suggestion, names.items[i]);
    return suggest_help(&suggestion, files->log);
}

// True if something is there, which cannot be read: source_read then says why.
static bool is_unreadable(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

bool files_report_missing(Files *files, Folder folder, Word path) {
    const char *joined = folder_join(folder, path.text, files->arena);
    const char *name = joined ? shown_name(folder, joined, files->arena) : NULL;
    if (!name)
        return true;
    if (!folder.is_bundled && is_unreadable(name) &&
        !source_read(name, path.at, files->arena, files->log))
        return true;
    log_error(files->log, path.at, "there is no file '%s'", name);
    if (strchr(path.text, '\\')) {
        log_help(files->log, "write '/' between folders, not '\\'");
        return true;
    }
    if (suggest_neighbour(files, folder, path.text))
        return true;
    if (path.at.source && path.text[0] != '/')
        log_help(files->log, "a path is relative to the file that states it");
    return false;
}

const Source *files_read(Files *files, File *file, Location named_at) {
    if (file->was_read)
        return file->source;
    file->was_read = true;
    if (file->bundled)
        file->source = source_decode(file->name, file->bundled->bytes, file->bundled->size,
                                     files->arena, files->log);
    else if (file->in_memory)
        file->source = source_decode(file->name, file->in_memory->bytes, file->in_memory->size,
                                     files->arena, files->log);
    else if (LIST_PUSH(files->arena, &files->read_from_disk, file->name))
        file->source = source_read(file->name, named_at, files->arena, files->log);
    return file->source;
}
