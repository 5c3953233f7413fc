#include "read/yaml/yaml.h"

#include "base/map.h"
#include "base/suggest.h"
#include "read/unicode.h"
#include "read/yaml/entries.h"
#include "read/yaml/events.h"

#include <string.h>

// Both limits hold for the tree with its aliases written out, which is what later passes walk.
enum { MAX_DEPTH = 100, MAX_ALIASED_MEBIBYTES = 16, NODE_BYTES = 2 };

typedef struct {
    const char *name;
    const YamlNode *node; // NULL while it is being read
    size_t bytes;         // roughly, if it were written out
    int height;
} Anchor;

// Each read_... starts on the first event of its node and ends on the last. NULL means give up.
typedef struct {
    YamlEvents events;
    Arena *arena, scratch;
    Log *log;
    LIST(YamlEntry) entries; // of all the open lists and maps, innermost last
    LIST(Anchor) anchors;
    Map anchor_index;
    int depth, deepest;
    size_t bytes, aliased_bytes;
    bool is_misread; // reading goes on for more errors, but the tree is not what was meant
} Reader;

static const YamlNode *read_node(Reader *reader);

static bool advance(Reader *reader) {
    return yaml_events_next(&reader->events);
}

static bool is_at(const Reader *reader, yaml_event_type_t type) {
    return reader->events.event.type == type;
}

static const YamlNode *keep(Reader *reader, YamlNode node) {
    return arena_copy(reader->arena, &node, 1, sizeof node);
}

static bool check_depth(Reader *reader, int depth) {
    if (depth > reader->deepest)
        reader->deepest = depth;
    if (depth <= MAX_DEPTH)
        return true;
    log_error(reader->log, reader->events.start,
              "lists and maps are nested deeper than the limit of %d", MAX_DEPTH);
    log_help(reader->log, "move the inner components to files of their own");
    return false;
}

// ---- Scalars

static bool is_null(const char *text) {
    return !*text || strcmp(text, "~") == 0 || strcmp(text, "null") == 0 ||
           strcmp(text, "Null") == 0 || strcmp(text, "NULL") == 0;
}

// YAML keeps a no-break space at either end of a plain scalar, where nobody can see it.
static const YamlNode *read_scalar(Reader *reader) {
    const yaml_event_t *event = &reader->events.event;
    const char *text = (const char *)event->data.scalar.value, *end = text + strlen(text);
    YamlNode node = {YAML_SCALAR, reader->events.content,
                     .is_plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE};
    if ((size_t)(end - text) < event->data.scalar.length) {
        log_error(reader->log, node.at, "a text cannot hold the character \\0");
        log_help(reader->log, "use single quotes if the backslash is meant as it stands");
    }
    if (node.is_plain) {
        node.at.offset += (int)(unicode_skip_spaces(text) - text);
        text = unicode_skip_spaces(text);
        end = unicode_trim_end(text, end);
    }
    node.text = arena_strndup(reader->arena, text, (size_t)(end - text));
    if (!node.text)
        return NULL;
    bool is_tagged_text = reader->events.tag && strcmp(reader->events.tag, YAML_STR_TAG) == 0;
    if (node.is_plain && !is_tagged_text && is_null(node.text))
        node.kind = YAML_NULL;
    reader->bytes += (size_t)(end - text);
    return keep(reader, node);
}

static void check_tag(Reader *reader) {
    static const char *const HARMLESS[] = {YAML_STR_TAG,  YAML_INT_TAG, YAML_FLOAT_TAG,
                                           YAML_BOOL_TAG, YAML_SEQ_TAG, YAML_MAP_TAG,
                                           YAML_NULL_TAG};
    for (int i = 0; i < COUNT_OF(HARMLESS); i++)
        if (strcmp(reader->events.tag, HARMLESS[i]) == 0)
            return;
    log_error(reader->log, reader->events.start, "'%s' is a YAML tag, and a model has no tags",
              reader->events.tag);
    log_help(reader->log, "write 'not' to negate, 'use' or 'extends' to bring in another file, "
                          "and quote a text that starts with '!'");
    reader->is_misread = true;
}

// ---- Anchors and aliases

// Stands in for the alias as the text that it may have been meant to be.
static const YamlNode *report_unknown_alias(Reader *reader, const char *name) {
    bool is_kept = !log_is_full(reader->log);
    log_error(reader->log, reader->events.start,
              "'*%s' is a YAML alias, but no anchor '&%s' comes before it", name, name);
    Suggestion suggestion = {.word = name};
    for (int i = 0; is_kept && i < reader->anchors.count; i++)
        suggest_offer(&suggestion, reader->anchors.items[i].name);
    if (!suggest_help(&suggestion, reader->log))
        log_help(reader->log, "if it is a pattern, put it in quotes: \"*%s\"", name);
    reader->is_misread = true;
    const char *text = arena_printf(reader->arena, "*%s", name);
    return text ? keep(reader, (YamlNode){YAML_SCALAR, reader->events.start, .text = text}) : NULL;
}

static const YamlNode *read_alias(Reader *reader) {
    const char *name = (const char *)reader->events.event.data.alias.anchor;
    int index = map_get(&reader->anchor_index, name);
    if (index == NONE)
        return report_unknown_alias(reader, name);
    const Anchor *anchor = &reader->anchors.items[index];
    if (!anchor->node) {
        log_error(reader->log, reader->events.start,
                  "the alias '*%s' is inside its own anchor, which would contain itself", name);
        log_help(reader->log, "use the alias only after the entry marked '&%s' has ended", name);
        return NULL;
    }
    reader->bytes += anchor->bytes;
    reader->aliased_bytes += anchor->bytes;
    if (reader->aliased_bytes > (size_t)MAX_ALIASED_MEBIBYTES << 20) {
        log_error(reader->log, reader->events.start,
                  "aliases repeat more than the limit of %d MiB of YAML", MAX_ALIASED_MEBIBYTES);
        log_help(reader->log, "use a component, or a table and 'for', for what is repeated");
        return NULL;
    }
    return check_depth(reader, reader->depth + anchor->height) ? anchor->node : NULL;
}

// ---- Lists and maps

static char previous_mark(Location at) {
    const char *text = at.source->text, *end = unicode_trim_end(text, text + at.offset);
    return *(end > text ? end - 1 : "");
}

static bool starts_line(Location at) {
    while (at.offset > 0 && at.source->text[at.offset - 1] == ' ')
        at.offset--;
    return at.offset == 0 || at.source->text[at.offset - 1] == '\n';
}

// "foxes:10" alone on a line is valid YAML: a text where a map was meant.
static void check_for_glued_key(Reader *reader, const YamlNode *node) {
    if (node->kind == YAML_SCALAR && node->is_plain && !reader->events.bracket.source &&
        yaml_glued_key_length(node->text) && starts_line(node->at)) {
        yaml_report_glued_key((Word){node->text, node->at}, reader->log);
        reader->is_misread = true;
    }
}

static bool read_item(Reader *reader) {
    YamlEntry entry = {.value = read_node(reader)};
    return entry.value && LIST_PUSH(&reader->scratch, &reader->entries, entry);
}

static bool read_pair(Reader *reader) {
    Location at = reader->events.content;
    const YamlNode *key = read_node(reader);
    const YamlNode *value = key && advance(reader) ? read_node(reader) : NULL;
    if (!value)
        return false;
    if (!key->text) {
        log_error(reader->log, at, "a key must be a name, not a list or a map");
        log_help(reader->log, "look for a bracket too many, or put the key in quotes");
        return true;
    }
    if (strcmp(key->text, "doc") != 0)
        check_for_glued_key(reader, value);
    bool is_alias = key->at.offset < at.offset;
    YamlEntry entry = {{key->text, is_alias ? at : key->at}, .value = value};
    entry.is_merge = key->is_plain && strcmp(key->text, "<<") == 0;
    entry.is_bare = key->is_plain && !is_alias && value->kind == YAML_NULL && !*value->text &&
                    previous_mark(value->at) != ':';
    return LIST_PUSH(&reader->scratch, &reader->entries, entry);
}

static bool fill_list(YamlNode *list, const YamlEntry *entries, int count, Arena *arena) {
    const YamlNode **items = NEW_ARRAY(arena, const YamlNode *, count);
    for (int i = 0; items && i < count; i++)
        items[i] = entries[i].value;
    list->items = items;
    list->count = count;
    return items != NULL;
}

// Moves the entries from `first` on into the node.
static bool fill(Reader *reader, YamlNode *node, int first) {
    int count = reader->entries.count - first;
    YamlEntry *entries = count ? reader->entries.items + first : NULL;
    reader->entries.count = first;
    if (node->is_flow)
        count = yaml_repair(entries, count, reader->arena, reader->log);
    if (node->kind == YAML_LIST)
        return fill_list(node, entries, count, reader->arena);
    return yaml_fill_map(node, entries, count, reader->arena, &reader->scratch, reader->log);
}

static bool read_entries(Reader *reader, YamlKind kind) {
    while (advance(reader)) {
        if (is_at(reader, YAML_SEQUENCE_END_EVENT) || is_at(reader, YAML_MAPPING_END_EVENT))
            return true;
        if (!(kind == YAML_LIST ? read_item(reader) : read_pair(reader)))
            break;
    }
    return false;
}

static const YamlNode *read_collection(Reader *reader, YamlKind kind, bool is_flow) {
    YamlNode node = {kind, reader->events.content, .is_flow = is_flow};
    Location outer_bracket = reader->events.bracket;
    char opening = node.at.source->text[node.at.offset];
    if (is_flow && (opening == '{' || opening == '[')) // the map in [a: 1] has none
        reader->events.bracket = node.at;
    int first = reader->entries.count;
    bool is_read = check_depth(reader, ++reader->depth) && read_entries(reader, kind);
    reader->depth--;
    reader->events.bracket = outer_bracket;
    return is_read && fill(reader, &node, first) ? keep(reader, node) : NULL;
}

// ---- Nodes and documents

static const YamlNode *read_content(Reader *reader) {
    const yaml_event_t *event = &reader->events.event;
    reader->bytes += NODE_BYTES;
    if (reader->events.tag)
        check_tag(reader);
    if (is_at(reader, YAML_SEQUENCE_START_EVENT))
        return read_collection(reader, YAML_LIST,
                               event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE);
    if (is_at(reader, YAML_MAPPING_START_EVENT))
        return read_collection(reader, YAML_MAP,
                               event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE);
    return is_at(reader, YAML_ALIAS_EVENT) ? read_alias(reader) : read_scalar(reader);
}

static const YamlNode *read_anchored(Reader *reader) {
    Anchor anchor = {.name = arena_strdup(&reader->scratch, reader->events.anchor)};
    int index = reader->anchors.count, outer_deepest = reader->deepest;
    if (!anchor.name || !LIST_PUSH(&reader->scratch, &reader->anchors, anchor) ||
        !map_put(&reader->anchor_index, &reader->scratch, anchor.name, index))
        return NULL;
    size_t bytes_before = reader->bytes;
    reader->deepest = reader->depth;
    anchor.node = read_content(reader);
    anchor.bytes = reader->bytes - bytes_before;
    anchor.height = reader->deepest - reader->depth;
    reader->anchors.items[index] = anchor;
    if (outer_deepest > reader->deepest)
        reader->deepest = outer_deepest;
    return anchor.node;
}

static const YamlNode *read_node(Reader *reader) {
    return reader->events.anchor ? read_anchored(reader) : read_content(reader);
}

// Empty documents do not count, so a file may start and end with ---.
static const YamlNode *read_document(Reader *reader, const YamlNode *root) {
    Location start = reader->events.start;
    const YamlNode *node = advance(reader) ? read_node(reader) : NULL;
    if (!node || !advance(reader))
        return NULL;
    check_for_glued_key(reader, node);
    if (root->kind != YAML_NULL && node->kind != YAML_NULL) {
        log_error(reader->log, start, "another YAML document starts here, but a file holds one");
        log_help(reader->log, "delete this line, or move what follows to a file of its own");
        reader->is_misread = true;
    }
    return root->kind == YAML_NULL ? node : root;
}

static const YamlNode *read_stream(Reader *reader, const Source *source) {
    const YamlNode *root = keep(reader, (YamlNode){YAML_NULL, {source, 0}, .text = ""});
    while (root && advance(reader)) {
        if (is_at(reader, YAML_STREAM_END_EVENT))
            return reader->is_misread ? NULL : root;
        if (is_at(reader, YAML_DOCUMENT_START_EVENT))
            root = read_document(reader, root);
    }
    return NULL;
}

const YamlNode *yaml_read(const Source *source, Arena *arena, Log *log) {
    Reader reader = {.arena = arena, .log = log};
    const YamlNode *root =
        yaml_events_open(&reader.events, source, log) ? read_stream(&reader, source) : NULL;
    arena->failed |= reader.scratch.failed || reader.events.is_out_of_memory;
    yaml_events_close(&reader.events);
    arena_free(&reader.scratch);
    return arena->failed ? NULL : root;
}
