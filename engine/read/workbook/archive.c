#include "read/workbook/archive.h"

#include "base/external/plugin.h"
#include "base/number.h"

#include <expat.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <zip.h>

enum { MAX_MEBIBYTES = 512 }; // of all the XML that is read
// Spreadsheets shrink about tenfold, and at best a few hundredfold. Small files may do better.
enum { MAX_RATIO = 500, SMALL_BYTES = 16 << 20 };
// expat keeps every open tag, and reads an unfinished one again with each block.
enum { MAX_DEPTH = 100, MAX_TAG_BYTES = 1 << 20, BLOCK_BYTES = 65536 };
enum { ROOM = 16 }; // in MiB, for libzip and the libraries that it needs

// libzip brings OpenSSL with it, which would slow the start of every command if it were linked.
// clang-format off
#define ZIP_CALLS(X) \
    X(source_buffer_create) X(source_free) X(open_from_source) X(discard) X(name_locate) \
    X(stat_index) X(fopen_index) X(fread) X(fclose)
// clang-format on
#define ZIP_POINTER(name) __typeof__(zip_##name) *name##_;

struct Archive {
    struct {
        ZIP_CALLS(ZIP_POINTER)
    } call;
    zip_t *zip;
    Word name;
    size_t size;
    zip_uint64_t expanded;
    Arena *arena;
    Log *log;
};

bool archive_refuse_damaged(const Archive *archive, const char *fault) {
    log_error(archive->log, archive->name.at, "the workbook '%s' is damaged: %s",
              archive->name.text, fault);
    log_help(archive->log, "fetch it again, or open it in a spreadsheet and save it anew");
    return false;
}

bool archive_refuse_encrypted(const Archive *archive) {
    log_error(archive->log, archive->name.at, "the workbook '%s' is encrypted", archive->name.text);
    log_help(archive->log, "save a copy without a password");
    return false;
}

// ---- The archive

static bool load_libzip(Archive *archive) {
#define ZIP_ROW(name) {"zip_" #name, &archive->call.name##_},
    const PluginFunction functions[] = {ZIP_CALLS(ZIP_ROW)};
    archive->arena->failed |= !plugin_has_room(ROOM);
    if (archive->arena->failed)
        return false;
    if (plugin_load("libzip.so.5", functions, COUNT_OF(functions)) ||
        plugin_load("libzip.so.4", functions, COUNT_OF(functions)))
        return true;
    log_error(archive->log, archive->name.at, "workbooks need libzip, which is not installed");
    log_help(archive->log, "install it (libzip4 or libzip5 on Debian), or save the sheet as CSV");
    return false;
}

Archive *archive_open(Word name, const void *bytes, size_t size, Arena *arena, Log *log) {
    Archive *archive =
        arena_copy(arena, &(Archive){.name = name, .size = size, .arena = arena, .log = log}, 1,
                   sizeof *archive);
    if (!archive || !load_libzip(archive))
        return NULL;
    zip_source_t *source = archive->call.source_buffer_create_(bytes, size, 0, NULL);
    archive->zip = source ? archive->call.open_from_source_(source, ZIP_RDONLY, NULL) : NULL;
    if (archive->zip)
        return archive;
    archive->call.source_free_(source);
    archive_refuse_damaged(archive, "it is cut short, or is no zip archive");
    return NULL;
}

void archive_close(Archive *archive) {
    if (archive)
        archive->call.discard_(archive->zip);
}

static zip_int64_t locate(const Archive *archive, const char *path) {
    zip_int64_t index = archive->call.name_locate_(archive->zip, path, 0);
    return index >= 0 ? index : archive->call.name_locate_(archive->zip, path, ZIP_FL_NOCASE);
}

bool archive_has(const Archive *archive, const char *path) {
    return locate(archive, path) >= 0;
}

// By the size that the archive states, to which the reading is then held.
static bool check_expansion(Archive *archive, zip_uint64_t size) {
    const zip_uint64_t most = (zip_uint64_t)MAX_MEBIBYTES << 20;
    archive->expanded += size <= most ? size : most + 1;
    if (archive->expanded > most)
        log_error(archive->log, archive->name.at,
                  "the workbook '%s' expands to more than the limit of %d MiB", archive->name.text,
                  MAX_MEBIBYTES);
    else if (archive->expanded > SMALL_BYTES && archive->expanded / MAX_RATIO > archive->size)
        log_error(archive->log, archive->name.at,
                  "the workbook '%s' expands to more than the limit of %d times its size",
                  archive->name.text, MAX_RATIO);
    else
        return true;
    log_help(archive->log, "save the sheet as CSV, or copy its cells to a workbook of their own");
    return false;
}

// ---- Its XML

typedef struct {
    Archive *archive;
    XML_Parser parser;
    XmlHandlers handlers;
    void *context;
    int depth;
    size_t unparsed; // bytes since the last block in which something ended
    bool has_failed;
} XmlStream;

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void go_on_if(XmlStream *stream, bool is_sound) {
    stream->unparsed = 0;
    stream->has_failed = !is_sound;
    if (!is_sound)
        (void)XML_StopParser(stream->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
    XmlStream *stream = context;
    XmlStart tag = {local_name(name), ++stream->depth, attributes};
    if (!stream->has_failed)
        go_on_if(stream, tag.depth <= MAX_DEPTH
                             ? stream->handlers.start(stream->context, &tag)
                             : archive_refuse_damaged(stream->archive, "its XML nests too deep"));
}

static void on_end(void *context, const char *name) {
    XmlStream *stream = context;
    int depth = stream->depth--;
    if (!stream->has_failed)
        go_on_if(stream, !stream->handlers.end ||
                             stream->handlers.end(stream->context, local_name(name), depth));
}

static void on_text(void *context, const char *text, int length) {
    XmlStream *stream = context;
    stream->unparsed = 0;
    if (!stream->has_failed && stream->handlers.text)
        stream->handlers.text(stream->context, text, (size_t)length);
}

// An entity may grow without bound. No spreadsheet writes one.
static void on_doctype(void *context, const char *name, const char *system_id,
                       const char *public_id, int has_internal_subset) {
    (void)name, (void)system_id, (void)public_id;
    XmlStream *stream = context;
    go_on_if(stream, !has_internal_subset ||
                         archive_refuse_damaged(stream->archive, "its XML defines entities"));
}

static bool parse_blocks(XmlStream *stream, zip_file_t *file, zip_uint64_t left) {
    Archive *archive = stream->archive;
    for (zip_int64_t count = 1; count > 0; left -= (zip_uint64_t)count) {
        void *block = XML_GetBuffer(stream->parser, BLOCK_BYTES);
        archive->arena->failed |= !block;
        if (!block)
            return false;
        count = archive->call.fread_(file, block, BLOCK_BYTES);
        if (count < 0 || (zip_uint64_t)count > left)
            return archive_refuse_damaged(archive, "a part of it cannot be unpacked");
        if ((stream->unparsed += (size_t)count) > MAX_TAG_BYTES)
            return archive_refuse_damaged(archive, "a tag of its XML never ends");
        if (XML_ParseBuffer(stream->parser, (int)count, count == 0) == XML_STATUS_OK)
            continue;
        archive->arena->failed |= XML_GetErrorCode(stream->parser) == XML_ERROR_NO_MEMORY;
        return !stream->has_failed && !archive->arena->failed &&
               archive_refuse_damaged(archive, "its XML is not well formed");
    }
    return true;
}

static bool parse_file(XmlStream *stream, zip_file_t *file, zip_uint64_t size) {
    stream->parser = XML_ParserCreate(NULL);
    stream->archive->arena->failed |= !stream->parser;
    if (!stream->parser)
        return false;
    XML_SetUserData(stream->parser, stream);
    XML_SetElementHandler(stream->parser, on_start, on_end);
    XML_SetCharacterDataHandler(stream->parser, on_text);
    XML_SetStartDoctypeDeclHandler(stream->parser, on_doctype);
    bool is_read = parse_blocks(stream, file, size);
    XML_ParserFree(stream->parser);
    return is_read;
}

bool archive_parse(Archive *archive, const char *path, XmlHandlers handlers, void *context) {
    zip_int64_t index = locate(archive, path);
    zip_stat_t facts;
    if (index < 0 || archive->call.stat_index_(archive->zip, (zip_uint64_t)index, 0, &facts) != 0)
        return archive_refuse_damaged(archive, "a part of it is missing");
    if (facts.encryption_method != ZIP_EM_NONE)
        return archive_refuse_encrypted(archive);
    if (!check_expansion(archive, facts.size))
        return false;
    zip_file_t *file = archive->call.fopen_index_(archive->zip, (zip_uint64_t)index, 0);
    if (!file)
        return archive_refuse_damaged(archive, "a part of it cannot be unpacked");
    XmlStream stream = {archive, .handlers = handlers, .context = context};
    bool is_read = parse_file(&stream, file, facts.size);
    (void)archive->call.fclose_(file);
    return is_read;
}

bool xml_start_is(const XmlStart *tag, const char *name) {
    return strcmp(tag->name, name) == 0;
}

const char *xml_start_attribute(const XmlStart *tag, const char *name) {
    for (const char **pair = tag->attributes; *pair; pair += 2)
        if (strcmp(local_name(pair[0]), name) == 0)
            return pair[1];
    return "";
}

int xml_start_count(const XmlStart *tag, const char *name, int fallback) {
    const char *text = xml_start_attribute(tag, name);
    double count;
    if (!*text)
        return fallback;
    bool is_count = number_parse(text, &count) && count >= 0 && count <= INT_MAX;
    return is_count && count == floor(count) ? (int)count : -1;
}
