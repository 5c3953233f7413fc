// An expression over numbered operands: what all the instances of one definition have in common.
#ifndef ASSEMBLE_FORMULA_H
#define ASSEMBLE_FORMULA_H

#include "assemble/column.h"
#include "base/operations/op.h"

typedef enum {
    NODE_NUMBER,  // `number`
    NODE_OPERAND, // operand `index`
    NODE_OP,      // `op` on the arguments
    NODE_LOOKUP,  // the system's lookup `index`: x, member of its family
    NODE_DELAY,   // x, tau

    // Only the kernel makes these.
    NODE_STATE,    // operand `index`, which moves smoothly with the stocks and so has a derivative
    NODE_PIECE,    // the piece of lookup `index` that x is on
    NODE_ON_PIECE, // lookup `index` on a given piece: piece, x, member
    NODE_SLOPE,    // the slope of lookup `index` on a piece: piece, x, member
    NODE_TIMES,    // a product in which a zero beats NaN and infinity
    NODE_EPOCH,    // the epoch of the history that a time is in
    NODE_RECALL,   // the history: channel, epoch, time
    NODE_TREND,    // the derivative of that by time
    NODE_RECENT,   // a value more recent than the history: channel, time, the value at present
} NodeKind;

// Has no padding, and unused fields are zero, so formulas can be compared as bytes.
typedef struct {
    NodeKind kind;
    Op op;
    int args[OP_MAX_ARITY]; // earlier nodes
    int index;
    double number;
} Node;

// The last node is the result.
typedef struct {
    const Node *nodes;
    int count;
    int operand_count;
} Formula;

int node_arity(const Node *node);
bool formula_has_delay(Formula formula);

static inline bool node_is_operand(const Node *node) {
    return node->kind == NODE_OPERAND || node->kind == NODE_STATE;
}

// A formula being written, with the columns that its operands read. Adding gives the new node's
// number. Once memory has run out it gives 0, and the arena says so.
typedef struct {
    Arena *arena;
    LIST(Node) nodes;
    LIST(Column) operands;
} FormulaBuilder;

int formula_add(FormulaBuilder *builder, Node node);
int formula_number(FormulaBuilder *builder, double number);
int formula_op(FormulaBuilder *builder, Op op, int a, int b, int c);
// `kind` is NODE_OPERAND or NODE_STATE. A column that was read just before is not read again.
int formula_operand(FormulaBuilder *builder, NodeKind kind, Column column);
Formula formula_finish(const FormulaBuilder *builder);
// True if the result is just an operand.
bool formula_is_operand(const FormulaBuilder *builder);
// True if every row would give the same result.
bool formula_is_uniform(const FormulaBuilder *builder);

#endif
