// Finds and loads components, each file once.
#ifndef MODEL_LOADER_H
#define MODEL_LOADER_H

#include "model/component.h"
#include "model/memory_files.h"

typedef struct Loader Loader;

// `folders` are searched in order, after the folder of the file that asks and before the bundled
// files. The loader and all it loads live in the arena. NULL when memory ran out.
Loader *loader_new(const char *const *folders, int folder_count, Arena *arena, Log *log);
// Before any loading: adds the folders of PATCHFLOW_PATH, given as its value.
void loader_add_search_path(Loader *loader, const char *path);
// Before any loading: these come before the disk. They must last as long as the loader.
void loader_set_memory_files(Loader *loader, MemoryFiles files);

// Loads a path, or a name as the command line gives it, with every component and data file that
// it uses. NULL if there is nothing to go on with; after lesser errors the component is returned.
const Component *loader_load(Loader *loader, const char *name);
// The same for text that is in no file. It finds components as if it lay among the bundled ones.
const Component *loader_load_source(Loader *loader, const Source *source);

// The files read from disk so far, data files too. NULL past the last.
const char *loader_file(const Loader *loader, int index);

typedef struct {
    const char *name;
    const char *origin; // the folder on disk, or the bundled "components" or "systems"
    bool is_bundled;
    const char *doc; // NULL if it has none, or cannot be read
    bool is_study;   // and so no component
} LibraryEntry;

typedef LIST(LibraryEntry) Library;

// Everything that a bare name can find, by origin in the order of search and then by name. A name
// hidden by an earlier one is left out. Logs nothing about the files' contents.
Library loader_list(Loader *loader);

#endif
