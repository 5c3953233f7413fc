// Turns definitions into components: extend, merge the layers, read its entries.
#include "model/loader.h"

#include "model/member/member.h"
#include "model/merged_component.h"

#include <string.h>

Loader *loader_new(const char *const *folders, int folder_count, Arena *arena, Log *log) {
    log_begin_work(log);
    Loader *loader = NEW(arena, Loader);
    if (!loader)
        return NULL;
    *loader = (Loader){.arena = arena, .log = log, .files = {.arena = arena, .log = log}};
    for (int i = 0; i < folder_count; i++) {
        const char *folder = arena_strdup(arena, folders[i]);
        if (!folder || (folder[0] != '\0' && !LIST_PUSH(arena, &loader->folders, folder)))
            return NULL;
    }
    loader->explicit_folder_count = loader->folders.count;
    return loader;
}

// As in PATH, a folder that does not exist is no error.
void loader_add_search_path(Loader *loader, const char *path) {
    while (*(path += strspn(path, ":"))) {
        size_t length = strcspn(path, ":");
        const char *folder = arena_strndup(loader->arena, path, length);
        if (!folder || !LIST_PUSH(loader->arena, &loader->folders, folder))
            return;
        path += length;
    }
}

void loader_set_memory_files(Loader *loader, MemoryFiles files) {
    loader->files.memory = files;
}

const char *loader_file(const Loader *loader, int index) {
    const NameList *names = &loader->files.read_from_disk;
    return index >= 0 && index < names->count ? names->items[index] : NULL;
}

static bool add_member(Loader *loader, Component *component, const Entry *entry) {
    Member member = member_read(loader, entry);
    return LIST_PUSH(loader->arena, &component->members, member) &&
           map_put(&component->member_index, loader->arena, member.name.text,
                   component->members.count - 1);
}

static const Component *read_merged(Loader *loader, const MergedComponent *merged, Word name) {
    Component *component = NEW(loader->arena, Component);
    if (!component)
        return NULL;
    *component = (Component){.name = name, .doc = merged->doc};
    component->is_incomplete = merged->is_incomplete;
    for (int i = 0; i < merged->entries.count; i++) {
        const Entry *entry = &merged->entries.items[i];
        if (!entry->is_removed && !add_member(loader, component, entry))
            return NULL;
    }
    component->run = member_read_run(loader, &merged->run);
    return component;
}

static const Component *merge_and_read(Loader *loader, const Definition *definition) {
    Arena scratch = {0};
    MergedComponent merged = merged_component_build(loader, definition, &scratch);
    const Component *component =
        scratch.failed ? NULL : read_merged(loader, &merged, definition->name);
    loader->arena->failed |= scratch.failed;
    arena_free(&scratch);
    return component;
}

// The same for all the copies that `extends` makes of an inline component.
static const YamlNode *const *last_map(const Definition *definition) {
    return &definition->own.items[definition->own.count - 1].node;
}

static const Component *build(Loader *loader, Definition *definition, Location named_at) {
    if (definition->stage == STAGE_BUILT)
        return definition->component;
    Arena *arena = loader->arena;
    if (!definition_extend(loader, definition, named_at) || arena->failed ||
        !map_put_bytes(&loader->checked, arena, last_map(definition), sizeof(YamlNode *), 0) ||
        !LIST_PUSH(arena, &loader->building, definition))
        return NULL;
    for (int i = 0; i < definition->layer_count; i++)
        libraries_open_all(loader, &definition->layers[i]);
    definition->component = merge_and_read(loader, definition);
    definition->stage = STAGE_BUILT;
    loader->building.count--;
    for (int i = 0; i < definition->inlines.count; i++)
        if (definition->inlines.items[i])
            (void)LIST_PUSH(arena, &loader->unchecked, definition->inlines.items[i]);
    return definition->component;
}

// True if the definition is `earlier`, or a copy of it that it has inherited into itself.
static bool repeats(const Definition *definition, const Definition *earlier) {
    if (*last_map(definition) != *last_map(earlier))
        return false;
    while (definition && definition != earlier)
        definition = definition->parent;
    return definition != NULL;
}

static bool check_no_cycle(Loader *loader, const Definition *definition, Location at) {
    for (int i = 0; i < loader->building.count; i++) {
        if (repeats(definition, loader->building.items[i])) {
            definition_report_cycle(loader, &loader->building, i, NEED_USE, at);
            return false;
        }
    }
    return true;
}

const Component *loader_use(Loader *loader, Word name, const Layer *asker) {
    Definition *definition = search_component(loader, name, asker, NEED_USE);
    if (!definition || definition->own.count == 0 || !check_no_cycle(loader, definition, name.at))
        return NULL;
    // The height is 0 until it is built, and building it checks what lies below.
    if (loader->building.count + definition->height > COMPONENT_MAX_DEPTH) {
        definition_report_depth(loader, NEED_USE, name.at);
        return NULL;
    }
    const Component *component = build(loader, definition, name.at);
    if (asker->owner->height <= definition->height)
        asker->owner->height = definition->height + 1;
    return component;
}

// An inline component that nothing uses is still checked, though not again for each heir.
static void check_unused(Loader *loader) {
    for (int i = 0; i < loader->unchecked.count; i++) {
        Definition *definition = loader->unchecked.items[i];
        if (definition->own.count > 0 &&
            map_get_bytes(&loader->checked, last_map(definition), sizeof(YamlNode *)) == NONE)
            build(loader, definition, definition->name.at);
    }
    loader->unchecked.count = 0;
}

const Component *loader_build_top(Loader *loader, Definition *definition) {
    const Component *component = definition ? build(loader, definition, (Location){0}) : NULL;
    check_unused(loader);
    return loader->arena->failed ? NULL : component;
}

const Component *loader_load(Loader *loader, const char *name) {
    return loader_build_top(loader, search_component(loader, (Word){.text = name}, NULL, NEED_USE));
}

const Component *loader_load_source(Loader *loader, const Source *source) {
    File text = {.name = source->name,
                 .folder = {.path = "components", .is_bundled = true},
                 .was_read = true,
                 .source = source};
    File *file = arena_copy(loader->arena, &text, 1, sizeof text);
    return file ? loader_build_top(loader, definition_of_file(loader, file, (Location){0})) : NULL;
}
