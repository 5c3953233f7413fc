#include "base/map.h"
#include "read/yaml/entries.h"

#include <string.h>

// A map's own keys win over merged ones, and of several merged maps the earlier wins.
typedef struct {
    YamlPair *pairs;
    int count;
    Map first_entry; // by key; merged keys are added as they are taken
    Arena *scratch;
    Log *log;
} MapBuilder;

// What a << merges: one node, or those of a list.
typedef struct {
    const YamlNode *const *items;
    int count;
} MergeSources;

static MergeSources sources_of(const YamlEntry *merge) {
    const YamlNode *value = merge->value;
    return value->kind == YAML_LIST ? (MergeSources){value->items, value->count}
                                    : (MergeSources){&merge->value, 1};
}

static int most_pairs(const YamlEntry *entry) {
    if (!entry->is_merge)
        return 1;
    MergeSources sources = sources_of(entry);
    int count = 0;
    for (int i = 0; i < sources.count; i++)
        count += sources.items[i]->count;
    return count;
}

static void report_repeat(const YamlEntry *second, const YamlEntry *first, Log *log) {
    log_error(log, second->key.at, "the key '%s' is given twice", second->key.text);
    log_note(log, first->key.at, "it is first given here");
    log_help(log, "%s",
             second->is_merge ? "to merge several maps, write <<: [*a, *b]"
                              : "rename one, or keep one and move into it what the other holds");
}

static void index_own_keys(MapBuilder *builder, const YamlEntry *entries, int count) {
    for (int i = 0; i < count; i++) {
        int first = map_get(&builder->first_entry, entries[i].key.text);
        if (first != NONE)
            report_repeat(&entries[i], &entries[first], builder->log);
        else if (!map_put(&builder->first_entry, builder->scratch, entries[i].key.text, i))
            return;
    }
}

static void merge_map(MapBuilder *builder, const YamlNode *source, int entry) {
    for (int i = 0; i < source->count; i++) {
        const char *key = source->pairs[i].key.text;
        if (map_get(&builder->first_entry, key) == NONE &&
            map_put(&builder->first_entry, builder->scratch, key, entry))
            builder->pairs[builder->count++] = source->pairs[i];
    }
}

static void merge(MapBuilder *builder, const YamlEntry *entries, int entry) {
    MergeSources sources = sources_of(&entries[entry]);
    for (int i = 0; i < sources.count; i++) {
        const YamlNode *source = sources.items[i];
        if (source->kind == YAML_MAP) {
            merge_map(builder, source, entry);
        } else if (source->kind != YAML_SCALAR || source->text[0] != '*') { // else already reported
            log_error(builder->log, entries[entry].key.at, "'<<' merges a map or a list of maps");
            log_help(builder->log, "mark a map with &name, then write <<: *name");
        }
    }
}

bool yaml_fill_map(YamlNode *map, const YamlEntry *entries, int count, Arena *arena, Arena *scratch,
                   Log *log) {
    int capacity = 0;
    for (int i = 0; i < count; i++)
        capacity += most_pairs(&entries[i]);
    MapBuilder builder = {NEW_ARRAY(arena, YamlPair, capacity), .scratch = scratch, .log = log};
    if (!builder.pairs)
        return false;
    index_own_keys(&builder, entries, count);
    for (int i = 0; i < count; i++) {
        if (entries[i].is_merge)
            merge(&builder, entries, i);
        else if (map_get(&builder.first_entry, entries[i].key.text) == i)
            builder.pairs[builder.count++] = (YamlPair){entries[i].key, entries[i].value};
    }
    map->pairs = builder.pairs;
    map->count = builder.count;
    return !scratch->failed;
}

const YamlNode *yaml_get(const YamlNode *map, const char *key) {
    for (int i = 0; map && map->kind == YAML_MAP && i < map->count; i++)
        if (strcmp(map->pairs[i].key.text, key) == 0)
            return map->pairs[i].value;
    return NULL;
}
