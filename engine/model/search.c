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
    // What is bundled means the same whatever lies in the user's folders.
    int user_count = asker && asker->bundled ? 0 : loader->folders.count;
    int bundled = place - 1 - user_count;
    if (place == 0)
        *folder = asker ? asker->folder : (Folder){".", false};
    else if (bundled < 0)
        *folder = (Folder){loader->folders.items[place - 1], false};
    else if (bundled < COUNT_OF(BUNDLED_FOLDERS))
        *folder = (Folder){BUNDLED_FOLDERS[bundled], true};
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

static File *find_by_name(Search *search) {
    Loader *loader = search->loader;
    int known = search->file ? map_get(&search->file->found, search->name.text) : NONE;
    if (known != NONE)
        return loader->files.all.items[known];
    File *file = NULL;
    Folder folder;
    for (int place = 0; !file && search_folder(loader, search->file, place, &folder); place++)
        file = find_in(search, folder);
    if (file && search->file)
        (void)map_put(&search->file->found, loader->arena, search->name.text, file->number);
    return file;
}

// ---- When nothing is found

static void offer_files(const Search *search, Suggestion *suggestion, Arena *scratch) {
    Folder folder;
    for (int place = 0; search_folder(search->loader, search->file, place, &folder); place++) {
        NameList names = folder_list(folder, &search->loader->files.memory, scratch);
        for (int i = 0; i < names.count; i++) {
            size_t length = search_stem_length(names.items[i]);
            const char *stem = arena_strndup(scratch, names.items[i], length);
            if (stem && names.items[i][length] != '\0')
                suggest_offer(suggestion, stem);
        }
    }
}

static void suggest_component(const Search *search) {
    Suggestion suggestion = {.word = search->name.text};
    for (const Layer *layer = search->asker; layer; layer = layer->outer)
        for (int i = 0; i < layer->owner->inlines.count; i++)
            if (layer->owner->inlines.items[i])
                suggest_offer(&suggestion, layer->owner->inlines.items[i]->name.text);
    Arena scratch = {0};
    offer_files(search, &suggestion, &scratch);
    arena_free(&scratch);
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

static File *find_file(Search *search, Need need) {
    const char *name = search->name.text;
    bool has_ending = name[search_stem_length(name)] != '\0';
    bool is_path = has_ending || strchr(name, '/');
    Folder home = search->file ? search->file->folder : (Folder){".", false};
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
    return file ? definition_of_file(loader, file, name.at) : NULL;
}
