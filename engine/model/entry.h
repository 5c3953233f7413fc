// An entry of a section, or `run`, as it stands after the layers merged so far: still YAML.
#ifndef MODEL_ENTRY_H
#define MODEL_ENTRY_H

#include "model/definition.h"
#include "model/section.h"

typedef struct {
    Word key;
    const YamlNode *value; // never a null; NULL once it is removed
    const Layer *layer;    // that stated it
} Field;

typedef struct {
    const Section *section;
    Word name;
    Location restated_at; // its name in the last layer that has it
    const Layer *layer;   // that layer
    LIST(Field) fields;   // in the order in which they were last stated
    Map field_index;
    bool is_removed;
    bool is_doubtful; // after an error, so that whatever it lacks is no second one
    bool is_broken;
} Entry;

// The merging of one layer.
typedef struct {
    const Layer *layer;
    bool has_unknown_base;
    Arena *scratch; // holds the entries
    Loader *loader;
} Merge;

// ---- entry.c

// NULL if the entry does not have it.
const Field *entry_field(const Entry *entry, const char *key);
void entry_set(Entry *entry, Word key, const YamlNode *value, const Merge *merge);
// False if the entry did not have it.
bool entry_remove(Entry *entry, const char *key);
void entry_report_not_inherited(const Entry *entry, Word key, Log *log);
// Merges a long or a short form, or a null that stands for an empty one.
void entry_merge(Entry *entry, const YamlNode *node, const Merge *merge);

// ---- entry_part.c

void entry_merge_part(Entry *entry, const YamlNode *map, const Merge *merge);

// ---- entry_basis.c

// A table or a lookup has one key, its basis, that says where its contents come from. This drops
// what the layer's basis replaces, and checks that the other keys go with it.
void entry_check_basis(Entry *entry, const Merge *merge);
// NULL if it has none, and is left open.
const Field *entry_basis(const Entry *entry);
TableKind entry_table_kind(const Entry *entry, const Field *basis);

#endif
