// Packs rows of steps into blocks.
#ifndef KERNEL_PROGRAM_H
#define KERNEL_PROGRAM_H

#include "kernel/kernel.h"

// Some rows of a step.
typedef struct {
    const KernelRule *step;
    int row, count;
} RowRange;

typedef enum { ORDER_START, ORDER_RUN } Order;

// The ranges may come in any order, and are sorted in place. Rows of the same kind and level share
// blocks, whichever steps they come from. False when memory ran out.
bool program_build(Program *program, RowRange *ranges, int count, Order order, Arena *arena);

#endif
