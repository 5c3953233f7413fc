#include "exchange/xmile/token.h"

#include "base/arena.h"
#include "base/number.h"
#include "read/unicode.h"

#include <string.h>

enum { LONGEST_ENTITY = 10 };

// Longer spellings come first. Those between colons are Vensim's.
static const struct {
    const char *written, *sign;
} SIGNS[] = {
    {":and:", "and"}, {":or:", "or"}, {":not:", "not"}, {"<=", "<="}, {">=", ">="},  {"<>", "<>"},
    {"!=", "<>"},     {"==", "="},    {"//", "//"},     {"**", "^"},  {"&&", "and"}, {"||", "or"},
    {"&", "and"},     {"|", "or"},    {"%", "mod"},     {"−", "-"},   {"–", "-"},    {"≤", "<="},
    {"≥", ">="},      {"≠", "<>"},    {"+", "+"},       {"-", "-"},   {"*", "*"},    {"/", "/"},
    {"^", "^"},       {"<", "<"},     {">", ">"},       {"=", "="},   {"(", "("},    {")", ")"},
    {"[", "["},       {"]", "]"},     {",", ","},       {";", ";"},   {":", ":"},    {".", "."},
    {"'", "'"},       {"@", "@"},     {"!", "!"},
};

static const char *const KEYWORDS[] = {"if", "then", "else", "and", "or", "not", "mod"};

// The length of the lower-case `word` if the text starts with it in any case, or else 0.
static size_t match(const char *text, const char *word) {
    size_t i = 0;
    for (; word[i]; i++)
        if ((text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]) != word[i])
            return 0;
    return i;
}

static int find_sign(const char *text) {
    int i = 0;
    while (i < COUNT_OF(SIGNS) && !match(text, SIGNS[i].written))
        i++;
    return i;
}

static bool is_letter(const char *text) {
    if ((unsigned char)*text >= 0x80)
        return !unicode_space_length(text) && find_sign(text) == COUNT_OF(SIGNS);
    return *text == '_' || *text == '$' || unicode_is_digit(*text) ||
           (*text >= 'a' && *text <= 'z') || (*text >= 'A' && *text <= 'Z');
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (is_letter(text + length))
        length++;
    return length;
}

static const char *keyword(const char *text) {
    size_t length = word_length(text);
    for (int i = 0; length > 0 && i < COUNT_OF(KEYWORDS); i++)
        if (match(text, KEYWORDS[i]) == length)
            return KEYWORDS[i];
    return NULL;
}

// Two words in a row can only be one name whose spaces were left in.
static size_t name_length(const char *text) {
    const char *end = text + word_length(text);
    for (const char *next; word_length(next = unicode_skip_spaces(end)) && !keyword(next);)
        end = next + word_length(next);
    return (size_t)(end - text);
}

// Vensim's function is written as three keywords.
static size_t if_then_else_length(const char *text) {
    const char *end = text;
    for (int i = 0; i < 3; i++) {
        end = unicode_skip_spaces(end);
        if (keyword(end) != KEYWORDS[i])
            return 0;
        end += word_length(end);
    }
    return (size_t)(end - text);
}

static XmileToken quoted(const char *text) {
    size_t length = 1;
    while (text[length] && text[length] != '"')
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    return text[length] ? (XmileToken){XMILE_NAME, .length = length + 1}
                        : (XmileToken){XMILE_UNCLOSED, .length = length};
}

static XmileToken recognise(const char *text) {
    XmileToken token = {.kind = XMILE_NUMBER};
    if (*text == '\0' || *text == '{')
        return (XmileToken){*text ? XMILE_UNCLOSED : XMILE_END, .length = strlen(text)};
    if (*text == '"')
        return quoted(text);
    if ((token.length = number_scan(text, &token.number)))
        return token;
    if (if_then_else_length(text))
        return (XmileToken){XMILE_NAME, .length = if_then_else_length(text)};
    if (keyword(text))
        return (XmileToken){XMILE_SIGN, .length = word_length(text), .sign = keyword(text)};
    if (is_letter(text))
        return (XmileToken){XMILE_NAME, .length = name_length(text)};
    int sign = find_sign(text);
    if (sign == COUNT_OF(SIGNS))
        return (XmileToken){XMILE_SIGN, .length = 1, .sign = ""};
    return (XmileToken){XMILE_SIGN, .length = strlen(SIGNS[sign].written),
                        .sign = SIGNS[sign].sign};
}

static const char *skip_comments(const char *text) {
    for (;;) {
        text = unicode_skip_spaces(text);
        const char *end = *text == '{' ? strchr(text, '}') : NULL;
        if (!end)
            return text;
        text = end + 1;
    }
}

// In the file, one character of the text may be an entity such as &lt;.
static Location locate(Scanner *scanner, const char *place) {
    const Source *source = scanner->at.source;
    for (; scanner->located < place; scanner->located++) {
        const char *raw = source->text + scanner->at.offset;
        const char *end = *raw == '&' ? memchr(raw, ';', strnlen(raw, LONGEST_ENTITY)) : NULL;
        scanner->at.offset += end ? (int)(end - raw) + 1 : *raw != '\0';
    }
    return scanner->at;
}

XmileToken xmile_scan(Scanner *scanner) {
    const char *start = skip_comments(scanner->next);
    XmileToken token = recognise(start);
    token.start = start;
    token.at = locate(scanner, start);
    scanner->next = start + token.length;
    return token;
}
