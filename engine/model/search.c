// Finds the component that a name or a path stands for.
#include "base/suggest.h"
#include "base/text.h"
#include "model/definition.h"

#include <string.h>

static const char *const ENDINGS[] = {".yaml", ".yml"};
static const char *const BUNDLED_FOLDERS[] = {"components", "systems"};

typedef struct {
    Loader *loader;
    Word name;
    const Layer *asker;
    File *file;        // the asker's
    bool found_itself; // and passed over it
} Search;

bool search_folder(const Loader *loader, const File *asker, int place, Folder *folder) {
    // What is bundled or in a named library means the same whatever lies in the user's folders.
    bool is_sealed = asker && (asker->bundled || asker->folder.library);
    int user_count = is_sealed ? 0 : loader->folders.count;
    int bundled = place - 1 - user_count;
    if (place == 0)
        *folder = asker ? asker->folder : (Folder){.path = "."};
    else if (bundled < 0)
        *folder = (Folder){.path = loader->folders.items[place - 1]};
    else if (bundled < COUNT_OF(BUNDLED_FOLDERS))
        *folder = (Folder){.path = BUNDLED_FOLDERS[bundled], .is_bundled = true};
    return bundled < COUNT_OF(BUNDLED_FOLDERS);
}

size_t search_stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    for (int i = 0; dot && i < COUNT_OF(ENDINGS); i++)
        if (strcmp(dot, ENDINGS[i]) == 0)
            return dot - name;
    return strlen(name);
}

// ---- Inline components

static bool encloses(const Definition *definition, const Layer *layer) {
    for (; layer; layer = layer->outer)
        for (int i = 0; i < definition->own.count; i++)
            if (definition->own.items[i].node == layer->node)
                return true;
    return false;
}

static Definition *find_inline(Search *search) {
    for (const Layer *layer = search->asker; layer; layer = layer->outer) {
        Definition *definition = inline_get(layer, search->name.text);
        if (definition && !encloses(definition, search->asker))
            return definition;
        search->found_itself |= definition != NULL;
    }
    return NULL;
}

// ---- Files

static File *find_with_ending(Search *search, Folder folder, const char *ending) {
    Loader *loader = search->loader;
    const char *path = arena_printf(loader->arena, "%s%s", search->name.text, ending);
    File *file = path ? files_find(&loader->files, folder, path) : NULL;
    if (!file || !search->file || !files_are_same(file, search->file))
        return file;
    search->found_itself = true;
    return NULL;
}

static File *find_in(Search *search, Folder folder) {
    File *yaml = find_with_ending(search, folder, ENDINGS[0]);
    File *yml = find_with_ending(search, folder, ENDINGS[1]);
    if (yaml && yml && !files_are_same(yaml, yml)) {
        log_warning(search->loader->log, search->name.at, "'%s' is used, and not '%s'", yaml->name,
                    yml->name);
        log_help(search->loader->log, "rename or remove one of them");
    }
    return yaml ? yaml : yml;
}

static bool is_bundled_name(const char *name, Arena *arena) {
    for (int i = 0; i < COUNT_OF(BUNDLED_FOLDERS); i++) {
        const char *path = arena_printf(arena, "%s/%s%s", BUNDLED_FOLDERS[i], name, ENDINGS[0]);
        for (int k = 0; path && k < BUNDLED_FILE_COUNT; k++)
            if (strcmp(BUNDLED_FILES[k].path, path) == 0)
                return true;
    }
    return false;
}

// Neither the model nor the command line shows that the environment has changed what a name means.
static void note_hiding(const Search *search, const File *file, Folder folder) {
    const Loader *loader = search->loader;
    int place = 0;
    while (place < loader->folders.count && strcmp(loader->folders.items[place], folder.path) != 0)
        place++;
    if (place < loader->explicit_folder_count || place == loader->folders.count ||
        folder.is_bundled || folder.library || !is_bundled_name(search->name.text, loader->arena))
        return;
    log_inform(loader->log, "'%s', found through PATCHFLOW_PATH, hides the bundled '%s'",
               file->name, search->name.text);
}

static File *find_by_name(Search *search) {
    Loader *loader = search->loader;
    int known = search->file ? map_get(&search->file->found, search->name.text) : NONE;
    if (known != NONE)
        return loader->files.all.items[known];
    File *file = NULL;
    Folder folder;
    for (int place = 0; !file && search_folder(loader, search->file, place, &folder); place++)
        file = find_in(search, folder);
    if (file)
        note_hiding(search, file, folder);
    if (file && search->file)
        (void)map_put(&search->file->found, loader->arena, search->name.text, file->number);
    return file;
}

// What comes before the dot of LIBRARY.COMPONENT. NULL for a name of any other form.
static const char *library_prefix(const Search *search) {
    const char *name = search->name.text;
    size_t length = strcspn(name, "./");
    bool fits = search->asker && length > 0 && name[length] == '.' &&
                name[search_stem_length(name)] == '\0';
    return fits ? arena_strndup(search->loader->arena, name, length) : NULL;
}

// ---- When nothing is found

static void offer_files(const Search *search, Folder folder, Suggestion *suggestion) {
    Arena scratch = {0};
    NameList names = folder_list(folder, &search->loader->files.memory, &scratch);
    for (int i = 0; i < names.count; i++) {
        size_t length = search_stem_length(names.items[i]);
        const char *stem = arena_strndup(&scratch, names.items[i], length);
        if (stem && names.items[i][length] != '\0')
            suggest_offer(suggestion, stem);
    }
    arena_free(&scratch);
}

static void suggest_component(const Search *search) {
    Suggestion suggestion = {.word = search->name.text};
    for (const Layer *layer = search->asker; layer; layer = layer->outer)
        for (int i = 0; i < layer->owner->inlines.count; i++)
            if (layer->owner->inlines.items[i])
                suggest_offer(&suggestion, layer->owner->inlines.items[i]->name.text);
    Folder folder;
    for (int place = 0; search_folder(search->loader, search->file, place, &folder); place++)
        offer_files(search, folder, &suggestion);
    suggest_help(&suggestion, search->loader->log);
}

static void help_with_places(const Search *search) {
    Text places = {0};
    Folder folder;
    for (int place = 0; search_folder(search->loader, search->file, place, &folder); place++) {
        if (folder.is_bundled)
            break;
        if (strcmp(folder.path, ".") == 0)
            text_append(&places, "in the current folder, ");
        else
            text_printf(&places, "in '%s', ", folder.path);
    }
    log_help(search->loader->log, "looked %sfor '%s.yaml' or '%s.yml' %s%samong the bundled files",
             search->asker ? "in 'components', then " : "", search->name.text, search->name.text,
             text_string(&places), places.length ? "and " : "");
    text_free(&places);
}

static void report_not_found(const Search *search, Need need) {
    Log *log = search->loader->log;
    for (const Layer *layer = search->asker; layer; layer = layer->outer)
        if (layer->owner->lacks_components)
            return;
    if (search->found_itself) {
        log_error(log, search->name.at, "'%s' cannot %s itself", search->name.text,
                  need == NEED_USE ? "contain" : "extend");
        log_help(log, "there is no other component of that name");
    } else {
        log_error(log, search->name.at, "there is no %s '%s'",
                  search->asker ? "component" : "model", search->name.text);
        if (!log_is_full(log))
            suggest_component(search);
    }
    const char *library = library_prefix(search);
    if (library)
        libraries_help(search->asker, library, log);
    help_with_places(search);
}

// A bundled component is easily taken for a file.
static void report_missing_path(const Search *search, Folder folder) {
    Loader *loader = search->loader;
    if (files_report_missing(&loader->files, folder, search->name))
        return;
    const char *slash = strrchr(search->name.text, '/');
    const char *name = slash ? slash + 1 : search->name.text;
    Search bare = *search;
    bare.name.text = arena_strndup(loader->arena, name, search_stem_length(name));
    for (int place = 1; bare.name.text && search_folder(loader, bare.file, place, &folder);
         place++) {
        const File *file = find_with_ending(&bare, folder, ENDINGS[0]);
        if (file) {
            log_help(loader->log, "the bare name '%s' finds '%s'", bare.name.text, file->name);
            return;
        }
    }
}

// ---- The search

static File *find_in_library(Search search, const NamedLibrary *library) {
    search.name.text += strlen(library->name.text) + 1;
    File *file = find_in(&search, library->folder);
    if (file)
        return file;
    Log *log = search.loader->log;
    log_error(log, search.name.at, "the library '%s' has no %scomponent '%s'", library->name.text,
              search.found_itself ? "other " : "", search.name.text);
    Suggestion suggestion = {.word = search.name.text};
    offer_files(&search, library->folder, &suggestion);
    if (search.found_itself || !suggest_help(&suggestion, log))
        log_help(log, "looked for '%s.yaml' in '%s'", search.name.text,
                 library->git.text ? library->git.text : library->folder.path);
    return NULL;
}

static File *find_file(Search *search, Need need) {
    const char *name = search->name.text, *prefix = library_prefix(search);
    const NamedLibrary *library;
    if (prefix && libraries_find(search->loader, search->asker, prefix, &library))
        return library ? find_in_library(*search, library) : NULL;
    bool has_ending = name[search_stem_length(name)] != '\0';
    bool is_path = has_ending || strchr(name, '/');
    Folder home = search->file ? search->file->folder : (Folder){.path = "."};
    File *file = is_path || !search->asker ? files_find(&search->loader->files, home, name) : NULL;
    if (!file && !has_ending)
        file = is_path ? find_in(search, home) : find_by_name(search);
    if (!file && is_path && !search->found_itself)
        report_missing_path(search, home);
    else if (!file)
        report_not_found(search, need);
    return file;
}

Definition *search_component(Loader *loader, Word name, const Layer *asker, Need need) {
    if (name.text[0] == '\0') {
        log_error(loader->log, name.at, "the name of the %s is empty",
                  asker ? "component" : "model");
        return NULL;
    }
    Search search = {loader, name, asker, .file = asker ? asker->file : NULL};
    Definition *definition = find_inline(&search);
    if (definition)
        return definition;
    File *file = find_file(&search, need);
    if (file && !file->bundled && !loader->libraries.home.path)
        loader->libraries.home = file->folder;
    return file ? definition_of_file(loader, file, name.at) : NULL;
}
