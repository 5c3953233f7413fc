#include "steady/memo.h"

#include "steady/dependence.h"

static double input_value(const Evaluator *evaluator, int index) {
    return evaluator->values[evaluator->kernel->system->inputs.items[index].slot];
}

// What matters is found only for the second start, which most runs never have.
static bool still_holds(SteadyMemo *memo, Evaluator *evaluator) {
    if (!memo->has_dependence) {
        memo->has_dependence = dependence_list_inputs(evaluator, &memo->dependence, &memo->arena);
        evaluator_start(evaluator, NULL);
    }
    for (int i = 0; i < memo->dependence.count; i++) {
        int index = memo->dependence.items[i];
        if (input_value(evaluator, index) != memo->inputs[index])
            return false;
    }
    return memo->has_dependence;
}

static bool remember(SteadyMemo *memo, const Evaluator *evaluator) {
    const System *system = evaluator->kernel->system;
    if (!memo->stocks) {
        memo->inputs = NEW_ARRAY(&memo->arena, double, system->inputs.count);
        memo->stocks = NEW_ARRAY(&memo->arena, double, system->stock_count);
    }
    if (memo->arena.failed)
        return false;
    for (int i = 0; i < system->inputs.count; i++)
        memo->inputs[i] = input_value(evaluator, i);
    steady_copy_stocks(evaluator, memo->stocks);
    return true;
}

// A solution that came with a warning is not kept, so that each run gets the warning.
pf_status steady_memo_start(SteadyMemo *memo, Evaluator *evaluator, Log *log) {
    const Kernel *kernel = evaluator->kernel;
    if (!system_has_steady(kernel->system, evaluator->values))
        return PF_OK;
    if (memo->is_valid && still_holds(memo, evaluator)) {
        evaluator_start(evaluator, memo->stocks);
        return PF_OK;
    }
    bool has_doubts;
    pf_status status = steady_solve(evaluator, log, &has_doubts);
    memo->is_valid = status == PF_OK && !has_doubts && kernel->delays.count == 0 &&
                     kernel->share_slot == NONE && kernel->system->chance.randoms.count == 0 &&
                     remember(memo, evaluator);
    return status;
}

void steady_memo_free(SteadyMemo *memo) {
    arena_free(&memo->arena);
}
