#include "kernel/evaluator.h"

#include "kernel/aggregate.h"
#include "kernel/execute.h"
#include "linalg/arrays.h"

#include <math.h>

enum { STOCKS_AT_A_TIME = 2048 };

static bool furnish(Machine *machine, Arena *arena) {
    int registers = machine->kernel->register_count, hands = crew_size(machine->crew);
    machine->desks = NEW_ARRAY(arena, Desk, hands);
    // The spare registers keep each thread's out of the others' cache lines.
    for (int hand = 0; machine->desks && hand < hands; hand++)
        machine->desks[hand] = (Desk){machine, array_new(arena, (size_t)registers * BLOCK_ROWS),
                                      NEW_ARRAY(arena, Register, registers + 8)};
    return !arena->failed;
}

bool machine_init(Machine *machine, const Kernel *kernel, Arena *arena) {
    *machine = (Machine){.kernel = kernel, .values = array_new(arena, (size_t)kernel->slot_count)};
    if (!machine->values)
        return false;
    array_fill(machine->values, NAN, kernel->slot_count);
    return furnish(machine, arena);
}

bool machine_hire(Machine *machine, int threads, Arena *arena) {
    int most = machine->kernel->system->stock_count / (3 * STOCKS_AT_A_TIME);
    machine->crew = crew_new(threads < most ? threads : most);
    return !machine->crew || furnish(machine, arena);
}

void machine_free(Machine *machine) {
    crew_free(machine->crew);
    history_free(&machine->history);
}

void machine_run_row(Machine *machine, const Step *step, int row) {
    const Rule *rule = &step->rule;
    if (step->kind)
        execute_tape(&step->kind->value, machine->desks, rule->operands, row, 1,
                     machine->values + rule->first + row);
    else
        aggregate_rows(rule, machine->values, row, 1);
}

typedef struct {
    Machine *machine;
    Pass pass;
    const int *tiles;
} Stage;

static void run_tile(void *context, int index, int hand) {
    const Stage *stage = context;
    const int *tile = stage->tiles + index;
    execute_blocks(stage->machine->kernel->run.items + tile[0], tile[1] - tile[0],
                   &stage->machine->desks[hand], stage->pass);
}

void machine_run(Machine *machine, const Program *program, Pass pass) {
    const Staging *staging = &machine->kernel->staging;
    if (!machine->crew || program != &machine->kernel->run || staging->stages.count == 0) {
        if (program->count > 0)
            execute_blocks(program->items, program->count, machine->desks, pass);
        return;
    }
    for (const int *first = staging->stages.items; first[0] < staging->tiles.count - 1; first++)
        crew_run(machine->crew, run_tile, &(Stage){machine, pass, staging->tiles.items + first[0]},
                 first[1] - first[0]);
}

void machine_add_gross(const Machine *machine, const Program *program, double *gross) {
    for (int i = 0; i < program->count; i++) {
        const Block *block = &program->items[i];
        if (column_is_none(block->from) && column_is_none(block->to))
            continue;
        double sizes[BLOCK_ROWS];
        for (int row = 0; row < block->count; row++)
            sizes[row] = fabs(machine->values[column_at(block->out, row)]);
        execute_add(gross, block->from, 1, sizes, block->count);
        execute_add(gross, block->to, 1, sizes, block->count);
    }
}

static void pin(Machine *machine, const Block *block, const double *pinned) {
    for (int row = 0; row < block->count; row++) {
        int stock = column_at(block->out, row);
        if (!isnan(pinned[stock]))
            machine->values[stock] = pinned[stock];
    }
}

static void reset_inputs(Machine *machine) {
    const Kernel *kernel = machine->kernel;
    const System *system = kernel->system;
    machine->values[system->time_slot] = system->run.start;
    machine->values[system->initializing_slot] = 0;
    machine->values[kernel->recalling_slot] = 0;
    for (int i = 0; i < system->inputs.count; i++)
        machine->values[system->inputs.items[i].slot] =
            machine->inputs ? machine->inputs[i] : system->inputs.items[i].value;
    for (int stock = NONE; kernel->share_slot != NONE && stock < system->stock_count; stock++)
        machine->values[kernel->share_slot + stock] = 1;
}

void machine_start(Machine *machine, const double *pinned) {
    reset_inputs(machine);
    const Program *start = &machine->kernel->start;
    for (int i = 0; i < start->count; i++) {
        execute_blocks(&start->items[i], 1, machine->desks, (Pass){.needed_by = NEEDED_BY_START});
        if (pinned && start->items[i].step->role == ROLE_INITIAL)
            pin(machine, &start->items[i], pinned);
    }
}

void machine_set_initializing(Machine *machine, bool initializing) {
    const Program *start = &machine->kernel->start;
    machine->values[machine->kernel->system->initializing_slot] = initializing;
    for (int i = 0; i < start->count; i++)
        if (start->items[i].step->role == ROLE_FIXED)
            execute_blocks(&start->items[i], 1, machine->desks,
                           (Pass){.needed_by = NEEDED_BY_START});
}

typedef struct {
    Machine *machine;
    const double *stocks;
    double *net;
} Intake;

static void take_in(void *context, int index, int hand) {
    (void)hand;
    const Intake *intake = context;
    const Kernel *kernel = intake->machine->kernel;
    int first = index * STOCKS_AT_A_TIME, left = kernel->system->stock_count - first;
    int count = left < STOCKS_AT_A_TIME ? left : STOCKS_AT_A_TIME;
    array_clamp(intake->machine->values + first, intake->stocks + first, kernel->lowest + first,
                count);
    if (intake->net)
        array_fill(intake->net + first, 0, count);
}

void machine_begin_rates(Machine *machine, double time, const double *stocks, double *net) {
    const System *system = machine->kernel->system;
    machine->values[system->time_slot] = time;
    crew_run(machine->crew, take_in, &(Intake){machine, stocks, net},
             (system->stock_count + STOCKS_AT_A_TIME - 1) / STOCKS_AT_A_TIME);
}

void machine_set_state(Machine *machine, double time, const double *stocks) {
    machine_begin_rates(machine, time, stocks, NULL);
}
