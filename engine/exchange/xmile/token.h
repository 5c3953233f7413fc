// The words and signs of an XMILE equation.
#ifndef EXCHANGE_XMILE_TOKEN_H
#define EXCHANGE_XMILE_TOKEN_H

#include "base/log.h"

typedef enum {
    PIECE_END,
    PIECE_NUMBER,
    PIECE_NAME,     // with its quotes, if it has any
    PIECE_SIGN,     // punctuation, an operator or a keyword
    PIECE_UNCLOSED, // a comment or a quoted name
} PieceKind;

typedef struct {
    PieceKind kind;
    const char *start;
    size_t length;
    const char *sign; // in its standard spelling, and in lower case
    double number;
    Location at;
} Piece;

// Start from {text, text, location of the text}.
typedef struct {
    const char *next;
    const char *located; // the place in the text that `at` stands for
    Location at;
} Scanner;

Piece xmile_scan(Scanner *scanner);

#endif
