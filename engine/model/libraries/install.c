// Installs in two phases. Everything is first fetched into a staging folder, and the model is
// loaded from there. Only then is it renamed into place, with the lock file last; a failure renames
// it back.
#include "model/definition.h"
#include "model/libraries/git.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FOLDER_MODE = 0777, OPEN_FOLDERS = 16, SHORT_COMMIT = 12 };

typedef struct {
    const char *from, *to;
} Rename;

typedef struct {
    Loader *loader;
    const char *folder, *staging; // once something is fetched
    bool has_made_folder, is_staging;
    int home; // open and locked, so that two installs take turns; or NONE
    LIST(Rename) renames;
} Installation;

static bool refuse(const Installation *installation, const char *verb, const char *path) {
    if (!installation->loader->arena->failed)
        log_error(installation->loader->log, (Location){0}, "cannot %s '%s': %s", verb, path,
                  strerror(errno));
    return false;
}

// "" when memory ran out, which no call takes for a path.
static const char *path_in(const Installation *installation, const char *folder, const char *name,
                           const char *ending) {
    const char *path = arena_printf(installation->loader->arena, "%s/%s%s", folder, name, ending);
    return path ? path : "";
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    (void)remove(path);
    return 0;
}

static void remove_tree(const char *path) {
    (void)nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static bool write_file(const Installation *installation, const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    bool ok = file && fputs(text, file) >= 0 && fflush(file) == 0 && fsync(fileno(file)) == 0;
    ok &= file && fclose(file) == 0;
    return ok || refuse(installation, "write", path);
}

// ---- Staging

static bool begin_staging(Installation *installation) {
    Loader *loader = installation->loader;
    const char *folder = folder_join(loader->libraries.home, LIBRARIES_FOLDER, loader->arena);
    if (!(installation->folder = folder))
        return false;
    installation->staging = path_in(installation, folder, ".staging", "");
    installation->has_made_folder = mkdir(folder, FOLDER_MODE) == 0;
    if (!installation->has_made_folder && errno != EEXIST)
        return refuse(installation, "make the folder", folder);
    remove_tree(installation->staging); // of an install that was interrupted
    return mkdir(installation->staging, FOLDER_MODE) == 0 ||
           refuse(installation, "make the folder", installation->staging);
}

static bool plan_rename(Installation *installation, const char *from, const char *to) {
    return LIST_PUSH(installation->loader->arena, &installation->renames, ((Rename){from, to}));
}

// A folder without a stamp is the user's own.
static bool plan_replacement(Installation *installation, const NamedLibrary *library,
                             const char *staged) {
    Loader *loader = installation->loader;
    const char *place = path_in(installation, installation->folder, library->full_name, "");
    struct stat status;
    if (lstat(place, &status) != 0)
        return plan_rename(installation, staged, place);
    if (lock_read_stamp(&loader->files, place))
        return plan_rename(
                   installation, place,
                   path_in(installation, installation->staging, library->full_name, "-old")) &&
               plan_rename(installation, staged, place);
    log_error(loader->log, library->name.at, "'%s' is in the way, and patchflow did not install it",
              place);
    log_help(loader->log, "move it, or give the library another name");
    return false;
}

static bool check_pin(const NamedLibrary *library, const char *commit, const Pin *pinned,
                      Log *log) {
    if (!pinned || strcmp(commit, pinned->commit) == 0)
        return true;
    log_error(log, library->tag.at,
              "the tag '%s' has changed: it is at commit %.*s, but " LOCK_FILE " has %.*s",
              library->tag.text, SHORT_COMMIT, commit, SHORT_COMMIT, pinned->commit);
    log_help(log,
             "if you trust the change, delete the line of '%s' from " LOCK_FILE
             " and install again",
             library->full_name);
    return false;
}

static void fetch(void *context, NamedLibrary *library, const Pin *pinned) {
    Installation *installation = context;
    Loader *loader = installation->loader;
    if (!installation->folder)
        installation->is_staging = begin_staging(installation);
    Word url = {libraries_address(library, loader->arena), library->git.at};
    if (!installation->is_staging || !url.text)
        return;
    const char *staged = path_in(installation, installation->staging, library->full_name, "");
    GitFetch request = {url, library->tag,
                        path_in(installation, installation->staging, library->full_name, "-git"),
                        staged};
    if (!plan_replacement(installation, library, staged) ||
        !(mkdir(staged, FOLDER_MODE) == 0 || refuse(installation, "make the folder", staged)))
        return;
    const char *commit = git_fetch(request, loader->arena, loader->log);
    if (!commit || !check_pin(library, commit, pinned, loader->log) ||
        !write_file(installation, path_in(installation, staged, LOCK_STAMP, ""), commit))
        return;
    library->commit = commit;
    library->folder.path = staged;
}

// ---- Putting it in place

// Other models in the folder share the lock file, so their pins stay.
static bool stage_lock(Installation *installation) {
    Loader *loader = installation->loader;
    NamedLibraries *libraries = &loader->libraries;
    for (int i = 0; i < libraries->all.count; i++) {
        const NamedLibrary *library = libraries->all.items[i];
        Pin pin = {library->full_name, library->git.text, library->tag.text, library->commit};
        if (pin.commit && !lock_put(&libraries->lock, pin, loader->arena))
            return false;
    }
    Text text = {0};
    lock_write(&libraries->lock, &text);
    const char *staged = path_in(installation, installation->staging, "-", LOCK_FILE);
    return write_file(installation, staged, text_keep(&text, loader->arena)) &&
           plan_rename(installation, staged,
                       path_in(installation, libraries->home.path, LOCK_FILE, "")) &&
           !loader->arena->failed;
}

static bool rename_all(const Installation *installation) {
    const Rename *renames = installation->renames.items;
    for (int i = 0; i < installation->renames.count; i++) {
        if (rename(renames[i].from, renames[i].to) == 0)
            continue;
        refuse(installation, "write", renames[i].to);
        while (i-- > 0)
            (void)rename(renames[i].to, renames[i].from);
        return false;
    }
    return true;
}

// Where the file system has no locks, it goes on without.
static int take_turn(Loader *loader, const char *model) {
    if (!search_component(loader, (Word){.text = model}, NULL, NEED_USE) ||
        !loader->libraries.home.path)
        return NONE;
    int home = open(loader->libraries.home.path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (home != NONE)
        (void)flock(home, LOCK_EX);
    return home;
}

bool libraries_install(Loader *loader, const char *model) {
    int earlier_errors = log_error_count(loader->log);
    Installation installation = {.loader = loader, .home = take_turn(loader, model)};
    loader->libraries.fetch = fetch;
    loader->libraries.fetch_context = &installation;
    bool ok =
        loader_load(loader, model) && log_error_count(loader->log) == earlier_errors &&
        (!installation.is_staging || (stage_lock(&installation) && rename_all(&installation)));
    loader->libraries.fetch = NULL;
    loader->libraries.fetch_context = NULL;
    if (installation.is_staging)
        remove_tree(installation.staging);
    if (!ok && installation.has_made_folder)
        (void)rmdir(installation.folder);
    if (installation.home != NONE)
        close(installation.home);
    return ok;
}
