// XMILE equations as trees. The resolver turns the names in a tree into what they stand for.
#ifndef EXCHANGE_XMILE_SYNTAX_H
#define EXCHANGE_XMILE_SYNTAX_H

#include "base/arena.h"
#include "base/log.h"
#include "base/operations/op.h"

typedef enum {
    SYNTAX_NUMBER,
    SYNTAX_OPERATOR, // `op` on `args`; IF and MOD too
    SYNTAX_LIST,     // `args`, one for each element of an array
    SYNTAX_STAR,     // a subscript: all of a dimension, or with a `path` all of that one
    SYNTAX_RANGE,    // a subscript: from args[0] to args[1]
    SYNTAX_POSITION, // a subscript: @`number`
    // Until they are resolved.
    SYNTAX_NAME, // `path`[`subscripts`]
    SYNTAX_CALL, // `path`[`subscripts`](`args`)
    // Afterwards.
    SYNTAX_VARIABLE,  // `variable`[`subscripts`]
    SYNTAX_CURVE,     // the graphical function of `variable`[`subscripts`] at args[0]
    SYNTAX_BUILTIN,   // `builtin`(`args`)
    SYNTAX_DIMENSION, // `dimension`
    SYNTAX_ELEMENT,   // `element` of `dimension`
    SYNTAX_BROKEN,    // its error is logged
} SyntaxKind;

typedef struct Syntax Syntax;
typedef LIST(Syntax *) SyntaxList;
typedef LIST(const char *) StringList;

struct Syntax {
    SyntaxKind kind;
    Location at;
    const char *text; // of a number or a name
    double number;
    Op op;
    StringList path; // keys
    bool is_from_root, is_transposed;
    SyntaxList args, subscripts;
    int height;
    struct Variable *variable;
    const struct Builtin *builtin;
    const struct Dimension *dimension;
    int element;
};

typedef struct {
    Arena *arena;
    Log *log;
    const char *owner; // what messages call the variable
    bool is_vensim;    // whose NOT takes in a whole comparison
} Parsing;

// NULL if there is nothing but spaces and comments, or memory ran out.
Syntax *xmile_parse_equation(Word text, Parsing parsing);

// These give NULL when memory ran out, or if an operand is NULL.
Syntax *xmile_syntax(Arena *arena, SyntaxKind kind, Location at);
// `b` is ignored if the operator takes one operand.
Syntax *xmile_operation(Arena *arena, Op op, Syntax *a, Syntax *b);

#endif
