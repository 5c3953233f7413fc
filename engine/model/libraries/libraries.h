// Named libraries: folders of components that a file declares in `libraries`, and that `use` and
// `extends` reach as LIBRARY.COMPONENT.
//
// Those that come from git lie in libraries/ beside the model, whichever file declares them. One
// that another library declares is kept apart by its full name, as in libraries/eco.base, so two
// libraries may need different versions of a third.
#ifndef MODEL_LIBRARIES_LIBRARIES_H
#define MODEL_LIBRARIES_LIBRARIES_H

#include "model/libraries/lock.h"

#define LIBRARIES_FOLDER "libraries"

typedef struct NamedLibrary {
    const struct NamedLibrary *parent; // the library whose file declares it, or NULL
    Word name;
    const char *full_name; // with those of its parents
    Word path;             // of a folder, or else:
    Word git, tag;
    Folder declared_in;

    const char *commit; // once it is fetched
    Folder folder;      // its path is NULL after an error
} NamedLibrary;

// Gives a git library its `commit` and the path of its `folder`, unless it logs an error.
typedef void LibraryFetcher(void *context, NamedLibrary *library, const Pin *pinned);

typedef struct {
    Folder home; // the model's
    LIST(NamedLibrary *) all;
    Lock lock;
    bool has_read_lock;
    LibraryFetcher *fetch; // only while installing
    void *fetch_context;
} NamedLibraries;

struct Layer;
struct Loader;

// ---- declare.c

// Logs what is wrong with the form of a layer's `libraries`.
void libraries_check(const struct Layer *layer, Log *log);
// Opens each library of the layer that no later one replaces.
void libraries_open_all(struct Loader *loader, const struct Layer *layer);
// False if the layer sees no library of that name. Otherwise gives it, or NULL after an error.
bool libraries_find(struct Loader *loader, const struct Layer *asker, const char *name,
                    const NamedLibrary **library);
// Adds to the latest message the closest name that the layer sees, or how to declare one.
void libraries_help(const struct Layer *asker, const char *name, Log *log);

// ---- open.c

// The library as declared, with its folder found. Equal declarations give the same one. NULL after
// an error.
const NamedLibrary *libraries_open(struct Loader *loader, NamedLibrary declared);
// What git is given: a URL as it is, and a path as seen from the current folder.
const char *libraries_address(const NamedLibrary *library, Arena *arena);

// ---- install.c

// Loads the model with a new loader, and fetches the git libraries that it comes upon. Unless there
// is an error, they then replace those installed. False, with nothing changed, if there is.
bool libraries_install(struct Loader *loader, const char *model);

#endif
