// What counts as a letter, a space or the same word, in any script. All text is valid UTF-8.
#ifndef READ_UNICODE_H
#define READ_UNICODE_H

#include "base/arena.h"

static inline bool unicode_is_digit(char c) {
    return c >= '0' && c <= '9';
}

// True for every byte of a character but its first.
static inline bool unicode_is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

// The length, shortened so that it cuts no character of the text in two.
int unicode_cut_length(const char *text, int length);
// The code point that `text` starts with, and its length in bytes. An invalid byte gives -1 and 1.
int unicode_decode(const char *text, size_t *length);
// True for a letter, a digit, _ and whatever else a name may hold after its start.
bool unicode_continues_name(int c);
// The length in bytes of the name that `text` starts with, or 0.
size_t unicode_name_length(const char *text);
// The length in bytes of the space that `text` starts with, or 0. Tabs, line ends, no-break and
// zero-width spaces count.
size_t unicode_space_length(const char *text);
const char *unicode_skip_spaces(const char *text);
// Where the text from `start` to `end` ends without its trailing spaces.
const char *unicode_trim_end(const char *start, const char *end);
// The length in bytes of the - or the typographic minus sign that `text` starts with, or 0.
size_t unicode_minus_length(const char *text);
// A column name as it is matched: case folded, with each run of spaces as one _.
char *unicode_column_key(const char *text, Arena *arena);
// The text without its capitals, accents, spaces, punctuation and odd forms of letters.
const char *unicode_bare_word(const char *text, Arena *arena);
// The columns that the text takes on a terminal.
int unicode_width(const char *text);

#endif
