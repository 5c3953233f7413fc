// Checks that a YAML node has the shape that its key wants. Each logs an error if it has not.
#ifndef MODEL_NODE_H
#define MODEL_NODE_H

#include "read/expr/expr.h"
#include "read/yaml/yaml.h"

// "a list", "a map" and so on.
const char *node_kind_name(const YamlNode *node);
// True for `key:` with nothing after it, as opposed to `key: null`.
bool node_is_blank(const YamlNode *node);
// The pair with that key, or NULL, as for a node that is no map.
const YamlPair *node_pair(const YamlNode *map, const char *key);

// A single value. Its text is NULL after an error.
Word node_word(const YamlNode *node, const char *key, Log *log);
// Text for people, without the white space that ends it. NULL if it is empty.
const char *node_text(const YamlNode *node, const char *key, Arena *arena, Log *log);
// These give an EXPR_INVALID after an error. `what` is what the path must name.
const Expr *node_expr(const YamlNode *node, const char *key, Arena *arena, Log *log);
const Expr *node_path(Word word, const char *key, const char *what, Arena *arena, Log *log);
// Stands for an expression that an error has left unknown.
const Expr *node_invalid_expr(Location at, Arena *arena);

// False if the key is not one of `keys`. `owner` is "a stock", say.
bool node_check_key(Word key, const char *const *keys, const char *owner, Log *log);
// False if a component may not declare that name.
bool node_check_name(Word name, Log *log);

#endif
