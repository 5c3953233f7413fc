// The rates of the reactions, compiled to operations on single numbers, so that after a jump only
// what it affects is computed again: the dependency graph of Gibson and Bruck (2000, J. Phys. Chem.
// A 104:1876). Sums are trees of partial sums, and so is the total rate, by which the next reaction
// is found. So a jump costs the logarithm of the model's size, and no rounding error builds up.
#ifndef KERNEL_SCALAR_SCALAR_H
#define KERNEL_SCALAR_SCALAR_H

#include "kernel/kernel.h"

// The codes that follow those of Op. Each operation sets the cell `out`.
enum {
    SCALAR_LOOKUP = OP_COUNT, // the system's lookup b at cell a, for the member in cell c
    SCALAR_PROPENSITY,        // of the rate in cell a, whose giver is cell b
    SCALAR_MASS_ACTION, // the same of a * b, which is 0 without its giver; it sets cell c to that
                        // too
    SCALAR_SUM,         // of the SCALAR_FAN cells from a
    SCALAR_WATCH,       // copies cell a, and raises the flag b if that changes anything
};

enum { SCALAR_FAN = 4, SCALAR_MAX_LEVELS = 16 };
enum { WATCHED_BY_METRICS = 1, WATCHED_BY_EVENTS = 2 };

typedef struct {
    short code;
    bool is_timed; // it reads the time, directly or not
    int out, a, b, c;
} ScalarOp;

typedef LIST(ScalarOp) ScalarOps;

typedef struct {
    int cell, slot;
} CellSlot;

typedef struct {
    int cell;
    double number;
} CellNumber;

// What a stock affects: some operations, and then the tree's sums from one of its groups upwards.
typedef struct {
    int first, count;
    int level, group; // the level is the top if there are no such sums
} AffectedOps;

// The stocks have the first cells. The cell NONE, before them, is infinite: a stock without limit.
typedef struct ScalarProgram {
    int cell_count, time_cell;
    LIST(CellNumber) numbers;
    LIST(CellSlot) imports;  // what changes only at a break
    int rate_import_count;   // the first ones, which the reactions read
    ScalarOps setup;         // on those alone
    ScalarOps moving;        // the rest, each after those that it reads
    ReactionNetwork network; // with cells in place of slots
    bool is_timed;           // some rate is
    const int *timed_ops;    // for each cell: its place in `moving` if it is timed, or else NONE

    // It watches every metric, and every event's `when` and `rate`. Otherwise it watches none.
    bool watches;
    LIST(CellSlot) metrics;

    // The rest is only for an exact method. The tree has the propensities at level 0.
    int levels[SCALAR_MAX_LEVELS], top_level; // the first cell of each; the top has the total
    const AffectedOps *affected; // for each stock, in `copies`; NULL if it is quicker to run all
    ScalarOps copies;            // which begin with all of `moving`
} ScalarProgram;

// NULL if the rates depend on more than counts and time: on smooth flows or on delays. Likewise for
// an exact method if an amount or a share reads the time, and when memory ran out.
const ScalarProgram *scalar_compile(const Kernel *kernel, Arena *arena);

// ---- affected.c

void scalar_list_affected(ScalarProgram *program, int stock_count, Arena *arena);

#endif
