#include "exchange/common/xml.h"

#include "base/text.h"

#include <expat.h>
#include <string.h>

enum { MAX_DEPTH = 200 };

typedef struct {
    XML_Parser parser;
    const Source *source;
    size_t start; // of what the parser is given
    XmlFormat format;
    Arena *arena;
    Log *log;
    Tag *root, *open;
    const char *root_prefix;
    int depth;
    int ignored; // open tags that are not kept
    Text text;
    bool has_stopped;
} Reader;

static Location here(const Reader *reader) {
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
    int64_t index = XML_GetCurrentByteIndex64(reader->parser);
#else
    XML_Index index = XML_GetCurrentByteIndex(reader->parser);
#endif
    return (Location){reader->source, (int)reader->start + (index > 0 ? (int)index : 0)};
}

static void stop(Reader *reader) {
    reader->has_stopped = true;
    (void)XML_StopParser(reader->parser, XML_FALSE);
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static const char **copy_attributes(const char **given, Arena *arena) {
    int count = 0;
    while (given[count])
        count++;
    const char **copy = NEW_ARRAY(arena, const char *, count + 1);
    for (int i = 0; copy && i < count; i++)
        copy[i] = arena_strdup(arena, i % 2 ? given[i] : local_name(given[i]));
    return copy;
}

static void adopt(Reader *reader, Tag *tag) {
    Tag *parent = tag->parent = reader->open;
    reader->open = tag;
    if (!parent) {
        reader->root = tag;
        return;
    }
    *(parent->last ? &parent->last->next : &parent->first) = tag;
    parent->last = tag;
}

static void open_tag(Reader *reader, const char *name, const char **attributes) {
    Arena *arena = reader->arena;
    size_t prefix = (size_t)(local_name(name) - name);
    if (!reader->root)
        reader->root_prefix = arena_strndup(arena, name, prefix);
    Tag *tag = NEW(arena, Tag);
    if (tag)
        *tag = (Tag){.name = arena_strdup(arena, name + prefix),
                     .at = here(reader),
                     .text = {"", here(reader)},
                     .attributes = copy_attributes(attributes, arena)};
    if (!tag || arena->failed) {
        stop(reader);
        return;
    }
    tag->is_foreign = prefix > 0 && strncmp(name, reader->root_prefix, prefix) != 0;
    adopt(reader, tag);
    text_truncate(&reader->text, 0);
}

static void on_start(void *context, const char *name, const char **attributes) {
    Reader *reader = context;
    if (reader->has_stopped)
        return;
    if (++reader->depth > MAX_DEPTH) {
        log_error(reader->log, here(reader), "tags nest more than %d deep", MAX_DEPTH);
        stop(reader);
    } else if (xml_tag_is(reader->open, reader->format.skipped) ||
               xml_tag_is(reader->open, reader->format.prose)) {
        reader->ignored++;
    } else {
        open_tag(reader, name, attributes);
    }
}

static void on_end(void *context, const char *name) {
    (void)name;
    Reader *reader = context;
    if (reader->has_stopped)
        return;
    reader->depth--;
    if (reader->ignored > 0) {
        reader->ignored--;
        return;
    }
    Tag *tag = reader->open;
    if (!tag->first && reader->text.length > 0)
        tag->text.text = arena_strdup(reader->arena, text_string(&reader->text));
    reader->open = tag->parent;
}

static void on_text(void *context, const char *text, int length) {
    Reader *reader = context;
    if (!reader->open || reader->open->first || xml_tag_is(reader->open, reader->format.skipped))
        return;
    if (reader->text.length == 0)
        reader->open->text.at = here(reader);
    text_append_bytes(&reader->text, text, (size_t)length);
}

// An entity may name another file, or grow without bound. No tool writes one.
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_internal_subset) {
    (void)name, (void)public_id;
    Reader *reader = context;
    if (!system_id && !has_internal_subset)
        return;
    log_error(reader->log, here(reader), "a DOCTYPE with entities or another file is not read");
    log_help(reader->log, "remove the DOCTYPE, and write out the text of any entity");
    stop(reader);
}

static void report_malformed(const Reader *reader, enum XML_Error error) {
    bool is_cut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    if (!reader->root) {
        log_error(reader->log, here(reader), "this is not %s: it is not XML",
                  reader->format.file_kind);
        log_help(reader->log, "%s", reader->format.remedy);
        return;
    }
    log_error(reader->log, here(reader), "the XML is damaged: %s",
              is_cut ? "it ends too soon" : XML_ErrorString(error));
    if (reader->open && (is_cut || error == XML_ERROR_TAG_MISMATCH))
        log_note(reader->log, reader->open->at, "this <%s> is not closed", reader->open->name);
    log_help(reader->log, "%s",
             error == XML_ERROR_INVALID_TOKEN ? "in text, write < as &lt; and & as &amp;"
                                              : "save the file again from the tool that made it");
}

static bool parse(Reader *reader) {
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    if (XML_Parse(reader->parser, reader->source->text + reader->start,
                  (int)(reader->source->length - reader->start), XML_TRUE) == XML_STATUS_OK)
        return true;
    enum XML_Error error = XML_GetErrorCode(reader->parser);
    if (error == XML_ERROR_NO_MEMORY)
        reader->arena->failed = true;
    else if (!reader->has_stopped)
        report_malformed(reader, error);
    return false;
}

const Tag *xml_parse(const Source *source, XmlFormat format, Arena *arena, Log *log) {
    // The source is UTF-8 by now, whatever its declaration says.
    Reader reader = {XML_ParserCreate("UTF-8"),
                     source,
                     strspn(source->text, " \t\n"),
                     format,
                     .arena = arena,
                     .log = log};
    bool is_read = reader.parser && parse(&reader);
    arena->failed |= !reader.parser || reader.text.failed;
    XML_ParserFree(reader.parser);
    text_free(&reader.text);
    return is_read && !arena->failed ? reader.root : NULL;
}

bool xml_tag_is(const Tag *tag, const char *name) {
    return tag && strcmp(tag->name, name) == 0;
}

static const Tag *find_from(const Tag *tag, const char *name) {
    while (tag && !xml_tag_is(tag, name))
        tag = tag->next;
    return tag;
}

const Tag *xml_child(const Tag *tag, const char *name) {
    return tag ? find_from(tag->first, name) : NULL;
}

const Tag *xml_sibling(const Tag *tag) {
    return tag ? find_from(tag->next, tag->name) : NULL;
}

const char *xml_attribute(const Tag *tag, const char *name) {
    for (int i = 0; tag && tag->attributes[i]; i += 2)
        if (strcmp(tag->attributes[i], name) == 0)
            return tag->attributes[i + 1];
    return NULL;
}

const char *xml_child_text(const Tag *tag, const char *name) {
    const Tag *child = xml_child(tag, name);
    return child ? child->text.text : "";
}
