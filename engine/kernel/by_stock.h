// Regroups flows by the stocks that they change.
//
// A block adds its flows to the net rates in memory, so a stock with ten flows is loaded and stored
// ten times. Where neighbouring stocks have flows of the same forms, as in a grid or in lanes,
// their net rates are better summed in registers, even though a flow with two ends is then computed
// twice. Each stock gets its terms in the order of the blocks, so the bits are the same either way.
#ifndef KERNEL_BY_STOCK_H
#define KERNEL_BY_STOCK_H

#include "kernel/kernel.h"

// Runs are cut where any term begins or ends. If that would leave only scraps, as in a food web,
// they are cut at every this many stocks instead, and a term may then cover only part of its run.
enum { BY_STOCK_GRAIN = 8 };

// The flow in this row of a block goes to the first stock of a run, the next to the next, and so
// on. Rows that the block does not have count for nothing.
typedef struct {
    const Block *block;
    int row;
    bool is_gain;
} NetTerm;

// Run i has the stocks from firsts[i] to firsts[i + 1], and the terms from starts[i] to
// starts[i + 1]. Together the runs cover all the stocks.
typedef struct {
    int count;
    int *firsts, *starts;
    NetTerm *terms;
} StockRuns;

typedef struct {
    int first, count;
    const NetTerm *terms;
    int term_count;
} StockRun;

static inline StockRun by_stock_run(const StockRuns *runs, int i) {
    return (StockRun){runs->firsts[i], runs->firsts[i + 1] - runs->firsts[i],
                      runs->terms + runs->starts[i], runs->starts[i + 1] - runs->starts[i]};
}

// True if it has only arithmetic and square roots, in few enough registers for any processor.
bool by_stock_is_arithmetic(const Tape *tape);
// Sets `is_by_stock` in those blocks of the run program that gain from it, and gives their runs.
// The choice does not depend on the processor. False when memory ran out.
bool by_stock_regroup(Kernel *kernel, StockRuns *runs, Arena *scratch);

#endif
