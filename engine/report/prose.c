#include "report/prose.h"

#include "read/unicode.h"

#include <string.h>

static const char SPACES[] = " \t\n", REPLACEMENT[] = "\xEF\xBF\xBD", ELLIPSIS[] = "...";

bool prose_is_unsafe(int c) {
    bool is_noncharacter = (c & 0xFFFE) == 0xFFFE || (c >= 0xFDD0 && c <= 0xFDEF);
    return is_noncharacter || c < ' ' || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069);
}

static void append_span(Text *text, const char *start, const char *end) {
    const char *unwritten = start;
    for (size_t length; start < end; start += length) {
        if (!prose_is_unsafe(unicode_decode(start, &length)))
            continue;
        text_append_bytes(text, unwritten, (size_t)(start - unwritten));
        text_append(text, strchr(SPACES, *start) ? " " : REPLACEMENT);
        unwritten = start + length;
    }
    text_append_bytes(text, unwritten, (size_t)(end - unwritten));
}

// Steps over one character, and gives the columns that it takes as it is shown.
static int step(const char **at) {
    size_t length;
    const char *start = *at;
    int c = unicode_decode(start, &length);
    *at += length;
    if (c < 0x80 || prose_is_unsafe(c))
        return 1;
    char character[sizeof "\xF4\x8F\xBF\xBF"] = {0};
    memcpy(character, start, length);
    return unicode_width(character);
}

static int span_width(const char *start, const char *end) {
    int width = 0;
    while (start < end)
        width += step(&start);
    return width;
}

void prose_append(Text *text, const char *string) {
    append_span(text, string, string + strlen(string));
}

int prose_width(const char *string) {
    return span_width(string, string + strlen(string));
}

void prose_pad(Text *text, int spaces) {
    static const char BLANK[] = "                                ";
    for (int most = COUNT_OF(BLANK) - 1; spaces > 0; spaces -= most)
        text_append_bytes(text, BLANK, (size_t)(spaces < most ? spaces : most));
}

static const char *skip_spaces(const char *string) {
    return string + strspn(string, SPACES);
}

static const char *word_end(const char *word) {
    return word + strcspn(word, SPACES);
}

static int count_line_ends(const char *start, const char *end) {
    int count = 0;
    for (; start < end; start++)
        count += *start == '\n';
    return count;
}

void prose_wrap(Out *out, const char *string, int indent) {
    int column = indent;
    const char *gap = skip_spaces(string);
    for (const char *word = gap; *word; word = skip_spaces(gap)) {
        int line_ends = count_line_ends(gap, word), width = span_width(word, word_end(word));
        if (line_ends || (word > gap && column + 1 + width > PROSE_WIDTH)) {
            out_put(out, line_ends > 1 ? "\n\n" : "\n");
            prose_pad(&out->text, indent);
            column = indent;
        } else if (word > gap) {
            out_put(out, " ");
            column++;
        }
        gap = word_end(word);
        append_span(&out->text, word, gap);
        column += width;
    }
}

// A stop ends nothing after an initial, or before a small letter or a bracket: "J. Smith",
// "e.g. foxes", "et al. (2006)". A blank line always does.
static bool ends_sentence(const char *word) {
    const char *gap = word_end(word), *next = skip_spaces(gap);
    if (!*next || count_line_ends(gap, next) > 1)
        return true;
    bool is_initial = gap - word == 2 && *word >= 'A' && *word <= 'Z';
    bool goes_on = (*next >= 'a' && *next <= 'z') || *next == '(';
    return strchr(".!?", gap[-1]) && !is_initial && !goes_on;
}

// Cuts the text after `start` at a space if it has one, and otherwise between characters.
static void shorten(Text *text, size_t start, int width) {
    const char *first = text_string(text) + start, *cut = first, *space = NULL;
    int room = width - (int)strlen(ELLIPSIS);
    for (const char *next = first; *next && (room -= step(&next)) >= 0; cut = next)
        space = *next == ' ' ? next : space;
    text_truncate(text, start + (size_t)((space ? space : cut) - first));
    text_append(text, ELLIPSIS);
}

void prose_append_sentence(Text *text, const char *string, int width) {
    size_t start = text->length;
    for (const char *word = skip_spaces(string); *word; word = skip_spaces(word_end(word))) {
        append_span(text, word, word_end(word));
        if (ends_sentence(word))
            break;
        text_append_char(text, ' ');
    }
    if (prose_width(text_string(text) + start) > width)
        shorten(text, start, width);
}

const char *prose_plural(long count) {
    return count == 1 ? "" : "s";
}
