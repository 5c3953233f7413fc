// Finds the folder of a named library.
#include "model/definition.h"

#include <string.h>
#include <sys/stat.h>

enum { MAX_LIBRARIES = 1000 };

static bool same_text(const char *a, const char *b) {
    return a == b || (a && b && strcmp(a, b) == 0);
}

static bool same_place(const char *a, const char *b) {
    struct stat first, second;
    return same_text(a, b) || (a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
                               first.st_dev == second.st_dev && first.st_ino == second.st_ino);
}

const char *libraries_address(const NamedLibrary *library, Arena *arena) {
    const char *url = library->git.text;
    bool is_path = url[strcspn(url, ":/")] != ':'; // as git tells them apart
    if (!is_path || url[0] == '/')
        return url;
    const char *path = folder_join(library->declared_in, url, arena);
    return path && path[0] != '/' ? arena_printf(arena, "./%s", path) : path;
}

static bool is_same_source(const NamedLibrary *a, const NamedLibrary *b, Arena *arena) {
    if (a->git.text && b->git.text)
        return same_place(libraries_address(a, arena), libraries_address(b, arena)) ||
               (a->commit && same_text(a->commit, b->commit));
    return a->folder.path && same_place(a->folder.path, b->folder.path);
}

static bool check_no_cycle(Loader *loader, const NamedLibrary *library) {
    const NamedLibrary *outer = library->parent;
    while (outer && !is_same_source(library, outer, loader->arena))
        outer = outer->parent;
    if (!outer)
        return true;
    log_error(loader->log, library->name.at, "the library '%s' names itself, as '%s'",
              outer->full_name, library->full_name);
    log_help(loader->log, outer == library->parent
                              ? "remove this entry: a component finds its neighbours by bare names"
                              : "move what the libraries share into one of its own");
    return false;
}

static const char *find_folder(Loader *loader, const NamedLibrary *library) {
    const char *path = folder_join(library->declared_in, library->path.text, loader->arena);
    struct stat status;
    if (!path || (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) ||
        memory_files_list(&loader->files.memory, path, loader->arena).count > 0)
        return path;
    log_error(loader->log, library->path.at, "there is no folder '%s' for the library '%s'", path,
              library->name.text);
    log_help(loader->log, strchr(library->path.text, ':')
                              ? "for a repository, write {git: URL, tag: TAG}"
                              : "a path is relative to the file that states it");
    return NULL;
}

static const char *find_installed(Loader *loader, const NamedLibrary *library, const Pin *pinned) {
    const char *inside = arena_printf(loader->arena, LIBRARIES_FOLDER "/%s", library->full_name);
    const char *path = inside ? folder_join(loader->libraries.home, inside, loader->arena) : NULL;
    const char *commit = path ? lock_read_stamp(&loader->files, path) : NULL;
    if (!path || (pinned && same_text(commit, pinned->commit)))
        return path;
    if (commit)
        log_error(loader->log, library->name.at,
                  "the library '%s' is installed in another version than this '%s'%s",
                  library->full_name, library->tag.text,
                  pinned ? "" : ", or " LOCK_FILE " does not list it");
    else
        log_error(loader->log, library->name.at, "the library '%s' is not installed",
                  library->full_name);
    log_help(loader->log,
             "run 'patchflow install' on the model that you run; its libraries lie beside it");
    return NULL;
}

static void open_git(Loader *loader, NamedLibrary *library) {
    NamedLibraries *libraries = &loader->libraries;
    if (!libraries->has_read_lock)
        libraries->lock = lock_read(&loader->files, libraries->home);
    libraries->has_read_lock = true;
    if (libraries->lock.is_broken)
        return;
    const Pin *pinned = lock_find(&libraries->lock, library->full_name);
    if (pinned &&
        !(same_text(pinned->git, library->git.text) && same_text(pinned->tag, library->tag.text)))
        pinned = NULL;
    if (libraries->fetch)
        libraries->fetch(libraries->fetch_context, library, pinned);
    else
        library->folder.path = find_installed(loader, library, pinned);
}

static bool is_same_declaration(const NamedLibrary *a, const NamedLibrary *b, Arena *arena) {
    if (a->git.text)
        return same_text(a->git.text, b->git.text) && same_text(a->tag.text, b->tag.text);
    return b->path.text && (a->path.text == b->path.text ||
                            same_place(folder_join(a->declared_in, a->path.text, arena),
                                       folder_join(b->declared_in, b->path.text, arena)));
}

// The same library, or one that would be installed in its place. NULL if there is neither.
static const NamedLibrary *find_known(Loader *loader, const NamedLibrary *declared) {
    for (int i = 0; i < loader->libraries.all.count; i++) {
        const NamedLibrary *known = loader->libraries.all.items[i];
        if (same_text(known->full_name, declared->full_name) &&
            ((known->git.text && declared->git.text) ||
             (known->parent == declared->parent &&
              is_same_declaration(known, declared, loader->arena))))
            return known;
    }
    return NULL;
}

static const NamedLibrary *add(Loader *loader, const NamedLibrary *declared) {
    if (loader->libraries.all.count == MAX_LIBRARIES) {
        log_error(loader->log, declared->name.at,
                  "the model has more than %d libraries, which is the limit", MAX_LIBRARIES);
        return NULL;
    }
    NamedLibrary *library = arena_copy(loader->arena, declared, 1, sizeof *declared);
    if (!library || !LIST_PUSH(loader->arena, &loader->libraries.all, library))
        return NULL;
    library->folder.library = library;
    if (library->path.text)
        library->folder.path = find_folder(loader, library);
    else if (check_no_cycle(loader, library))
        open_git(loader, library);
    // Under another address, only its folder or its commit gives it away.
    if (library->folder.path && !check_no_cycle(loader, library))
        library->folder.path = NULL;
    return library;
}

const NamedLibrary *libraries_open(Loader *loader, NamedLibrary declared) {
    declared.full_name =
        declared.parent
            ? arena_printf(loader->arena, "%s.%s", declared.parent->full_name, declared.name.text)
            : declared.name.text;
    if (!declared.full_name)
        return NULL;
    const NamedLibrary *library = find_known(loader, &declared);
    if (library && !is_same_declaration(library, &declared, loader->arena)) {
        log_error(loader->log, declared.name.at,
                  "the library '%s' is declared with two different repositories or tags",
                  declared.full_name);
        log_note(loader->log, library->name.at, "the other is here");
        log_help(loader->log, "make them agree, or give one another name");
        return NULL;
    }
    library = library ? library : add(loader, &declared);
    return library && library->folder.path ? library : NULL;
}
