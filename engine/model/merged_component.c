#include "model/merged_component.h"

#include "base/suggest.h"
#include "model/node.h"

#include <string.h>

static Entry *find_entry(const MergedComponent *merged, const char *name) {
    int index = map_get(&merged->entry_index, name);
    Entry *entry = index == NONE ? NULL : &merged->entries.items[index];
    return entry && !entry->is_removed ? entry : NULL;
}

static bool suggest_inherited(const MergedComponent *merged, const Section *section,
                              const char *name, const Merge *merge) {
    Log *log = merge->loader->log;
    Suggestion suggestion = {.word = name};
    for (int i = 0; i < merged->entries.count && !log_is_full(log); i++) {
        const Entry *entry = &merged->entries.items[i];
        if (entry->section == section && !entry->is_removed && entry->layer != merge->layer)
            suggest_offer(&suggestion, entry->name.text);
    }
    return suggest_help(&suggestion, log);
}

// ---- Removing

// A null removes what is inherited. Otherwise it declares an empty entry, except that where a file
// extends another, only a blank can: there a written null is a removal that has missed.
static bool is_removal(const MergedComponent *merged, const Section *section, const YamlPair *pair,
                       const Merge *merge) {
    if (pair->value->kind != YAML_NULL)
        return false;
    const Entry *inherited = find_entry(merged, pair->key.text);
    if (inherited && inherited->section == section)
        return true;
    bool extends = merge->layer->index > 0 || merge->has_unknown_base;
    return extends && !(section->may_be_empty && node_is_blank(pair->value));
}

static void remove_entry(MergedComponent *merged, const Section *section, Word name,
                         const Merge *merge) {
    Log *log = merge->loader->log;
    Entry *entry = find_entry(merged, name.text);
    if (entry && entry->section == section) {
        entry->is_removed = true;
    } else if (!merge->has_unknown_base) {
        log_error(log, name.at, "there is no inherited %s '%s' to remove",
                  member_kind_name(section->kind), name.text);
        if (entry)
            log_help(log, "it is %s: remove it in '%s'", entry->section->entry_name,
                     entry->section->name);
        else if (!suggest_inherited(merged, section, name.text, merge))
            log_help(log, "to declare it, write %s: %s", name.text,
                     section->may_be_empty ? "{}" : section->example);
    }
}

// ---- Declaring

static void report_clash(Entry *earlier, const Section *section, Word name, const Merge *merge) {
    Log *log = merge->loader->log;
    if (earlier->section == section)
        log_error(log, name.at, "the %s '%s' is given twice", member_kind_name(section->kind),
                  name.text);
    else
        log_error(log, name.at, "'%s' is already the name of %s", name.text,
                  earlier->section->entry_name);
    log_note(log, earlier->restated_at, "it is declared here");
    if (earlier->layer != merge->layer)
        log_help(log, "change it in '%s', or remove it there with '%s: null' to declare it anew",
                 earlier->section->name, name.text);
    else if (earlier->section != section)
        log_help(log, "rename one of them: all that a component declares shares one set of names");
    earlier->is_broken |= earlier->section != section;
}

static Entry *add_entry(MergedComponent *merged, const Section *section, Word name,
                        const Merge *merge) {
    // Expressions read a name such as birth-rate as other names, which are unknown.
    bool is_read = section->kind != MEMBER_FLOW && section->kind != MEMBER_EVENT;
    if (!node_check_name(name, merge->loader->log) && strcmp(name.text, "time") != 0)
        merged->is_incomplete |= is_read;
    Entry entry = {.section = section, .name = name};
    if (!LIST_PUSH(merge->scratch, &merged->entries, entry) ||
        !map_put(&merged->entry_index, merge->scratch, name.text, merged->entries.count - 1))
        return NULL;
    return &merged->entries.items[merged->entries.count - 1];
}

// An entry that is not inherited and only gives some keys is probably a misspelt override.
static void check_is_whole(const MergedComponent *merged, Entry *entry, const Merge *merge) {
    MemberKind kind = entry->section->kind;
    bool has_end = entry_field(entry, "from") || entry_field(entry, "to");
    bool is_partial =
        (kind == MEMBER_PART && !entry_field(entry, "use")) || (kind == MEMBER_FLOW && !has_end);
    if (!is_partial || entry->is_doubtful || merge->layer->index == 0)
        return;
    Log *log = merge->loader->log;
    log_error(log, entry->name.at, "there is no inherited %s '%s' to change",
              member_kind_name(kind), entry->name.text);
    if (!suggest_inherited(merged, entry->section, entry->name.text, merge))
        log_help(log, "a new one needs %s", kind == MEMBER_PART ? "'use'" : "'from' or 'to'");
    entry->is_doubtful = true;
}

static void declare(MergedComponent *merged, const Section *section, YamlPair pair,
                    const Merge *merge) {
    Entry *earlier = find_entry(merged, pair.key.text);
    if (earlier && merge->layer->replaces_ports && earlier->section->kind == MEMBER_PORT &&
        section->kind == MEMBER_STOCK)
        earlier->section = section;
    if (earlier && (earlier->section != section || earlier->layer == merge->layer)) {
        report_clash(earlier, section, pair.key, merge);
        return;
    }
    Entry *entry = earlier ? earlier : add_entry(merged, section, pair.key, merge);
    if (!entry)
        return;
    entry->restated_at = pair.key.at;
    entry_merge(entry, pair.value, merge);
    if (!earlier)
        check_is_whole(merged, entry, merge);
}

// ---- Sections

typedef struct {
    const Section *section;
    YamlPair pair;
} Statement;

typedef LIST(Statement) Statements;

static void gather_ports(MergedComponent *merged, const YamlNode *list, Statements *statements,
                         const Merge *merge) {
    static const YamlNode EMPTY = {.kind = YAML_MAP};
    for (int i = 0; i < list->count; i++) {
        const YamlNode *item = list->items[i];
        if (item->kind == YAML_SCALAR) {
            Statement port = {section_find("ports"), {{item->text, item->at}, &EMPTY}};
            (void)LIST_PUSH(merge->scratch, statements, port);
            continue;
        }
        log_error(merge->loader->log, item->at, "a port in a list must be a name, not %s",
                  node_kind_name(item));
        log_help(merge->loader->log, "write ports: [a, b], or ports: {a: {doc: TEXT}, b: {}}");
        merged->is_incomplete = true;
    }
}

static void gather(MergedComponent *merged, const Section *section, const YamlNode *node,
                   Statements *statements, const Merge *merge) {
    bool is_ports = section->kind == MEMBER_PORT;
    if (node->kind == YAML_MAP) {
        for (int i = 0; i < node->count; i++)
            (void)LIST_PUSH(merge->scratch, statements, ((Statement){section, node->pairs[i]}));
    } else if (node->kind == YAML_LIST && (is_ports || node->count == 0)) {
        gather_ports(merged, node, statements, merge);
    } else if (node->kind != YAML_NULL) {
        Log *log = merge->loader->log;
        log_error(log, node->at, "'%s' must be %s of names, not %s", section->name,
                  is_ports ? "a list or a map" : "a map", node_kind_name(node));
        if (is_ports)
            log_help(log, "write ports: [NAME, ...]");
        else
            log_help(log, "give each a line of its own, with no dash: NAME: %s", section->example);
        merged->is_incomplete = true;
    }
}

// Removals come first, so that a name may move to another section wherever that stands.
static void apply(MergedComponent *merged, Statements *statements, const Merge *merge) {
    int kept = 0;
    for (int i = 0; i < statements->count; i++) {
        Statement statement = statements->items[i];
        if (is_removal(merged, statement.section, &statement.pair, merge))
            remove_entry(merged, statement.section, statement.pair.key, merge);
        else
            statements->items[kept++] = statement;
    }
    for (int i = 0; i < kept; i++)
        declare(merged, statements->items[i].section, statements->items[i].pair, merge);
}

static void merge_layer(MergedComponent *merged, const Merge *merge) {
    const YamlNode *node = merge->layer->node;
    Loader *loader = merge->loader;
    Statements statements = {0};
    for (int i = 0; node->kind == YAML_MAP && i < node->count; i++) {
        Word key = node->pairs[i].key;
        const YamlNode *value = node->pairs[i].value;
        const Section *section = section_find(key.text);
        if (section)
            gather(merged, section, value, &statements, merge);
        else if (strcmp(key.text, "run") == 0)
            entry_merge(&merged->run, value, merge);
        else if (strcmp(key.text, "doc") == 0)
            merged->doc = value->kind == YAML_NULL
                              ? NULL
                              : node_text(value, "doc", loader->arena, loader->log);
    }
    apply(merged, &statements, merge);
}

MergedComponent merged_component_build(Loader *loader, const Definition *definition,
                                       Arena *scratch) {
    MergedComponent merged = {
        .run = {.section = &SECTION_RUN, .name = {"run", definition->name.at}}};
    for (int i = 0; i < definition->layer_count; i++) {
        const Layer *layer = &definition->layers[i];
        Merge merge = {layer, layer->has_unknown_base || merged.is_incomplete, scratch, loader};
        merge_layer(&merged, &merge);
    }
    merged.is_incomplete |= definition->is_incomplete;
    merged.run.is_doubtful |= definition->is_incomplete;
    return merged;
}
