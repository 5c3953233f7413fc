// An XML document as a tree of tags. Namespaces are not checked, since tools leave them undeclared.
#ifndef EXCHANGE_COMMON_XML_H
#define EXCHANGE_COMMON_XML_H

#include "base/arena.h"
#include "base/log.h"

typedef struct Tag Tag;

struct Tag {
    const char *name; // without its prefix
    bool is_foreign;  // it has a vendor's prefix
    Location at;
    Word text;               // "" if it has children
    const char **attributes; // names without prefixes and values in turn, then NULL
    Tag *parent, *first, *last, *next;
};

// The root, or NULL after an error. Entities are refused, and diagrams are left out.
const Tag *xml_parse(const Source *source, Arena *arena, Log *log);

// These take NULL for a tag that is not there, and give NULL for what is not there.
const Tag *xml_child(const Tag *tag, const char *name);
// The next tag of the same name and parent.
const Tag *xml_sibling(const Tag *tag);
const char *xml_attribute(const Tag *tag, const char *name);
// "" if there is no such child.
const char *xml_child_text(const Tag *tag, const char *name);
bool xml_tag_is(const Tag *tag, const char *name);

#endif
