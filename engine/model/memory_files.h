// Files that a program hands over as bytes. Each hides what the disk has at its path.
#ifndef MODEL_MEMORY_FILES_H
#define MODEL_MEMORY_FILES_H

#include "base/map.h"

typedef LIST(const char *) NameList;

typedef struct {
    const char *path;
    const void *bytes;
    size_t size;
} MemoryFile;

// A zeroed set is empty.
typedef struct {
    LIST(MemoryFile) all; // with absolute paths
    Map by_path;
    const char *current_folder;
} MemoryFiles;

// Copies the file, in place of any at the same path. False when memory ran out.
bool memory_files_add(MemoryFiles *files, MemoryFile file, Arena *arena);
// The file's place in `all`, or NONE. Paths are compared as text, without following links.
int memory_files_find(const MemoryFiles *files, const char *path, Arena *arena);
// The names of those in the folder.
NameList memory_files_list(const MemoryFiles *files, const char *folder, Arena *arena);

#endif
