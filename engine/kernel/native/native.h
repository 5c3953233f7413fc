// Compiles the net rates to machine code, where the processor is an x86-64 with AVX.
//
// The code does what execute_blocks would, operation for operation, so it changes no bit of any
// result. Blocks with more than arithmetic are left to that. No page is ever both writable and
// executable, and where the system refuses executable pages there is simply no code.
#ifndef KERNEL_NATIVE_NATIVE_H
#define KERNEL_NATIVE_NATIVE_H

#include "kernel/by_stock.h"

// Some blocks of the run program: their code, or NULL if they have none.
typedef struct {
    NativeFunction *function;
    int first, count;
} NativePart;

// A sum gives false if one of its net rates is not finite. First the parts do the blocks that are
// not summed by stock, and then come the sums.
typedef struct NativeRates {
    LIST(NativePart) parts;
    IntList tiles;         // the first part of each of the kernel's tiles, and the end
    LIST(NativePart) sums; // none, or all the stocks, in pieces that threads may share
    NativeFunction *whole; // the only sum, if there is nothing else to do
    bool needs_copies;     // of the stocks among the values; `stocks` may then be those
    bool needs_zeros;      // in `net`
} NativeRates;

// With vectors of up to `width` doubles: 4 or 8. Also gives short blocks their `function`. NULL if
// there can be no code, or memory ran out.
const NativeRates *native_compile(Kernel *kernel, const StockRuns *runs, int width, Arena *arena);

#endif
