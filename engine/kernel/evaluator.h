// The values of one run, and the evaluator that computes them. Evaluating allocates nothing.
#ifndef KERNEL_EVALUATOR_H
#define KERNEL_EVALUATOR_H

#include "base/thread_team.h"
#include "kernel/history.h"
#include "kernel/kernel.h"

typedef struct Machine Machine;

// Where one thread works on a machine's values.
typedef struct {
    const Machine *machine;
    double *scratch;            // BLOCK_ROWS for each register
    struct Register *registers; // each points into `scratch`, or straight at the values
} Desk;

// It must not move once it is set up.
struct Machine {
    const Kernel *kernel;
    double *values;       // for each slot
    const double *inputs; // NULL, or for each of the system's inputs the value to start with
    History history;
    Crew *crew;
    Desk *desks; // one for each of the crew
};

// Which blocks of a program to run, and how.
typedef struct {
    unsigned needed_by; // those that any of these need
    bool holds_latches;
    double *net; // if set, each flow is added to the entry of its `to` and taken from its `from`
    bool wants_only_net; // a flow that no rate reads need not be kept among the values
} Pass;

// False when memory ran out. Everything but the history lives in the arena.
bool machine_init(Machine *machine, const Kernel *kernel, Arena *arena);
// Lets up to this many threads share the work, if there is enough. It changes no result.
bool machine_hire(Machine *machine, int threads, Arena *arena);
void machine_free(Machine *machine);

// Computes the parameters and the stocks' initial values, with `initializing` false. `pinned` is
// NULL, or has for each stock a value to take instead of its `initial`, or NaN.
void machine_start(Machine *machine, const double *pinned);
// Sets `initializing`, and computes again the fixed values.
void machine_set_initializing(Machine *machine, bool initializing);
// Sets the time and the stocks. Noise below zero reads as zero where a stock may not be negative.
void machine_set_state(Machine *machine, double time, const double *stocks);
// Does the same, and zeroes an entry of `net` for each stock, ready for a pass.
void machine_begin_rates(Machine *machine, double time, const double *stocks, double *net);

void machine_run(Machine *machine, const Program *program, Pass pass);
// Computes one row of a step from the values as they stand.
void machine_run_row(Machine *machine, const Step *step, int row);
// Adds the size of each flow of the program, as last computed, to the entries of both its ends.
void machine_add_gross(const Machine *machine, const Program *program, double *gross);

#endif
