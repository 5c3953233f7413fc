// What a diagram shows: a symbol for each declaration, and the arrows between them.
#ifndef DRAW_DIAGRAM_GRAPH_H
#define DRAW_DIAGRAM_GRAPH_H

#include "assemble/system.h"

// Graphviz takes minutes for a few times as many, and nobody could read the result.
enum { DIAGRAM_MAX_SYMBOLS = 400, DIAGRAM_MAX_ARROWS = 800 };

typedef struct {
    const Quantity *quantity;
    MemberKind kind;   // what it is drawn as
    int part;          // the symbol of the part that it is in, or NONE
    int level;         // how many parts it is in
    int shown_as;      // itself, the closed part that hides it, or NONE
    int stocks, flows; // of a part: the instances within it
    int from, to;      // of a flow: the symbols at its ends, or NONE
    int twin;          // an earlier region like it, or like one around it, or NONE
    bool has_twins;
    bool is_open;     // a part that has something drawn within it
    bool reaches_out; // a part with a port that is bound to a stock outside it
} Symbol;

typedef enum {
    ARROW_PIPE,   // between a flow and a stock or, where an end is NONE, a cloud
    ARROW_ACTION, // between an event and a stock that it changes
    ARROW_LINK,   // from a value to what reads it
} ArrowKind;

// Has no padding, so arrows can be compared as bytes.
typedef struct {
    ArrowKind kind;
    int from, to;
} Arrow;

typedef struct {
    Symbol *symbols; // for each of the system's quantities
    int symbol_count;
    LIST(Arrow) arrows; // each once
    int omitted_symbols;
    bool omits_arrows;
} Diagram;

// Takes time in proportion to the size of the system. False when memory ran out.
bool diagram_build(Diagram *diagram, const System *system, int depth, Arena *arena);

#endif
