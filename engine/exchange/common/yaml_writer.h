// The YAML of one component, gathered in any order and laid out as a person would.
#ifndef EXCHANGE_COMMON_YAML_WRITER_H
#define EXCHANGE_COMMON_YAML_WRITER_H

#include "base/arena.h"
#include "base/text.h"

typedef enum {
    HEADING_PORTS,
    HEADING_PARAMETERS,
    HEADING_TABLES,
    HEADING_LOOKUPS,
    HEADING_STOCKS,
    HEADING_FLOWS,
    HEADING_VARIABLES,
    HEADING_PARTS,
    HEADING_EVENTS,
    HEADING_LATE_EVENTS, // these fire after the others
    HEADING_COUNT,
} Heading;

typedef struct Item Item;

// A text, a list of items without keys, or a map of items with keys.
struct Item {
    const char *key;
    const char *text; // NULL for a list or a map. A line break is a good place to fold it.
    const char *comment;
    bool is_list;
    LIST(Item *) items;
};

typedef struct {
    Item headings[HEADING_COUNT];
} Page;

// These add to a map, or with a NULL key to a list. They give NULL when memory ran out, and do
// nothing to a NULL parent.
Item *xmile_add_map(Arena *arena, Item *parent, const char *key);
Item *xmile_add_list(Arena *arena, Item *parent, const char *key);
// Leaves out a text that is NULL or empty.
Item *xmile_add_text(Arena *arena, Item *parent, const char *key, const char *text);

// These start a new line and leave the last one open. An item takes the shortest form that fits.
void xmile_print_item(Text *out, const Item *item, int indent);
void xmile_print_page(Text *out, const Page *page, int indent);

#endif
