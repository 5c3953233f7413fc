// Runs tapes over blocks.
#ifndef KERNEL_EXECUTE_H
#define KERNEL_EXECUTE_H

#include "kernel/evaluator.h"

// Row i of a register is data[i & mask]. With a mask of 0 it is the same in every row.
typedef struct Register {
    const double *data;
    ptrdiff_t mask;
} Register;

// Writes the tape's k-th output to the `count` entries from outputs[k * count], which must not be
// among the operands. Row i of the block reads row `offset + i` of each operand.
void execute_tape(const Tape *tape, const Workspace *workspace, const Column *operands, int offset,
                  int count, double *outputs);
// Computes those of the blocks that the pass needs, and does with their values what it asks for.
void execute_blocks(const Block *blocks, int count, const Workspace *workspace, Pass pass);
// Adds each flow, times `sign`, to the total of its stock. `stocks` may be NONE.
void execute_add(double *totals, Column stocks, double sign, const double *flows, int count);
// What a node that has arguments gives for these.
double execute_node(const Evaluator *evaluator, const Node *node, double a, double b, double c);

#endif
