// What is done with the entries of a list or a map once they are all read.
#ifndef READ_YAML_ENTRIES_H
#define READ_YAML_ENTRIES_H

#include "read/yaml/yaml.h"

typedef struct {
    Word key; // no text in a list
    const YamlNode *value;
    bool is_bare;  // an unquoted key with no colon and no value, as in {a, b}
    bool is_merge; // an unquoted <<
} YamlEntry;

// Finds the values that YAML cut at a comma inside [...] or {...}, and the keys there that lack a
// space after the colon. Reports each once and puts it right, in place. Returns the new count.
int yaml_repair(YamlEntry *entries, int count, Arena *arena, Log *log);

// Gives the map its pairs, without repeated keys and with << merged. False when memory ran out.
bool yaml_fill_map(YamlNode *map, const YamlEntry *entries, int count, Arena *arena, Arena *scratch,
                   Log *log);

#endif
