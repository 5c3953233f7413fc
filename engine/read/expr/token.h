// The words and signs of an expression.
#ifndef READ_EXPR_TOKEN_H
#define READ_EXPR_TOKEN_H

#include "base/operations/op.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME, // and, or, not, if, for and in too: only their position makes them keywords
    TOKEN_TEXT, // with its quotes
    TOKEN_OPERATOR,
    TOKEN_SIGN, // any other single character
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *start, *end;
    double number;
    Op op; // of an operator, `and` and `or`; otherwise OP_COUNT
} Token;

// The first token from `text` on. `limit` is at the end of the string or at a ].
Token token_scan(const char *text, const char *limit);
int token_length(Token token);
// Compares its text.
bool token_is(Token token, const char *text);

// The ] that matches the [ at `open`, or NULL. What lies between need not be an expression.
const char *token_find_bracket(const char *open, const char *limit);

#endif
