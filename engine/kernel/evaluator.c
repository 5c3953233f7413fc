#include "kernel/evaluator.h"

#include "kernel/aggregate.h"
#include "kernel/by_stock.h"
#include "kernel/execute.h"
#include "linalg/arrays.h"

#include <math.h>

enum { STOCKS_AT_A_TIME = 2048 }; // what a thread takes of the state

static bool add_workspaces(Evaluator *evaluator, Arena *arena) {
    int registers = evaluator->kernel->register_count, workers = team_size(evaluator->team);
    evaluator->workspaces = NEW_ARRAY(arena, Workspace, workers);
    // The spare registers keep each thread's out of the others' cache lines.
    for (int worker = 0; evaluator->workspaces && worker < workers; worker++)
        evaluator->workspaces[worker] =
            (Workspace){evaluator, array_new(arena, (size_t)registers * BLOCK_ROWS),
                        NEW_ARRAY(arena, Register, registers + 8)};
    return !arena->failed;
}

bool evaluator_init(Evaluator *evaluator, const Kernel *kernel, Arena *arena) {
    // Machine code may read a little beyond either end.
    double *room = array_new(arena, (size_t)kernel->slot_count + 2 * BY_STOCK_GRAIN);
    *evaluator = (Evaluator){.kernel = kernel, .values = room ? room + BY_STOCK_GRAIN : NULL};
    if (!room)
        return false;
    array_fill(evaluator->values, NAN, kernel->slot_count);
    return add_workspaces(evaluator, arena);
}

bool evaluator_start_threads(Evaluator *evaluator, int threads, Arena *arena) {
    int most = evaluator->kernel->system->stock_count / (3 * STOCKS_AT_A_TIME);
    evaluator->team = team_new(threads < most ? threads : most);
    return !evaluator->team || add_workspaces(evaluator, arena);
}

void evaluator_free(Evaluator *evaluator) {
    team_free(evaluator->team);
    history_free(&evaluator->history);
}

void evaluator_run_row(Evaluator *evaluator, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    if (step->kind)
        execute_tape(&step->kind->value, evaluator->workspaces, rule->operands, row, 1,
                     evaluator->values + rule->first + row);
    else
        aggregate_rows(rule, evaluator->values, row, 1);
}

typedef struct {
    Evaluator *evaluator;
    Pass pass;
    const int *tiles;
} Stage;

static void run_tile(void *context, int index, int worker) {
    const Stage *stage = context;
    const int *tile = stage->tiles + index;
    execute_blocks(stage->evaluator->kernel->run.items + tile[0], tile[1] - tile[0],
                   &stage->evaluator->workspaces[worker], stage->pass);
}

static void run_pass(Evaluator *evaluator, const Program *program, Pass pass) {
    const Staging *staging = &evaluator->kernel->staging;
    if (!evaluator->team || program != &evaluator->kernel->run || staging->stages.count == 0) {
        if (program->count > 0)
            execute_blocks(program->items, program->count, evaluator->workspaces, pass);
        return;
    }
    for (const int *first = staging->stages.items; first[0] < staging->tiles.count - 1; first++)
        team_run(evaluator->team, run_tile,
                 &(Stage){evaluator, pass, staging->tiles.items + first[0]}, first[1] - first[0]);
}

void evaluator_run(Evaluator *evaluator, const Program *program, Pass pass) {
    run_pass(evaluator, program, pass);
    if (pass.net && pass.choice == BLOCKS_ALL && evaluator->kernel->adds_in_two_passes) {
        pass.choice = BLOCKS_ADDING_LAST;
        run_pass(evaluator, program, pass);
    }
}

static void add_flows(const Evaluator *evaluator, const Program *program, bool is_gross,
                      double *totals) {
    for (int i = 0; i < program->count; i++) {
        const Block *block = &program->items[i];
        if (!block_is_flow(block))
            continue;
        double flows[BLOCK_ROWS];
        for (int row = 0; row < block->count; row++) {
            double flow = evaluator->values[column_at(block->out, row)];
            flows[row] = is_gross ? fabs(flow) : flow;
        }
        execute_add(totals, block->from, is_gross ? 1 : -1, flows, block->count);
        execute_add(totals, block->to, 1, flows, block->count);
    }
}

void evaluator_add_gross(const Evaluator *evaluator, const Program *program, double *gross) {
    add_flows(evaluator, program, true, gross);
}

void evaluator_add_net(const Evaluator *evaluator, const Program *program, double *net) {
    add_flows(evaluator, program, false, net);
}

static void pin(Evaluator *evaluator, const Block *block, const double *pinned) {
    for (int row = 0; row < block->count; row++) {
        int stock = column_at(block->out, row);
        if (!isnan(pinned[stock]))
            evaluator->values[stock] = pinned[stock];
    }
}

static void reset_inputs(Evaluator *evaluator) {
    const Kernel *kernel = evaluator->kernel;
    const System *system = kernel->system;
    evaluator->values[system->time_slot] = system->run.start;
    evaluator->values[system->initializing_slot] = 0;
    evaluator->values[kernel->horizon_slot] = -INFINITY;
    for (int i = 0; i < system->inputs.count; i++)
        evaluator->values[system->inputs.items[i].slot] =
            evaluator->inputs ? evaluator->inputs[i] : system->inputs.items[i].value;
    for (int stock = NONE; kernel->share_slot != NONE && stock < system->stock_count; stock++)
        evaluator->values[kernel->share_slot + stock] = 1;
}

static void run_start(Evaluator *evaluator, const double *pinned) {
    const Program *start = &evaluator->kernel->start;
    for (int i = 0; i < start->count; i++) {
        execute_blocks(&start->items[i], 1, evaluator->workspaces,
                       (Pass){.needed_by = NEEDED_BY_START});
        if (pinned && start->items[i].step->role == ROLE_INITIAL)
            pin(evaluator, &start->items[i], pinned);
    }
}

Distribution evaluator_distribution(const Evaluator *evaluator, const RandomInput *random,
                                    int element) {
    Distribution distribution = {.kind = random->quantity->member->random->distribution};
    for (int i = 0; i < distribution_number_count(distribution.kind); i++)
        distribution.numbers[i] = column_is_none(random->numbers[i])
                                      ? NAN
                                      : evaluator->values[column_at(random->numbers[i], element)];
    return distribution;
}

void evaluator_set_draws(Evaluator *evaluator, const RandomInput *random, const double *variates) {
    for (int element = 0; element < random->quantity->domain->count; element++) {
        Distribution distribution = evaluator_distribution(evaluator, random, element);
        bool is_sound = array_is_finite(distribution.numbers, DISTRIBUTION_MAX_NUMBERS) &&
                        !distribution_fault(&distribution, true);
        evaluator->values[random->slot + element] =
            is_sound ? distribution_at_normal(&distribution, variates ? variates[element] : 0)
                     : NAN;
    }
}

// Random draws need the parameters, and initial values may need the draws.
void evaluator_start(Evaluator *evaluator, const double *pinned) {
    const ChanceModel *chance = &evaluator->kernel->system->chance;
    reset_inputs(evaluator);
    run_start(evaluator, pinned);
    for (int i = 0; i < chance->randoms.count; i++) {
        const RandomInput *random = &chance->randoms.items[i];
        evaluator_set_draws(
            evaluator, random,
            evaluator->variates ? evaluator->variates + (random->slot - chance->draw_slot) : NULL);
    }
    if (chance->randoms.count > 0)
        run_start(evaluator, pinned);
}

void evaluator_set_initializing(Evaluator *evaluator, bool initializing) {
    const Program *start = &evaluator->kernel->start;
    evaluator->values[evaluator->kernel->system->initializing_slot] = initializing;
    for (int i = 0; i < start->count; i++)
        if (start->items[i].step->role == ROLE_FIXED)
            execute_blocks(&start->items[i], 1, evaluator->workspaces,
                           (Pass){.needed_by = NEEDED_BY_START});
}

typedef struct {
    Evaluator *evaluator;
    const double *stocks;
    double *net;
} Intake;

static void take_in(void *context, int index, int worker) {
    (void)worker;
    const Intake *intake = context;
    const Kernel *kernel = intake->evaluator->kernel;
    int first = index * STOCKS_AT_A_TIME, left = kernel->system->stock_count - first;
    int count = left < STOCKS_AT_A_TIME ? left : STOCKS_AT_A_TIME;
    array_clamp(intake->evaluator->values + first, intake->stocks + first, kernel->lowest + first,
                count);
    if (intake->net)
        array_fill(intake->net + first, 0, count);
}

void evaluator_begin_rates(Evaluator *evaluator, double time, const double *stocks, double *net) {
    const System *system = evaluator->kernel->system;
    evaluator->values[system->time_slot] = time;
    team_run(evaluator->team, take_in, &(Intake){evaluator, stocks, net},
             (system->stock_count + STOCKS_AT_A_TIME - 1) / STOCKS_AT_A_TIME);
}

void evaluator_set_state(Evaluator *evaluator, double time, const double *stocks) {
    evaluator_begin_rates(evaluator, time, stocks, NULL);
}
