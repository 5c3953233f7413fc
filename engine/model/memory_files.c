#include "model/memory_files.h"

#include "model/files.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

// One spelling for each path.
static const char *absolute(const MemoryFiles *files, const char *path, Arena *arena) {
    char *whole = arena_printf(arena, "%s/%s", path[0] == '/' ? "" : files->current_folder, path);
    if (whole)
        path_simplify(whole + 1);
    return whole;
}

bool memory_files_add(MemoryFiles *files, MemoryFile file, Arena *arena) {
    char folder[PATH_MAX];
    if (!files->current_folder)
        files->current_folder = arena_strdup(arena, getcwd(folder, sizeof folder) ? folder : "");
    file.path = files->current_folder ? absolute(files, file.path, arena) : NULL;
    file.bytes = arena_copy(arena, file.bytes, file.size, 1);
    return file.path && file.bytes && LIST_PUSH(arena, &files->all, file) &&
           map_put(&files->by_path, arena, file.path, files->all.count - 1);
}

int memory_files_find(const MemoryFiles *files, const char *path, Arena *arena) {
    const char *whole = files->all.count ? absolute(files, path, arena) : NULL;
    return whole ? map_get(&files->by_path, whole) : NONE;
}

NameList memory_files_list(const MemoryFiles *files, const char *folder, Arena *arena) {
    NameList names = {0};
    const char *slashed = files->all.count ? arena_printf(arena, "%s/", folder) : NULL;
    const char *prefix = slashed ? absolute(files, slashed, arena) : NULL;
    size_t length = prefix ? strlen(prefix) : 0;
    for (int i = 0; prefix && i < files->all.count; i++) {
        const char *path = files->all.items[i].path;
        if (strncmp(path, prefix, length) == 0 && !strchr(path + length, '/'))
            (void)LIST_PUSH(arena, &names, path + length);
    }
    return names;
}
