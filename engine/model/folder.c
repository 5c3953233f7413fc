// Paths and folders, on disk and in the bundle.
#include "model/files.h"
#include "read/encoding.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

void path_simplify(char *path) {
    char *end = path;
    for (const char *step = path; *step;) {
        size_t length = strcspn(step, "/"), taken = length + (step[length] == '/');
        if (length == 2 && strncmp(step, "..", 2) == 0 && end > path) {
            do
                end--;
            while (end > path && end[-1] != '/');
        } else if (length > 1 || (length == 1 && step[0] != '.')) {
            memmove(end, step, taken);
            end += taken;
        }
        step += taken;
    }
    *end = '\0';
}

const char *folder_join(Folder folder, const char *path, Arena *arena) {
    while (strncmp(path, "./", 2) == 0 && path[2] != '/' && path[2] != '\0')
        path += 2;
    if (path[0] == '/' || strcmp(folder.path, ".") == 0)
        return arena_strdup(arena, path);
    bool ends_in_slash = folder.path[strlen(folder.path) - 1] == '/';
    char *joined = arena_printf(arena, "%s%s%s", folder.path, ends_in_slash ? "" : "/", path);
    if (joined && folder.is_bundled)
        path_simplify(joined);
    return joined;
}

Folder folder_of(Folder from, const char *path, Arena *arena) {
    const char *joined = folder_join(from, path, arena);
    const char *slash = joined ? strrchr(joined, '/') : NULL;
    if (!slash)
        return (Folder){joined ? "." : NULL, from.is_bundled, from.library};
    size_t length = slash == joined ? 1 : (size_t)(slash - joined);
    return (Folder){arena_strndup(arena, joined, length), from.is_bundled, from.library};
}

static bool composes_to(const char *entry, const char *name, Arena *arena) {
    Text text = {0};
    text_append(&text, entry);
    if (encoding_scan_utf8(&text).invalid == text.length)
        encoding_compose(&text);
    bool is_same = strcmp(text_string(&text), name) == 0;
    arena->failed |= text.failed;
    text_free(&text);
    return is_same;
}

// Respells the last name of the path, which starts at `start`, if only another spelling is there.
static void respell_last(Text *path, size_t start, Arena *arena) {
    struct stat status;
    if (path->failed || lstat(text_string(path), &status) == 0)
        return;
    const char *parent = start ? arena_strndup(arena, path->bytes, start) : ".";
    DIR *folder = parent ? opendir(parent) : NULL;
    if (!folder)
        return;
    const struct dirent *entry = readdir(folder);
    while (entry && !composes_to(entry->d_name, path->bytes + start, arena))
        entry = readdir(folder);
    if (entry) {
        text_truncate(path, start);
        text_append(path, entry->d_name);
    }
    (void)closedir(folder);
}

const char *path_on_disk(const char *path, Arena *arena) {
    const char *c = path;
    while (*c && (unsigned char)*c < 0x80)
        c++;
    if (!*c)
        return path;
    Text spelt = {0};
    for (size_t length; *path; path += length) {
        size_t start = spelt.length;
        length = *path == '/' ? 1 : strcspn(path, "/");
        text_append_bytes(&spelt, path, length);
        respell_last(&spelt, start, arena);
    }
    path = text_keep(&spelt, arena);
    return arena->failed ? NULL : path;
}

static void list_bundled(const char *folder, NameList *names, Arena *arena) {
    size_t length = strlen(folder);
    for (int i = 0; i < BUNDLED_FILE_COUNT; i++) {
        const char *path = BUNDLED_FILES[i].path;
        bool is_inside = strncmp(path, folder, length) == 0 && path[length] == '/' &&
                         !strchr(path + length + 1, '/');
        if (is_inside && !LIST_PUSH(arena, names, path + length + 1))
            return;
    }
}

static bool is_listed(DIR *folder, const char *name) {
    struct stat status;
    return name[0] != '.' && fstatat(dirfd(folder), name, &status, 0) == 0 &&
           S_ISREG(status.st_mode);
}

static void list_on_disk(const char *path, NameList *names, Arena *arena) {
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (!is_listed(folder, entry->d_name))
            continue;
        const char *name = arena_strdup(arena, entry->d_name);
        if (!name || !LIST_PUSH(arena, names, name))
            break;
    }
    (void)closedir(folder);
}

static int by_name(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

NameList folder_list(Folder folder, const MemoryFiles *memory, Arena *arena) {
    NameList names =
        folder.is_bundled ? (NameList){0} : memory_files_list(memory, folder.path, arena);
    if (folder.is_bundled)
        list_bundled(folder.path, &names, arena);
    else
        list_on_disk(folder.path, &names, arena);
    if (names.count > 1)
        qsort(names.items, names.count, sizeof *names.items, by_name);
    return names;
}
