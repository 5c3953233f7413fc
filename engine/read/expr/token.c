#include "read/expr/token.h"

#include "base/number.h"
#include "read/unicode.h"

#include <stdio.h>
#include <string.h>

int token_length(Token token) {
    return (int)(token.end - token.start);
}

bool token_is(Token token, const char *text) {
    size_t length = (size_t)token_length(token);
    return strncmp(token.start, text, length) == 0 && text[length] == '\0';
}

static const char *find_closing_quote(const char *open, const char *limit) {
    return memchr(open + 1, *open, (size_t)(limit - open - 1));
}

// 1e−3 with a typographic minus, of which number_scan has read the `length` bytes before the e.
static size_t rescan_exponent(const char *text, size_t length, double *value) {
    size_t minus =
        text[length] == 'e' || text[length] == 'E' ? unicode_minus_length(text + length + 1) : 0;
    if (minus <= 1)
        return length;
    const char *digits = text + length + 1 + minus;
    int count = (int)strspn(digits, "0123456789");
    char plain[4 * NUMBER_TEXT_SIZE];
    int size = snprintf(plain, sizeof plain, "%.*se-%.*s", (int)length, text, count, digits);
    return size < (int)sizeof plain && number_parse(plain, value) ? (size_t)(digits + count - text)
                                                                  : length;
}

static size_t scan_number(const char *text, double *value) {
    size_t length = number_scan(text, value);
    return length ? rescan_exponent(text, length, value) : 0;
}

static size_t scan_operator(const char *text, Op *op) {
    static const struct {
        char text[3];
        Op op;
    } OPERATORS[] = {
        {"**", OP_POWER},     {"<=", OP_LESS_EQUAL}, {">=", OP_GREATER_EQUAL}, {"==", OP_EQUAL},
        {"!=", OP_NOT_EQUAL}, {"+", OP_ADD},         {"*", OP_MULTIPLY},       {"/", OP_DIVIDE},
        {"^", OP_POWER},      {"<", OP_LESS},        {">", OP_GREATER},
    };
    for (int i = 0; i < COUNT_OF(OPERATORS); i++) {
        const char *sign = OPERATORS[i].text;
        if (text[0] == sign[0] && (!sign[1] || text[1] == sign[1])) {
            *op = OPERATORS[i].op;
            return strlen(sign);
        }
    }
    size_t minus = unicode_minus_length(text);
    *op = minus ? OP_SUBTRACT : OP_COUNT;
    return minus;
}

static TokenKind scan_kind(Token *token, const char *limit, size_t *length) {
    const char *text = token->start;
    if ((*length = unicode_name_length(text)))
        return TOKEN_NAME;
    if ((*length = scan_number(text, &token->number)))
        return TOKEN_NUMBER;
    if ((*length = scan_operator(text, &token->op)))
        return TOKEN_OPERATOR;
    const char *close = *text == '"' || *text == '\'' ? find_closing_quote(text, limit) : NULL;
    if (close) {
        *length = (size_t)(close + 1 - text);
        return TOKEN_TEXT;
    }
    unicode_decode(text, length);
    return TOKEN_SIGN;
}

Token token_scan(const char *text, const char *limit) {
    Token token = {.start = unicode_skip_spaces(text), .op = OP_COUNT};
    if (token.start >= limit)
        return (Token){TOKEN_END, text, text, .op = OP_COUNT};
    size_t length;
    token.kind = scan_kind(&token, limit, &length);
    token.end = token.start + length;
    if (token.kind == TOKEN_NAME)
        token.op = token_is(token, "and") ? OP_AND : token_is(token, "or") ? OP_OR : OP_COUNT;
    return token;
}

// A quote that touches a letter on its outer side is an apostrophe: O'Brien, 's Gravenhage.
static const char *skip_text_in_index(const char *quote, const char *limit) {
    if (!strchr("[(,=<> \n", quote[-1]))
        return quote;
    const char *close = find_closing_quote(quote, limit);
    return close && !unicode_name_length(close + 1) ? close : quote;
}

const char *token_find_bracket(const char *open, const char *limit) {
    int depth = 0;
    for (const char *c = open; c < limit; c++) {
        if (*c == '"' || *c == '\'')
            c = skip_text_in_index(c, limit);
        depth += (*c == '[') - (*c == ']');
        if (depth == 0)
            return c;
    }
    return NULL;
}
