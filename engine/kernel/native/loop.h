// Writes the machine code of one loop over rows, with the operations of the tapes in their order.
//
// It finds the values in RDI, the net rates in RSI and the stocks in RDX, and counts RCX up to R8.
// Runs are addressed from RCX, so loops over like parts of a landscape have the same bytes.
#ifndef KERNEL_NATIVE_LOOP_H
#define KERNEL_NATIVE_LOOP_H

#include "kernel/by_stock.h"
#include "kernel/native/x86.h"

typedef struct {
    X86Code code, body; // the loop ends up in the first
    Arena *arena;       // lasts as long as the code
    int widest;
    int stock_count;
    bool clamps;       // no stock may be negative, so the loop can read the solver's own array
    bool reads_copies; // is set once a loop has read a stock among the values instead
} LoopWriter;

// The vector register in which sums leave a NaN if any is not finite, and otherwise zeros.
enum { LOOP_CHECK = X86_VECTOR_REGISTERS - 1 };

// What becomes of a block's results.
enum { LOOP_KEEPS = 1, LOOP_TAKES = 2, LOOP_GIVES = 4 };

// With RCX the row. Columns that need an array need a width of 1.
void loop_write_block(LoopWriter *writer, int width, const Block *block, unsigned uses);
// With RCX the stock. Without `adds`, the sum starts from zero.
void loop_write_sum(LoopWriter *writer, int width, StockRun run, bool adds);

#endif
