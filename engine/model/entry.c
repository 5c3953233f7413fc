// Merges one more layer into an entry, key by key.
#include "model/entry.h"

#include "model/choice.h"
#include "model/node.h"

#include <string.h>

// Where `key:` with nothing after it is no slip.
static const char *const MAY_BE_BLANK[] = {"doc", "unit", "value", "initial", NULL};

const Field *entry_field(const Entry *entry, const char *key) {
    int index = map_get(&entry->field_index, key);
    return index != NONE && entry->fields.items[index].value ? &entry->fields.items[index] : NULL;
}

bool entry_remove(Entry *entry, const char *key) {
    if (!entry_field(entry, key))
        return false;
    entry->fields.items[map_get(&entry->field_index, key)].value = NULL;
    return true;
}

void entry_set(Entry *entry, Word key, const YamlNode *value, const Merge *merge) {
    entry_remove(entry, key.text);
    Field field = {key, value, merge->layer};
    if (LIST_PUSH(merge->scratch, &entry->fields, field))
        (void)map_put(&entry->field_index, merge->scratch, key.text, entry->fields.count - 1);
}

void entry_report_not_inherited(const Entry *entry, Word key, Log *log) {
    log_error(log, key.at, "'%s' inherits no '%s' to remove", entry->name.text, key.text);
    Suggestion suggestion = {.word = key.text};
    for (int i = 0; i < entry->fields.count && !log_is_full(log); i++)
        if (entry->fields.items[i].value)
            suggest_offer(&suggestion, entry->fields.items[i].key.text);
    if (!suggest_help(&suggestion, log))
        log_help(log, "give it a value, or leave it out");
}

static void merge_null(Entry *entry, const YamlPair *pair, bool is_inherited, const Merge *merge) {
    Log *log = merge->loader->log;
    if (entry_remove(entry, pair->key.text) || merge->has_unknown_base)
        return;
    if (!node_is_blank(pair->value)) {
        if (is_inherited)
            entry_report_not_inherited(entry, pair->key, log);
    } else if (choice_find(pair->key.text, MAY_BE_BLANK) == NONE) {
        log_error(log, pair->key.at, "'%s' has no value", pair->key.text);
        log_help(log, "give it one, or leave the key out");
        entry->is_doubtful = true;
        entry->is_broken |= strcmp(pair->key.text, "for") == 0;
    }
}

// Without its loop an entry's expressions would have unknown names.
static bool may_be_loop(const YamlNode *value) {
    return value->kind == YAML_SCALAR && strstr(value->text, " in ");
}

static void merge_map(Entry *entry, const YamlNode *map, bool is_inherited, const Merge *merge) {
    const Section *section = entry->section;
    for (int i = 0; i < map->count; i++) {
        const YamlPair *pair = &map->pairs[i];
        if (!node_check_key(pair->key, section->keys, section->entry_name, merge->loader->log)) {
            entry->is_doubtful = true;
            entry->is_broken |= may_be_loop(pair->value);
        } else if (pair->value->kind == YAML_NULL) {
            merge_null(entry, pair, is_inherited, merge);
        } else {
            entry_set(entry, pair->key, pair->value, merge);
        }
    }
}

static void merge_short_form(Entry *entry, const YamlNode *node, const Merge *merge) {
    const Section *section = entry->section;
    const char *key = node->kind == YAML_SCALAR ? section->scalar_key : section->list_key;
    if (key) {
        entry_set(entry, (Word){key, entry->restated_at}, node, merge);
        return;
    }
    Log *log = merge->loader->log;
    log_error(log, node->at, "%s must be %sa map, not %s", section->entry_name,
              section->scalar_key ? "a single value or " : "", node_kind_name(node));
    log_help(log, "write %s: %s", entry->name.text, section->example);
    entry->is_doubtful = entry->is_broken = true;
}

// True if the layer being merged states this key.
static bool is_restated(const Entry *entry, const char *key, const Merge *merge) {
    const Field *field = entry_field(entry, key);
    return field && field->layer == merge->layer;
}

// If the layer states one of `keys`, drops those of `replaced` that it only inherits.
static void replace(Entry *entry, const char *const *keys, const char *const *replaced,
                    const Merge *merge) {
    while (*keys && !is_restated(entry, *keys, merge))
        keys++;
    for (; *keys && *replaced; replaced++)
        if (!is_restated(entry, *replaced, merge))
            entry_remove(entry, *replaced);
}

// A flow's new `rate` or `with` is the whole of it, and a random input has one distribution.
static void drop_replaced(Entry *entry, const Merge *merge) {
    static const char *const RATES[] = {"rate", "with", NULL};
    static const char *const OF_RATES[] = {"rate", "with", "back", "amount", NULL};
    if (entry->section->kind == MEMBER_FLOW)
        replace(entry, RATES, OF_RATES, merge);
    if (entry->section->kind == MEMBER_RANDOM)
        replace(entry, DISTRIBUTION_NAMES, DISTRIBUTION_NAMES, merge);
}

void entry_merge(Entry *entry, const YamlNode *node, const Merge *merge) {
    bool is_inherited = entry->layer != NULL;
    entry->layer = merge->layer;
    entry->is_doubtful |= merge->has_unknown_base;
    if (node->kind == YAML_MAP && entry->section->kind == MEMBER_PART)
        entry_merge_part(entry, node, merge);
    else if (node->kind == YAML_MAP)
        merge_map(entry, node, is_inherited, merge);
    else if (node->kind != YAML_NULL)
        merge_short_form(entry, node, merge);
    entry_check_basis(entry, merge);
    drop_replaced(entry, merge);
}
