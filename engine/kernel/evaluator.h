// The values of one run, and the evaluator that computes them. Evaluating allocates nothing.
#ifndef KERNEL_EVALUATOR_H
#define KERNEL_EVALUATOR_H

#include "base/thread_team.h"
#include "kernel/history.h"
#include "kernel/kernel.h"

typedef struct Evaluator Evaluator;

// Where one thread works on an evaluator's values.
typedef struct {
    const Evaluator *evaluator;
    double *scratch;            // BLOCK_ROWS for each register
    struct Register *registers; // each points into `scratch`, or straight at the values
} Workspace;

// It must not move once it is set up.
struct Evaluator {
    const Kernel *kernel;
    double *values;         // for each slot
    const double *inputs;   // NULL, or for each of the system's inputs the value to start with
    const double *variates; // NULL for zeros, or the standard normal behind each first random draw
    History history;
    ThreadTeam *team;
    Workspace *workspaces; // one for each of the team
};

typedef enum {
    BLOCKS_ALL,
    BLOCKS_ADDING_LAST, // only adds those, as BLOCKS_ALL left them; evaluator_run sees to it
    // With these two, a flow that no rate reads is not kept among the values.
    BLOCKS_NOT_BY_STOCK,
    BLOCKS_BY_STOCK,
} BlockChoice;

// Which blocks of a program to run, and how.
typedef struct {
    unsigned needed_by; // those that any of these need
    bool holds_modes;
    double *net; // if set, each flow is added to the entry of its `to` and taken from its `from`
    BlockChoice choice;
} Pass;

// False when memory ran out. Everything but the history lives in the arena.
bool evaluator_init(Evaluator *evaluator, const Kernel *kernel, Arena *arena);
// Lets up to this many threads share the work, if there is enough. It changes no result.
bool evaluator_start_threads(Evaluator *evaluator, int threads, Arena *arena);
void evaluator_free(Evaluator *evaluator);

// Computes the parameters and the stocks' initial values, with `initializing` false. `pinned` is
// NULL, or has for each stock a value to take instead of its `initial`, or NaN.
void evaluator_start(Evaluator *evaluator, const double *pinned);
// The distribution of one element of a random input, after the start.
Distribution evaluator_distribution(const Evaluator *evaluator, const RandomInput *random,
                                    int element);
// Gives a random input the values that stand for these standard normal variates, or with NULL its
// medians. A distribution whose numbers are wrong gives NaN.
void evaluator_set_draws(Evaluator *evaluator, const RandomInput *random, const double *variates);
// Sets `initializing`, and computes again the fixed values.
void evaluator_set_initializing(Evaluator *evaluator, bool initializing);
// Sets the time and the stocks. Noise below zero reads as zero where a stock may not be negative.
void evaluator_set_state(Evaluator *evaluator, double time, const double *stocks);
// Does the same, and zeroes an entry of `net` for each stock, ready for a pass.
void evaluator_begin_rates(Evaluator *evaluator, double time, const double *stocks, double *net);

void evaluator_run(Evaluator *evaluator, const Program *program, Pass pass);
// Computes one row of a step from the values as they stand.
void evaluator_run_row(Evaluator *evaluator, const KernelRule *step, int row);
// Adds the size of each flow of the program, as last computed, to the entries of both its ends.
void evaluator_add_gross(const Evaluator *evaluator, const Program *program, double *gross);
// Takes each flow itself from the entry of its `from`, and adds it to that of its `to`.
void evaluator_add_net(const Evaluator *evaluator, const Program *program, double *net);

#endif
