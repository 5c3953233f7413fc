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

// What the reader must know of a format that is written in XML.
typedef struct {
    const char *file_kind,
        *remedy;         // for a file that is no XML: "an XMILE file", and how to get one
    const char *skipped; // the tag whose contents are left out
    const char *prose;   // the tag whose markup is left out, and whose words are kept
} XmlFormat;

// The root, or NULL after an error. Entities are refused.
const Tag *xml_parse(const Source *source, XmlFormat format, Arena *arena, Log *log);

// These take NULL for a tag that is not there, and give NULL for what is not there.
const Tag *xml_child(const Tag *tag, const char *name);
// The next tag of the same name and parent.
const Tag *xml_sibling(const Tag *tag);
const char *xml_attribute(const Tag *tag, const char *name);
// "" if there is no such child.
const char *xml_child_text(const Tag *tag, const char *name);
bool xml_tag_is(const Tag *tag, const char *name);

#endif
