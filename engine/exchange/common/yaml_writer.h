// The YAML of one component, gathered in any order and laid out as a person would.
#ifndef EXCHANGE_COMMON_YAML_WRITER_H
#define EXCHANGE_COMMON_YAML_WRITER_H

#include "base/arena.h"
#include "base/text.h"

typedef enum {
    YAML_PORTS,
    YAML_PARAMETERS,
    YAML_TABLES,
    YAML_LOOKUPS,
    YAML_STOCKS,
    YAML_FLOWS,
    YAML_VARIABLES,
    YAML_PARTS,
    YAML_EVENTS,
    YAML_LATE_EVENTS, // these fire after the others
    YAML_SECTION_COUNT,
} YamlSection;

typedef struct YamlItem YamlItem;

// A text, a list of items without keys, or a map of items with keys.
struct YamlItem {
    Arena *arena; // of the items that are added to it
    const char *key;
    const char *text; // NULL for a list or a map. A line break is a good place to fold it.
    const char *comment;
    bool is_list;
    LIST(YamlItem *) items;
};

typedef struct {
    YamlItem of[YAML_SECTION_COUNT];
} YamlSections;

YamlSections yaml_writer_sections(Arena *arena);

// These add to a map, or with a NULL key to a list. They give NULL when memory ran out, and do
// nothing to a NULL parent.
YamlItem *yaml_writer_map(YamlItem *parent, const char *key);
YamlItem *yaml_writer_list(YamlItem *parent, const char *key);
// Leaves out a text that is NULL or empty.
YamlItem *yaml_writer_text(YamlItem *parent, const char *key, const char *text);

// These start a new line and leave the last one open. An item takes the shortest form that fits.
void yaml_writer_print(Text *out, const YamlItem *item, int indent);
void yaml_writer_print_sections(Text *out, const YamlSections *sections, int indent);

#endif
