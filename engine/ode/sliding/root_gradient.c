#include "ode/sliding/root_gradient.h"

#include "kernel/aggregate.h"
#include "kernel/execute.h"

#include <math.h>
#include <stdlib.h>

typedef struct Upstream {
    int slot;
    int step; // that computes it from others, or NONE
} Upstream;

static void list_slot(Differentiator *differentiator, int slot) {
    const Kernel *kernel = differentiator->evaluator->kernel;
    int owner = kernel->owners[slot];
    Role role = owner == NONE ? ROLE_INITIAL : kernel->steps.items[owner].role;
    if (differentiator->is_listed[slot] || role == ROLE_FIXED || role == ROLE_MODE)
        return;
    differentiator->adjoints[slot] = 0;
    differentiator->is_listed[slot] =
        LIST_PUSH(differentiator->arena, &differentiator->upstream,
                  ((Upstream){slot, role == ROLE_MOVING ? owner : NONE}));
}

// Readers first, and what no step computes last.
static int compare_upstream(const void *left, const void *right) {
    const Upstream *a = left, *b = right;
    return a->step != b->step ? b->step - a->step : a->slot - b->slot;
}

static void list_upstream(Differentiator *differentiator, int root) {
    const Kernel *kernel = differentiator->evaluator->kernel;
    differentiator->upstream.count = 0;
    list_slot(differentiator, root);
    for (int i = 0; i < differentiator->upstream.count; i++) {
        Upstream each = differentiator->upstream.items[i];
        if (each.step == NONE)
            continue;
        const Rule *rule = &kernel->steps.items[each.step].rule;
        int row = each.slot - rule->first;
        for (int j = 0; j < rule_operand_count(rule); j++)
            for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
                list_slot(differentiator, column_at(rule->operands[j], k));
    }
    if (differentiator->upstream.count > 1)
        qsort(differentiator->upstream.items, (size_t)differentiator->upstream.count,
              sizeof(Upstream), compare_upstream);
}

static void pass_back(Differentiator *differentiator, Upstream each) {
    Evaluator *evaluator = differentiator->evaluator;
    const KernelRule *step = &evaluator->kernel->steps.items[each.step];
    const Rule *rule = &step->rule;
    const Tape *tape = step->kind ? &step->kind->partials : NULL;
    int row = each.slot - rule->first, begin = rule_operand_row(rule, row);
    int count = tape ? tape->output_count : rule_operand_row(rule, row + 1) - begin;
    while (differentiator->partials.count < count)
        if (!LIST_PUSH(differentiator->arena, &differentiator->partials, 0))
            return;
    double *partials = differentiator->partials.items;
    if (tape)
        execute_tape(tape, evaluator->workspaces, rule->operands, row, 1, partials);
    else
        aggregate_partials(rule, row, evaluator->values, partials);
    for (int k = 0; k < count; k++) {
        int input = tape ? column_at(rule->operands[tape->outputs[k].index], row)
                         : column_at(rule->operands[0], begin + k);
        differentiator->adjoints[input] += differentiator->adjoints[each.slot] * partials[k];
    }
}

// The share that an empty stock can give depends on the state in a way that no formula shows.
static bool is_limited_share(const Evaluator *evaluator, int slot) {
    const Kernel *kernel = evaluator->kernel;
    return kernel->share_slot != NONE && slot >= kernel->share_slot &&
           slot < kernel->share_slot + kernel->system->stock_count && evaluator->values[slot] != 1;
}

void root_gradient_find(Differentiator *differentiator, int root, const int *blend_of,
                        Gradient *gradient) {
    const Evaluator *evaluator = differentiator->evaluator;
    const System *system = evaluator->kernel->system;
    Arena *arena = differentiator->arena;
    gradient->count = 0;
    if (!differentiator->adjoints) {
        differentiator->adjoints = NEW_ARRAY(arena, double, evaluator->kernel->slot_count);
        differentiator->is_listed = NEW_ARRAY(arena, bool, evaluator->kernel->slot_count);
    }
    if (arena->failed)
        return;
    list_upstream(differentiator, root);
    differentiator->adjoints[root] = 1;
    bool is_known = true;
    for (int i = 0; i < differentiator->upstream.count; i++) {
        Upstream each = differentiator->upstream.items[i];
        double adjoint = differentiator->adjoints[each.slot];
        differentiator->is_listed[each.slot] = false;
        if (adjoint == 0)
            continue;
        bool is_term = each.slot < system->stock_count || each.slot == system->time_slot;
        is_known &= !(blend_of && blend_of[each.slot] != NONE) &&
                    !is_limited_share(evaluator, each.slot) && (!is_term || isfinite(adjoint));
        if (each.step != NONE)
            pass_back(differentiator, each);
        else if (is_term)
            (void)LIST_PUSH(arena, gradient, ((GradientTerm){each.slot, adjoint}));
    }
    gradient->count = is_known ? gradient->count : 0;
}

double root_gradient_apply(const Gradient *gradient, const System *system, const double *stocks,
                           double time) {
    double change = 0;
    for (int i = 0; i < gradient->count; i++) {
        GradientTerm term = gradient->items[i];
        change += term.slope * (term.slot == system->time_slot ? time : stocks[term.slot]);
    }
    return change;
}

double root_gradient_size(const Gradient *gradient, const Evaluator *evaluator) {
    double size = 0;
    for (int i = 0; i < gradient->count; i++)
        if (gradient->items[i].slot != evaluator->kernel->system->time_slot)
            size += fabs(gradient->items[i].slope * evaluator->values[gradient->items[i].slot]);
    return size;
}

double root_gradient_slope(const Gradient *gradient, int slot) {
    for (int i = 0; i < gradient->count; i++)
        if (gradient->items[i].slot == slot)
            return gradient->items[i].slope;
    return 0;
}
