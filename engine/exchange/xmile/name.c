#include "exchange/xmile/name.h"

#include "base/number.h"
#include "model/choice.h"
#include "read/unicode.h"
#include "report/prose.h"

#include <string.h>

enum { MOST_UNDERSCORES = 3, LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029 };

// Words of our expressions and of YAML, and the keys that a part keeps for itself.
static const char *const RESERVED[] = {"time", "pi",   "and", "or",  "not", "if",
                                       "for",  "null", "in",  "use", "doc", NULL};

const char *xmile_format(Arena *arena, const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text_keep(&text, arena);
}

const char *xmile_decimal_text(Arena *arena, double value) {
    return xmile_format(arena, "%s", number_text_digits(value, NUMBER_EXACT_DIGITS).text);
}

// Words joined by single separators.
typedef struct {
    Text text;
    char separator;
    bool is_between;
} Words;

static void add_letter(Words *words, const char *letter, size_t length) {
    if (words->is_between && words->text.length > 0)
        text_append_char(&words->text, words->separator);
    words->is_between = false;
    text_append_bytes(&words->text, letter, length);
}

static bool is_blank(const char *text, size_t *length) {
    int c = unicode_decode(text, length);
    return unicode_space_length(text) || prose_is_unsafe(c) || c == LINE_SEPARATOR ||
           c == PARAGRAPH_SEPARATOR;
}

const char *xmile_prose(Arena *arena, const char *text) {
    Words words = {.separator = ' '};
    for (size_t length; text && *text; text += length) {
        bool is_escape = text[0] == '\\' && text[1] && strchr("nt\"\\", text[1]);
        text += is_escape;
        if (is_blank(text, &length) || (is_escape && strchr("nt", *text)))
            words.is_between = true;
        else
            add_letter(&words, text, length);
    }
    return text_keep(&words.text, arena);
}

const char *xmile_label(Arena *arena, const char *name) {
    const char *start = unicode_skip_spaces(name ? name : "");
    const char *end = unicode_trim_end(start, start + strlen(start));
    if (end - start < 2 || *start != '"' || end[-1] != '"')
        return xmile_prose(arena, start);
    return xmile_prose(arena, arena_strndup(arena, start + 1, (size_t)(end - start - 2)));
}

static const char *folded(Arena *arena, const char *name) {
    const char *key = unicode_column_key(name, arena);
    return key ? key : "";
}

const char *xmile_label_key(Arena *arena, const char *label) {
    Words words = {.separator = '_'};
    for (; *label; label++) {
        if (*label == '_' || *label == ' ')
            words.is_between = true;
        else
            add_letter(&words, label, 1);
    }
    return folded(arena, text_keep(&words.text, arena));
}

const char *xmile_key(Arena *arena, const char *name) {
    return xmile_label_key(arena, xmile_label(arena, name));
}

size_t xmile_length_until(const char *text, char separator) {
    size_t length = 0;
    for (bool is_quoted = false; text[length] && (is_quoted || text[length] != separator); length++)
        is_quoted ^= text[length] == '"';
    return length;
}

static bool may_be_in_name(const char *letter, size_t length) {
    char probe[8] = "_";
    memcpy(probe + 1, letter, length);
    return unicode_name_length(probe) > 1;
}

const char *xmile_identifier(Arena *arena, const char *label) {
    Words words = {.separator = '_'};
    for (size_t length; *label; label += length) {
        (void)unicode_decode(label, &length);
        if (*label != '_' && may_be_in_name(label, length))
            add_letter(&words, label, length);
        else
            words.is_between = true;
    }
    const char *name = text_keep(&words.text, arena);
    return unicode_name_length(name) ? name : xmile_format(arena, "_%s", name);
}

bool xmile_is_free(const Map *taken, Arena *arena, const char *name) {
    const char *key = folded(arena, name);
    return choice_find(key, RESERVED) == NONE && (arena->failed || map_get(taken, key) == NONE);
}

// The map holds the last number that was added to each name, so that none is tried twice.
const char *xmile_claim_numbered(Map *taken, Arena *arena, const char *name) {
    const char *key = folded(arena, name), *candidate = name;
    int last = map_get(taken, key), number = last == NONE ? 1 : last;
    while (!xmile_is_free(taken, arena, candidate))
        candidate = xmile_format(arena, "%s_%d", name, ++number);
    (void)map_put(taken, arena, folded(arena, candidate), 1);
    (void)map_put(taken, arena, key, number);
    return candidate;
}

const char *xmile_claim(Map *taken, Arena *arena, const char *name) {
    const char *candidate = name;
    for (int added = 0; added <= MOST_UNDERSCORES; added++) {
        if (xmile_is_free(taken, arena, candidate))
            return xmile_claim_numbered(taken, arena, candidate);
        candidate = xmile_format(arena, "%s_", candidate);
    }
    return xmile_claim_numbered(taken, arena, name);
}
