#include "model/libraries/lock.h"

#include "model/node.h"

#include <stdlib.h>
#include <string.h>

// NULL if there is no such file, or after an error.
static const Source *read_apart(const Files *files, Folder folder, const char *name) {
    Files apart = {.arena = files->arena, .log = files->log, .memory = files->memory};
    File *file = files_find(&apart, folder, name);
    return file ? files_read(&apart, file, (Location){0}) : NULL;
}

static const char *text_under(const YamlNode *map, const char *key) {
    const YamlPair *pair = node_pair(map, key);
    return pair && pair->value->kind == YAML_SCALAR ? pair->value->text : NULL;
}

static void read_pins(Lock *lock, const YamlNode *root, Arena *arena, Log *log) {
    const char *format = text_under(root, "format");
    const YamlPair *section = node_pair(root, "libraries");
    const YamlNode *pins = section ? section->value : root;
    if (!format || strcmp(format, "1") != 0 || !section ||
        (pins->kind != YAML_MAP && pins->kind != YAML_NULL)) {
        log_error(log, root->at, "this is not a lock file of format 1");
        return;
    }
    for (const YamlPair *pair = pins->pairs; pins->count && pair < pins->pairs + pins->count;
         pair++) {
        Pin pin = {pair->key.text, text_under(pair->value, "git"), text_under(pair->value, "tag"),
                   text_under(pair->value, "commit")};
        if (pin.git && pin.tag && pin.commit)
            (void)LIST_PUSH(arena, &lock->pins, pin);
        else
            log_error(log, pair->key.at, "'%s' needs 'git', 'tag' and 'commit'", pin.name);
    }
}

Lock lock_read(const Files *files, Folder home) {
    int earlier_errors = log_error_count(files->log);
    const Source *source = read_apart(files, home, LOCK_FILE);
    const YamlNode *root = source ? yaml_read(source, files->arena, files->log) : NULL;
    Lock lock = {0};
    if (root && root->kind != YAML_NULL)
        read_pins(&lock, root, files->arena, files->log);
    lock.is_broken = log_error_count(files->log) > earlier_errors;
    if (lock.is_broken)
        log_help(files->log, "restore " LOCK_FILE ", or delete it and run 'patchflow install'");
    return lock;
}

const char *lock_read_stamp(const Files *files, const char *folder) {
    const Source *source = read_apart(files, (Folder){.path = folder}, LOCK_STAMP);
    return source ? arena_strndup(files->arena, source->text, strcspn(source->text, "\n")) : NULL;
}

Pin *lock_find(const Lock *lock, const char *name) {
    for (int i = 0; i < lock->pins.count; i++)
        if (strcmp(lock->pins.items[i].name, name) == 0)
            return &lock->pins.items[i];
    return NULL;
}

bool lock_put(Lock *lock, Pin pin, Arena *arena) {
    Pin *known = lock_find(lock, pin.name);
    if (known)
        *known = pin;
    return known || LIST_PUSH(arena, &lock->pins, pin);
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const Pin *)a)->name, ((const Pin *)b)->name);
}

static void write_quoted(Text *text, const char *lead, const char *value) {
    text_printf(text, "%s'", lead);
    for (; *value; value++)
        text_append_bytes(text, *value == '\'' ? "''" : value, *value == '\'' ? 2 : 1);
    text_append_char(text, '\'');
}

void lock_write(Lock *lock, Text *text) {
    qsort(lock->pins.items, lock->pins.count, sizeof(Pin), by_name);
    text_append(text, "# Written by 'patchflow install'. Keep it with the model.\n"
                      "format: 1\nlibraries:\n");
    for (const Pin *pin = lock->pins.items; pin < lock->pins.items + lock->pins.count; pin++) {
        write_quoted(text, "  ", pin->name);
        write_quoted(text, ": {git: ", pin->git);
        write_quoted(text, ", tag: ", pin->tag);
        write_quoted(text, ", commit: ", pin->commit);
        text_append(text, "}\n");
    }
}
