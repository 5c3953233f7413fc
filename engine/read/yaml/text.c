#include "read/yaml/text.h"

#include "read/unicode.h"

#include <string.h>

Location yaml_locate(YamlCursor *cursor, size_t index) {
    const char *text = cursor->source->text;
    while (cursor->index < index && cursor->offset < cursor->source->length)
        cursor->index += !unicode_is_continuation(text[++cursor->offset]);
    while (cursor->index > index)
        cursor->index -= !unicode_is_continuation(text[--cursor->offset]);
    return (Location){cursor->source, (int)cursor->offset};
}

typedef struct {
    Text *copy;
    const char *copied;    // the source up to here is in the copy
    const char *first_odd; // the first no-break space that was replaced
    int odd_lines;
} Copier;

// Replaces the run of spaces at `text`, and returns its end.
static const char *replace_spaces(Copier *copier, const char *text, bool tabs_too,
                                  const char **odd) {
    for (size_t length; *text != '\n' && (length = unicode_space_length(text)); text += length) {
        if (length == 1 && !(tabs_too && *text == '\t'))
            continue;
        text_append_bytes(copier->copy, copier->copied, (size_t)(text - copier->copied));
        text_append_char(copier->copy, ' ');
        copier->copied = text + length;
        if (length > 1 && !*odd)
            *odd = text;
    }
    return text;
}

static bool has_no_content(const char *line) {
    while (*line != '\n' && unicode_space_length(line))
        line += unicode_space_length(line);
    return *line == '\n' || *line == '\0' || *line == '#';
}

// Spaces matter in the indentation and after a colon, but not in quotes, a comment or a doc.
static void copy_line(Copier *copier, const char *line) {
    const char *odd = NULL;
    bool is_empty = has_no_content(line);
    const char *rest = replace_spaces(copier, line, is_empty, &odd);
    while (*rest == '-' && rest[1] != '\n' && unicode_space_length(rest + 1))
        rest = replace_spaces(copier, rest + 1, false, &odd);
    bool is_doc = strncmp(rest, "doc:", strlen("doc:")) == 0;
    while (*(rest += strcspn(rest, ":\"'#\n")) == ':') {
        rest = replace_spaces(copier, rest + 1, false, &odd);
        if (is_doc)
            break;
    }
    if (odd && !is_empty && copier->odd_lines++ == 0)
        copier->first_odd = odd;
}

// True for a line that ends in ": |" or ": >", perhaps with + or - after it.
static bool opens_block_text(const char *line, const char *end) {
    end = unicode_trim_end(line, end);
    end -= end > line && (end[-1] == '-' || end[-1] == '+');
    return end - line >= 3 && (end[-1] == '|' || end[-1] == '>') && end[-2] == ' ' &&
           end[-3] == ':';
}

static void report_odd_spaces(const Copier *copier, const Source *source, Log *log) {
    size_t length;
    log_error(log, (Location){source, (int)(copier->first_odd - source->text)},
              "a no-break or other special space (U+%04X), which YAML does not take for a space",
              (unsigned)unicode_decode(copier->first_odd, &length));
    log_help(log, "replace it with an ordinary space; text pasted from a web page often has these");
    if (copier->odd_lines > 1)
        log_note(log, (Location){0}, "%d lines of this file have them", copier->odd_lines);
}

void yaml_copy_with_plain_spaces(const Source *source, Text *copy, Log *log) {
    Copier copier = {.copy = copy, .copied = source->text};
    bool in_block_text = false;
    size_t block_indent = 0;
    for (const char *line = source->text, *end; *line; line = end + (*end == '\n')) {
        end = line + strcspn(line, "\n");
        size_t indent = strspn(line, " ");
        if (in_block_text && (indent > block_indent || line + indent == end))
            continue;
        copy_line(&copier, line);
        in_block_text = opens_block_text(line, end);
        block_indent = indent;
    }
    text_append(copy, copier.copied);
    if (copier.first_odd)
        report_odd_spaces(&copier, source, log);
}

size_t yaml_glued_key_length(const char *text) {
    size_t length = unicode_name_length(text);
    while (length > 0 && text[length] == '.' && unicode_name_length(text + length + 1))
        length += 1 + unicode_name_length(text + length + 1);
    if (length == 0 || text[length] != ':')
        return 0;
    bool is_address = length == 1 ? text[2] == '\\' || text[2] == '/' // C:\data
                                  : strncmp(text + length, "://", strlen("://")) == 0;
    return is_address || strchr(" \t\n", text[length + 1]) ? 0 : length + 1;
}

void yaml_report_glued_key(Word key, Log *log) {
    int length = (int)yaml_glued_key_length(key.text);
    log_error(log, (Location){key.at.source, key.at.offset + length - 1},
              "a space is missing after the colon of '%.*s'", length - 1, key.text);
    log_help(log, "write '%.*s VALUE'; without the space YAML reads it all as one word", length,
             key.text);
}
