#include "read/source.h"

#include "read/code_page.h"
#include "read/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_BYTES = SOURCE_MAX_MEBIBYTES << 20, BLOCK_BYTES = 16384 };

#define SAVE_AS_UTF8 "save the file as UTF-8 (in a spreadsheet, as \"CSV UTF-8\")"

// A source on its way from bytes to text. Each step returns false after an error.
typedef struct {
    Source source;
    Text text;
    Location named_at;
    Log *log;
} Decoder;

// A place in the text as it is now.
static Location locate(Decoder *decoder, size_t offset) {
    decoder->source.text = text_string(&decoder->text);
    decoder->source.length = decoder->text.length;
    return (Location){&decoder->source, (int)offset};
}

static bool check_size(Decoder *decoder, unsigned long long size) {
    if (size <= MAX_BYTES)
        return true;
    log_error(decoder->log, decoder->named_at, "'%s' is larger than the limit of %d MiB",
              decoder->source.name, SOURCE_MAX_MEBIBYTES);
    log_help(decoder->log, "leave out the rows and columns that the model does not use");
    return false;
}

static bool check_format(Decoder *decoder) {
    static const struct {
        const char *signature, *what, *remedy;
    } FORMATS[] = {
        {"PK\x03\x04", "a spreadsheet (xlsx, ods) or a zip archive",
         "a model is a YAML file, which can name a workbook as the file of a table or a lookup"},
        {"\xD0\xCF\x11\xE0", "an encrypted workbook, an old one (xls) or another Office file",
         "save it as xlsx without a password, or save the sheet as \"CSV UTF-8\""},
        {"\x1F\x8B", "compressed", "unpack it with gunzip, and name the result"},
        {"{\\rtf", "a rich text (RTF) document", "save it as plain text"},
        {"%PDF-", "a PDF document", "copy its contents to a plain text file"},
    };
    for (int i = 0; i < COUNT_OF(FORMATS); i++) {
        const char *signature = FORMATS[i].signature;
        if (strncmp(text_string(&decoder->text), signature, strlen(signature)) == 0) {
            log_error(decoder->log, decoder->named_at, "'%s' is %s, not plain text",
                      decoder->source.name, FORMATS[i].what);
            log_help(decoder->log, "%s", FORMATS[i].remedy);
            return false;
        }
    }
    return true;
}

// A stray control character or two is left for the parser, which can point at it.
static bool looks_binary(const Text *text) {
    size_t controls = 0;
    for (size_t i = 0; i < text->length; i++) {
        unsigned char byte = (unsigned char)text->bytes[i];
        controls += byte < ' ' && (byte < '\t' || byte > '\r');
    }
    return controls > 2 + text->length / 32;
}

static bool check_is_text(Decoder *decoder) {
    size_t first_zero = strlen(text_string(&decoder->text));
    if (looks_binary(&decoder->text))
        log_error(decoder->log, decoder->named_at, "'%s' is a binary file, not text",
                  decoder->source.name);
    else if (first_zero < decoder->text.length)
        log_error(decoder->log, locate(decoder, first_zero),
                  "a zero byte: the file is binary or damaged");
    else
        return true;
    log_help(decoder->log, "a model is a YAML file and a table a CSV file, both plain text");
    return false;
}

static bool convert_wide(Decoder *decoder, Encoding encoding) {
    bool is_whole = encoding_convert(&decoder->text, encoding);
    if (is_whole || decoder->text.failed)
        return !decoder->text.failed;
    encoding_tidy(&decoder->text);
    log_error(decoder->log, locate(decoder, decoder->text.length),
              "the file is UTF-%d up to here, and then damaged or cut short", 8 * encoding.unit);
    log_help(decoder->log, SAVE_AS_UTF8);
    return false;
}

static bool convert_windows_1252(Decoder *decoder) {
    bool is_whole = encoding_convert(&decoder->text, (Encoding){.unit = 1});
    const char *text = text_string(&decoder->text);
    const char *garbled = is_whole ? code_page_find_garbled(text) : NULL;
    if (garbled) {
        log_warning(decoder->log, locate(decoder, (size_t)(garbled - text)),
                    "the file is not UTF-8, and read as Windows-1252 this looks garbled");
        log_help(decoder->log, SAVE_AS_UTF8);
    }
    if (is_whole || decoder->text.failed)
        return !decoder->text.failed;
    log_error(decoder->log, locate(decoder, decoder->text.length),
              "unknown encoding: the character here is neither UTF-8 nor Windows-1252");
    log_help(decoder->log, SAVE_AS_UTF8);
    return false;
}

// What is not UTF-8 is Windows-1252, unless there is a sign of both.
static bool convert_narrow(Decoder *decoder, bool is_marked) {
    Utf8Scan scan = encoding_scan_utf8(&decoder->text);
    bool has_multibyte = scan.multibyte < decoder->text.length;
    if (scan.invalid == decoder->text.length)
        return true;
    if (!has_multibyte && !is_marked)
        return convert_windows_1252(decoder);
    log_error(decoder->log, locate(decoder, scan.invalid),
              "mixed encodings: this character is not UTF-8, but %s",
              has_multibyte ? "others are" : "the file is marked as UTF-8");
    if (has_multibyte)
        log_note(decoder->log, locate(decoder, scan.multibyte), "this one is UTF-8");
    log_help(decoder->log, "type the character again, and " SAVE_AS_UTF8);
    return false;
}

static bool decode_text(Decoder *decoder, bool is_marked) {
    if (decoder->text.failed || !convert_narrow(decoder, is_marked))
        return false;
    encoding_compose(&decoder->text);
    return !decoder->text.failed;
}

static bool decode_file(Decoder *decoder) {
    if (decoder->text.failed || !check_format(decoder))
        return false;
    Encoding encoding = encoding_detect(&decoder->text);
    if (encoding.unit > 1 && !convert_wide(decoder, encoding))
        return false;
    encoding_tidy(&decoder->text);
    return check_is_text(decoder) && decode_text(decoder, encoding.is_marked);
}

static const Source *finish(Decoder *decoder, bool is_good, Arena *arena) {
    Source source = decoder->source;
    source.length = decoder->text.length;
    if (!is_good)
        text_truncate(&decoder->text, 0);
    source.text = text_keep(&decoder->text, arena);
    source.name = arena_strdup(arena, source.name);
    return is_good && !arena->failed ? arena_copy(arena, &source, 1, sizeof source) : NULL;
}

static bool fail_to_read(Decoder *decoder, int error) {
    const char *reason = NULL, *remedy = NULL;
    char buffer[128];
    if (error == ENOENT || error == ENOTDIR) {
        reason = "there is no such file";
        remedy = decoder->named_at.source && !decoder->named_at.source->is_argument
                     ? "check the spelling; a path is relative to the file that states it"
                     : "check the spelling, and the folder that you are in";
    } else if (error == EISDIR) {
        reason = "it is a folder";
        remedy = "name a file inside it";
    } else if (error == EACCES) {
        reason = "permission is denied";
        remedy = "ask its owner for permission to read it";
    } else {
        reason = strerror_r(error, buffer, sizeof buffer) == 0 ? buffer : "an unknown error";
    }
    log_error(decoder->log, decoder->named_at, "cannot read '%s': %s", decoder->source.name,
              reason);
    if (remedy)
        log_help(decoder->log, "%s", remedy);
    return false;
}

// A pipe has no size, so the limit is also checked on the way.
static bool read_to_end(Decoder *decoder, int file) {
    char block[BLOCK_BYTES];
    while (!decoder->text.failed && check_size(decoder, decoder->text.length)) {
        ssize_t count = read(file, block, sizeof block);
        if (count == 0)
            return true;
        if (count > 0)
            text_append_bytes(&decoder->text, block, (size_t)count);
        else if (errno != EINTR)
            return fail_to_read(decoder, errno);
    }
    return false;
}

static bool read_open_file(Decoder *decoder, int file) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return fail_to_read(decoder, errno);
    if (S_ISDIR(status.st_mode))
        return fail_to_read(decoder, EISDIR);
    return check_size(decoder, (unsigned long long)status.st_size) && read_to_end(decoder, file);
}

static bool read_file(Decoder *decoder) {
    int file = open(decoder->source.name, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail_to_read(decoder, errno);
    bool is_read = read_open_file(decoder, file);
    (void)close(file);
    return is_read;
}

bool source_read_bytes(Word path, Text *bytes, Arena *arena, Log *log) {
    Decoder decoder = {.source.name = path.text, .named_at = path.at, .log = log};
    bool is_read = read_file(&decoder);
    arena->failed |= decoder.text.failed;
    if (!is_read)
        text_free(&decoder.text);
    *bytes = decoder.text;
    return is_read;
}

const Source *source_from_bytes(Word path, Text *bytes, Arena *arena, Log *log) {
    Decoder decoder = {{.name = path.text}, *bytes, path.at, log};
    *bytes = (Text){0};
    return finish(&decoder, decode_file(&decoder), arena);
}

const Source *source_read(const char *path, Location named_at, Arena *arena, Log *log) {
    Text bytes;
    return source_read_bytes((Word){path, named_at}, &bytes, arena, log)
               ? source_from_bytes((Word){path, named_at}, &bytes, arena, log)
               : NULL;
}

const Source *source_decode(const char *name, const void *bytes, size_t size, Arena *arena,
                            Log *log) {
    Decoder decoder = {.source.name = name, .log = log};
    if (!check_size(&decoder, size))
        return NULL;
    if (size > 0)
        text_append_bytes(&decoder.text, bytes, size);
    return finish(&decoder, decode_file(&decoder), arena);
}

const Source *source_from_argument(const char *flag, const char *text, Arena *arena, Log *log) {
    Decoder decoder = {.source = {.name = flag, .is_argument = true}, .log = log};
    text_append(&decoder.text, text);
    encoding_tidy(&decoder.text);
    return finish(&decoder, decode_text(&decoder, false), arena);
}
