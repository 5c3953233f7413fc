// The XML files in a zip archive, read as streams so that only what is kept takes memory.
#ifndef READ_WORKBOOK_ARCHIVE_H
#define READ_WORKBOOK_ARCHIVE_H

#include "base/arena.h"
#include "base/log.h"

typedef struct Archive Archive;

// An opening tag. Names are without their prefixes.
typedef struct {
    const char *name;
    int depth; // 1 for the root
    const char **attributes;
} XmlStart;

// Each gives false after an error, which ends the reading. The last two may be NULL.
typedef struct {
    bool (*start)(void *context, const XmlStart *tag);
    bool (*end)(void *context, const char *name, int depth);
    void (*text)(void *context, const char *text, size_t length);
} XmlHandlers;

// NULL after an error. Errors are given at `name`.
Archive *archive_open(Word name, const void *bytes, size_t size, Arena *arena, Log *log);
// Accepts NULL.
void archive_close(Archive *archive);
bool archive_has(const Archive *archive, const char *path);
// False after an error, as when there is no such file.
bool archive_parse(Archive *archive, const char *path, XmlHandlers handlers, void *context);

// These log their error and give false.
bool archive_refuse_damaged(const Archive *archive, const char *fault);
bool archive_refuse_encrypted(const Archive *archive);

bool xml_start_is(const XmlStart *tag, const char *name);
// "" if the tag has no such attribute.
const char *xml_start_attribute(const XmlStart *tag, const char *name);
// A whole number from 0 to INT_MAX; `fallback` if there is no such attribute, and otherwise -1.
int xml_start_count(const XmlStart *tag, const char *name, int fallback);

#endif
