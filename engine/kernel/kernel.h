// A system compiled for evaluation. Like the system it never changes, and is shared between runs.
//
// Each rule becomes one or more steps. What depends only on parameters is split off, to be computed
// once. Each jump is split off as a switch: a smooth root function, and a mode computed from the
// root function. Between jumps the solver holds the modes still, so that the rates it sees are
// smooth.
#ifndef KERNEL_KERNEL_H
#define KERNEL_KERNEL_H

#include "assemble/system.h"
#include "kernel/tape.h"

// A formula compiled once, for every step that has its form.
typedef struct {
    int id;
    Tape value;
    Tape gradient; // output j is the derivative by operand j, for each operand that has one
    Tape partials; // the same for every operand, if a root function that follows the state needs it
} CompiledFormula;

typedef enum {
    ROLE_FIXED,   // stays as it is while time passes
    ROLE_INITIAL, // a stock's starting value
    ROLE_MOVING,
    ROLE_MODE,
} Role;

// Who reads a step's values, directly or not.
enum {
    NEEDED_BY_START = 1,
    NEEDED_BY_RATES = 2,
    NEEDED_BY_ROOTS = 4,
    NEEDED_BY_DELAYS = 8,
    NEEDED_BY_OUTPUT = 16, // every step that is moving or a mode, unless only an action reads it
    NEEDED_BY_METRICS = 32,
    NEEDED_BY_CURVES = 64, // of metrics: their jumps are located, and those of conditions are not
    NEEDED_BY_PULSES = 128,
    NEEDED_BY_CONSTRAINTS = 256,
    NEEDED_BY_TIMED = 512,       // the switches that read time
    NEEDED_BY_CONDITIONS = 1024, // of events
    NEEDED_BY_HAZARDS = 2048,    // the rates of reactions and of events
};

enum {
    NEEDED_IN_RUN = NEEDED_BY_RATES | NEEDED_BY_ROOTS | NEEDED_BY_DELAYS | NEEDED_BY_CURVES |
                    NEEDED_BY_CONSTRAINTS | NEEDED_BY_HAZARDS
};

// How a value may move between jumps, beside VARIES_TIME and VARIES_STATE. It is 0 if it does not.
enum {
    SHAPE_SHIFTED = 8,  // it may pass through zero
    SHAPE_CURVES = 16,  // it is not linear
    SHAPE_TURNS = 32,   // it may have a peak or a trough
    SHAPE_LEVELS = 64,  // it may level off
    SHAPE_PULSES = 128, // this very operation may make a pulse
};

typedef struct {
    Rule rule;                   // `from` and `to` are NONE unless the step adds to a stock's rate
    const CompiledFormula *kind; // of a RULE_FORMULA
    Role role;
    unsigned needed_by;
    bool is_read;                // by a step that the rates need
    int start_level, run_level;  // above those of its inputs, so steps of one level are independent
    const Rule *origin;          // the system's rule that it is part of
    const unsigned char *shapes; // of each node of a moving formula that is needed in a run
} KernelRule;

static inline bool step_moves(const KernelRule *step) {
    return step->role == ROLE_MOVING || step->role == ROLE_MODE;
}

// Machine code: see native/native.h.
typedef bool NativeFunction(double *values, double *net, const double *stocks);

// Up to BLOCK_ROWS rows of steps that are alike, or a run of rows of a step without a formula.
typedef struct {
    const KernelRule *step; // one of those steps, for what they have in common
    // Copied from it, so that running a block reads nothing else.
    const Tape *tape;         // or NULL
    NativeFunction *function; // or NULL; puts its results among the values
    unsigned needed_by;
    bool is_mode, is_read;
    bool is_by_stock; // see by_stock.h
    bool adds_last;   // it is so, and some other flow is not
    int count;
    Column out, from, to;
    const Column *operands; // of a formula
    int row;                // of a step without a formula: the first row
} Block;

static inline bool block_is_flow(const Block *block) {
    return !column_is_none(block->from) || !column_is_none(block->to);
}

// True if each row is taken from its `from` and added to its `to` before the next. Otherwise all
// are taken before any is added.
static inline bool block_alternates_ends(const Block *block) {
    return block->from.slots && block->to.slots;
}

// Blocks in an order that they can be run in.
typedef LIST(Block) Program;

// How threads can share a program. A tile is a run of blocks, and a stage a run of tiles of which
// none reads another's values or adds to another's stocks. Each list has one entry more, its end.
typedef struct {
    IntList tiles;  // the first block of each
    IntList stages; // the first tile of each
} Staging;

// Row i of the mode is `test` applied to row i of the root function.
typedef struct {
    Node test;      // a comparison with 0, floor, ceil, round, NODE_PIECE or NODE_EPOCH
    Column root;    // NaN while its branch of an `if` is not taken
    Column ungated; // the same without that
    int mode, count;
    // Slots that hold 0 unless a run moves the threshold. They are added to the root function, but
    // for == and != they are how far from 0 it may be.
    int offset;
    unsigned varies; // what the root function changes with
    const Rule *origin;
} Switch;

static inline bool switch_tests_equality(const Switch *each) {
    return each->test.kind == NODE_OP &&
           (each->test.op == OP_EQUAL || each->test.op == OP_NOT_EQUAL);
}

// True if its jumps can be found before the run gets there.
static inline bool switch_is_scheduled(const Switch *each) {
    return !(each->varies & VARIES_STATE) && each->test.kind != NODE_EPOCH;
}

// Row i is recorded in channel `channel + i` of the history.
typedef struct {
    Column input, lag;
    int channel, count;
    bool lag_moves;
    const Rule *origin;
} Delay;

// What flows would carry if no stock with `negative: prevent` were empty.
typedef struct {
    Column rate, from, to;
    int count;
} Demand;

typedef struct Kernel {
    const System *system;
    int slot_count;                   // the system's slots come first
    LIST(KernelRule) steps;           // each after the steps that it reads from
    const int *owners;                // for each slot its step, or NONE
    Program start;                    // the fixed steps, the initial values and what those read
    Program run;                      // the moving steps and the modes
    Staging staging;                  // of `run`; empty if that is too short to share
    const struct NativeRates *native; // or NULL
    bool adds_in_two_passes;          // some block of `run` adds last
    int register_count;

    LIST(Switch) switches;       // those whose jumps are located
    LIST(Switch) timed_switches; // those that read time, located or not
    IntList watched;             // the stocks with `negative: error` that a `when` reads
    unsigned pulses_vary;        // what the operations that may make a pulse change with
    LIST(Delay) delays;
    int channel_count;
    int horizon_slot; // where the history ends: minus infinity until there is one
    LIST(Demand) demands;
    // With demands, the slot `share_slot + stock` holds the share of its demands that a stock
    // meets.
    int share_slot;
    bool reads_time; // some rate or root function does

    const double *lowest; // for each stock: 0, or minus infinity if it may be negative

    // Under a stochastic method, the flows that jump add to no stock's rate.
    const struct ScalarProgram *jumps; // of their rates, or NULL
    const struct Kernel *mean_field;   // if a stock may start steady: one in which they do add
} Kernel;

// NULL when memory ran out.
const Kernel *kernel_compile(const System *system, Arena *arena);

#endif
