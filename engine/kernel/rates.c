#include "kernel/rates.h"

#include "base/vectorised.h"
#include "kernel/execute.h"
#include "kernel/native/native.h"
#include "linalg/arrays.h"

#include <stdatomic.h>

typedef struct {
    const Evaluator *evaluator;
    const NativeRates *native;
    const double *stocks;
    double *net;
    const int *tiles;
    atomic_bool has_fault;
} RatesTask;

static Pass pass_over(BlockChoice choice, double *net) {
    return (Pass){NEEDED_BY_RATES, .holds_modes = true, net, choice};
}

static void run_parts(const RatesTask *task, int first, int end, int worker) {
    const Evaluator *evaluator = task->evaluator;
    for (const NativePart *part = task->native->parts.items + first; first < end; first++, part++)
        if (part->function)
            part->function(evaluator->values, task->net, task->stocks);
        else
            execute_blocks(evaluator->kernel->run.items + part->first, part->count,
                           &evaluator->workspaces[worker],
                           pass_over(BLOCKS_NOT_BY_STOCK, task->net));
}

static void run_tile(void *context, int index, int worker) {
    const RatesTask *task = context;
    run_parts(task, task->tiles[index], task->tiles[index + 1], worker);
}

static void run_sum(void *context, int index, int worker) {
    (void)worker;
    RatesTask *task = context;
    if (!task->native->sums.items[index].function(task->evaluator->values, task->net, task->stocks))
        task->has_fault = true;
}

static void run_stages(RatesTask *task) {
    const NativeRates *native = task->native;
    ThreadTeam *team = task->evaluator->team;
    const IntList *stages = &task->evaluator->kernel->staging.stages;
    if (!team || stages->count == 0)
        run_parts(task, 0, native->parts.count, 0);
    for (int i = 0; team && i + 1 < stages->count; i++) {
        task->tiles = native->tiles.items + stages->items[i];
        team_run(team, run_tile, task, stages->items[i + 1] - stages->items[i]);
    }
}

NOT_INLINED static bool evaluate_in_parts(Evaluator *evaluator, double time, const double *stocks,
                                          double *net) {
    const Kernel *kernel = evaluator->kernel;
    const NativeRates *native = kernel->native;
    int count = kernel->system->stock_count;
    if (!native) {
        evaluator_begin_rates(evaluator, time, stocks, net);
        evaluator_run(evaluator, &kernel->run, pass_over(BLOCKS_NOT_BY_STOCK, net));
        evaluator_run(evaluator, &kernel->run, pass_over(BLOCKS_BY_STOCK, net));
        return array_is_finite(net, count);
    }
    if (native->needs_copies)
        evaluator_begin_rates(evaluator, time, stocks, native->needs_zeros ? net : NULL);
    else if (native->needs_zeros)
        array_fill(net, 0, count);
    RatesTask task = {evaluator, native, native->needs_copies ? evaluator->values : stocks,
                      net,       NULL,   false};
    if (native->parts.count > 0)
        run_stages(&task);
    team_run(evaluator->team, run_sum, &task, native->sums.count);
    return native->sums.count > 0 ? !task.has_fault : array_is_finite(net, count);
}

// Most small models are one call, and any more would be much of their time.
bool rates_evaluate(Evaluator *evaluator, double time, const double *stocks, double *net) {
    const NativeRates *native = evaluator->kernel->native;
    evaluator->values[evaluator->kernel->system->time_slot] = time;
    return native && native->whole ? native->whole(evaluator->values, net, stocks)
                                   : evaluate_in_parts(evaluator, time, stocks, net);
}
