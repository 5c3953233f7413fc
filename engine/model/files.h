// Files in memory, on disk and in the bundle, each read once.
#ifndef MODEL_FILES_H
#define MODEL_FILES_H

#include "base/map.h"
#include "model/bundle.h"
#include "model/memory_files.h"
#include "read/csv/csv.h"

#include <stdint.h>

typedef struct {
    const char *path; // "." for the current folder; for a bundled one, as in the repository
    bool is_bundled;
    const struct NamedLibrary *library; // that it was reached through, or NULL
} Folder;

typedef struct {
    uint64_t device, inode;
} Identity;

typedef struct File {
    // A file that is linked into two folders, or reached through two libraries, is two Files, since
    // its paths and names mean different things.
    struct {
        Identity file, folder;
        const struct NamedLibrary *library;
    } key;
    const char *name; // as messages show it
    Folder folder;
    const BundledFile *bundled;  // or NULL
    const MemoryFile *in_memory; // or NULL
    int number;                  // its place in Files.all
    // Each result is kept, and is NULL if it failed.
    bool was_read, was_read_as_csv, was_read_as_bare_csv, was_read_as_component;
    const Source *source;
    const Csv *csv, *bare_csv;
    // A workbook has no source. Each of its sheets that is read is a File of its own.
    struct Workbook *workbook;
    LIST(struct File *) sheets;
    const void *sheet; // of such a File
    struct Definition *definition;
    Map found; // the number of the file that each component's name led to from here
} File;

typedef struct {
    Arena *arena;
    Log *log;
    MemoryFiles memory;
    LIST(File *) all;
    Map by_key;
    NameList read_from_disk;
} Files;

// Takes "." and ".." out of a relative path, in place. That is wrong where there are links.
void path_simplify(char *path);
// The path as seen from the folder. NULL when memory ran out.
const char *folder_join(Folder folder, const char *path, Arena *arena);
// The folder that holds the path. Its own path is NULL when memory ran out.
Folder folder_of(Folder from, const char *path, Arena *arena);
// The path as the disk spells it. Text is read with its accents composed, but a Mac leaves names
// decomposed. NULL when memory ran out.
const char *path_on_disk(const char *path, Arena *arena);
// The names of the files in the folder, sorted, without hidden ones.
NameList folder_list(Folder folder, const MemoryFiles *memory, Arena *arena);

// NULL if there is no such file. A path from a bundled folder stays in the bundle.
File *files_find(Files *files, Folder folder, const char *path);
// Logs why files_find gave NULL. True if the message already has its remedy.
bool files_report_missing(Files *files, Folder folder, Word path);
// The folder that a path written there starts from: that of its file, or else the current one.
Folder files_folder_at(const Files *files, Location at);
bool files_are_same(const File *a, const File *b);

// These return NULL after an error.
const Source *files_read(Files *files, File *file, Location named_at);
// From a CSV file, or a sheet of a workbook. `sheet` may have been left out. See CsvDialect.
const Csv *files_read_csv(Files *files, Folder folder, Word path, Word sheet, bool is_bare);

#endif
