#include "read/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum {
    ZERO_WIDTH_SPACE = 0x200B,
    SUBSCRIPT_ZERO = 0x2080,
    SUBSCRIPT_NINE = 0x2089,
    MINUS_SIGN = 0x2212,
    BYTE_ORDER_MARK = 0xFEFF,
};

int unicode_decode(const char *text, size_t *length) {
    int32_t c = (unsigned char)*text;
    utf8proc_ssize_t size = c < 0x80 ? 1 : utf8proc_iterate((const uint8_t *)text, -1, &c);
    *length = size > 0 ? (size_t)size : 1;
    return size > 0 ? c : -1;
}

int unicode_cut_length(const char *text, int length) {
    while (length > 0 && unicode_is_continuation(text[length]))
        length--;
    return length;
}

static bool starts_name(int c) {
    if (c < 0x80)
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    utf8proc_category_t category = utf8proc_category(c);
    return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_LO) ||
           category == UTF8PROC_CATEGORY_NL;
}

// Many scripts write vowels as marks. Superscripts are left out: x² must not pass for a name.
bool unicode_continues_name(int c) {
    if (c < 0x80)
        return starts_name(c) || (c >= '0' && c <= '9');
    utf8proc_category_t category = utf8proc_category(c);
    return starts_name(c) || category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
           category == UTF8PROC_CATEGORY_ND || (c >= SUBSCRIPT_ZERO && c <= SUBSCRIPT_NINE);
}

size_t unicode_name_length(const char *text) {
    size_t length, step;
    if (!starts_name(unicode_decode(text, &length)))
        return 0;
    while (unicode_continues_name(unicode_decode(text + length, &step)))
        length += step;
    return length;
}

static bool is_space(int c) {
    if (c < 0x80)
        return c == ' ' || (c >= '\t' && c <= '\r');
    return c == ZERO_WIDTH_SPACE || c == BYTE_ORDER_MARK ||
           utf8proc_category(c) == UTF8PROC_CATEGORY_ZS;
}

size_t unicode_space_length(const char *text) {
    if (*text >= '!' && *text <= '~')
        return 0;
    size_t length;
    return is_space(unicode_decode(text, &length)) ? length : 0;
}

const char *unicode_skip_spaces(const char *text) {
    size_t length;
    while (is_space(unicode_decode(text, &length)))
        text += length;
    return text;
}

const char *unicode_trim_end(const char *start, const char *end) {
    while (end > start) {
        const char *last = end - 1;
        while (last > start && unicode_is_continuation(*last))
            last--;
        if (!unicode_space_length(last))
            break;
        end = last;
    }
    return end;
}

size_t unicode_minus_length(const char *text) {
    size_t length;
    int c = unicode_decode(text, &length);
    return c == '-' || c == MINUS_SIGN ? length : 0;
}

static void join_words(char *text) {
    char *out = text;
    const char *in = unicode_skip_spaces(text);
    while (*in) {
        const char *word = unicode_skip_spaces(in);
        if (word == in)
            *out++ = *word++;
        else if (*word)
            *out++ = '_';
        in = word;
    }
    *out = '\0';
}

static char *fold(const char *text, utf8proc_option_t options, Arena *arena) {
    uint8_t *folded = NULL;
    options |= UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD;
    utf8proc_ssize_t length = utf8proc_map((const uint8_t *)text, 0, &folded, options);
    if (length == UTF8PROC_ERROR_NOMEM) {
        arena->failed = true;
        return NULL;
    }
    char *copy = arena_strdup(arena, length < 0 ? text : (const char *)folded);
    free(folded);
    return copy;
}

char *unicode_column_key(const char *text, Arena *arena) {
    char *key = fold(text, 0, arena);
    if (key)
        join_words(key);
    return key;
}

const char *unicode_bare_word(const char *text, Arena *arena) {
    char *word = fold(text, UTF8PROC_COMPAT | UTF8PROC_STRIPMARK, arena), *out = word;
    if (!word)
        return "";
    size_t length;
    for (const char *in = word; *in; in += length) {
        int c = unicode_decode(in, &length);
        utf8proc_category_t category = utf8proc_category(c);
        if (is_space(c) || (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_PO))
            continue;
        memmove(out, in, length);
        out += length;
    }
    *out = '\0';
    return word;
}

int unicode_width(const char *text) {
    int width = 0;
    for (size_t length; *text; text += length) {
        int c = unicode_decode(text, &length);
        width += c < 0 ? 1 : utf8proc_charwidth(c);
    }
    return width;
}
