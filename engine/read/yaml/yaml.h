// A YAML file as a tree of text. No scalar is given a type, but for null.
#ifndef READ_YAML_YAML_H
#define READ_YAML_YAML_H

#include "base/arena.h"
#include "base/log.h"

typedef enum { YAML_NULL, YAML_SCALAR, YAML_LIST, YAML_MAP } YamlKind;

typedef struct YamlNode YamlNode;

typedef struct {
    Word key;
    const YamlNode *value;
} YamlPair;

// Aliases share nodes, `<<` is already merged, and no key of a map comes twice.
struct YamlNode {
    YamlKind kind;
    Location at;      // of a scalar: the first character of its text, inside any quotes
    const char *text; // of a scalar, and of a null as it was written: "", "~", "null"
    bool is_plain;    // a scalar without quotes
    bool is_flow;     // a list in [] or a map in {}
    int count;
    const YamlNode *const *items;
    const YamlPair *pairs;
};

// NULL if the file cannot be parsed. Lesser errors are logged and a tree is still returned, so
// that the rest of the file is checked too. An empty file is a null.
const YamlNode *yaml_read(const Source *source, Arena *arena, Log *log);

// The value under the key, or NULL. Costs the length of the map.
const YamlNode *yaml_get(const YamlNode *map, const char *key);

#endif
