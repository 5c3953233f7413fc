// The words and signs of an XMILE equation.
#ifndef EXCHANGE_XMILE_TOKEN_H
#define EXCHANGE_XMILE_TOKEN_H

#include "base/log.h"

typedef enum {
    XMILE_END,
    XMILE_NUMBER,
    XMILE_NAME,     // with its quotes, if it has any
    XMILE_SIGN,     // punctuation, an operator or a keyword
    XMILE_UNCLOSED, // a comment or a quoted name
} XmileTokenKind;

typedef struct {
    XmileTokenKind kind;
    const char *start;
    size_t length;
    const char *sign; // in its standard spelling, and in lower case
    double number;
    Location at;
} XmileToken;

// Start from {text, text, location of the text}.
typedef struct {
    const char *next;
    const char *located; // the place in the text that `at` stands for
    Location at;
} Scanner;

XmileToken xmile_scan(Scanner *scanner);

#endif
