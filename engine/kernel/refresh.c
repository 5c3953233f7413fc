#include "kernel/refresh.h"

#include <math.h>

bool refresher_init(Refresher *refresher, Evaluator *evaluator, Arena *arena) {
    *refresher = (Refresher){evaluator, arena,
                             NEW_ARRAY(arena, long, evaluator->kernel->slot_count), .stamp = 1};
    return refresher->stamps != NULL;
}

void refresher_invalidate(Refresher *refresher) {
    refresher->stamp++;
}

void refresher_keep(Refresher *refresher, int slot) {
    refresher->stamps[slot] = refresher->stamp;
}

// The step that must run for this slot, or NULL if it is up to date.
static const KernelRule *stale_step(const Refresher *refresher, int slot) {
    const Kernel *kernel = refresher->evaluator->kernel;
    int owner = kernel->owners[slot];
    if (owner == NONE || refresher->stamps[slot] == refresher->stamp)
        return NULL;
    return step_moves(&kernel->steps.items[owner]) ? &kernel->steps.items[owner] : NULL;
}

static void push_stale_inputs(Refresher *refresher, const Rule *rule, int row) {
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
            if (stale_step(refresher, column_at(rule->operands[j], k)))
                (void)LIST_PUSH(refresher->arena, &refresher->stack,
                                column_at(rule->operands[j], k));
}

double refresher_value(Refresher *refresher, int slot) {
    IntList *stack = &refresher->stack;
    stack->count = 0;
    if (!LIST_PUSH(refresher->arena, stack, slot))
        return NAN;
    while (stack->count > 0) {
        int depth = stack->count, top = stack->items[depth - 1];
        const KernelRule *step = stale_step(refresher, top);
        if (step)
            push_stale_inputs(refresher, &step->rule, top - step->rule.first);
        if (stack->count > depth)
            continue;
        if (step)
            evaluator_run_row(refresher->evaluator, step, top - step->rule.first);
        refresher->stamps[top] = refresher->stamp;
        stack->count--;
    }
    return refresher->arena->failed ? NAN : refresher->evaluator->values[slot];
}
