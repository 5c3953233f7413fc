#include "steady/dependence.h"

#include "steady/shape.h"

// Why a slot matters. Flows are balanced with `initializing` true, which is when the shapes hold,
// but starting values are computed with it false. So all that those read is taken to matter.
enum { FOR_FLOW = 1, FOR_START = 2 };

typedef struct {
    const System *system;
    Shapes shapes;
    unsigned char *needs; // for each slot
} Tracer;

static void find_shapes(Tracer *tracer, Evaluator *evaluator) {
    const Kernel *kernel = evaluator->kernel;
    evaluator_start(evaluator, NULL);
    evaluator_set_initializing(evaluator, true);
    evaluator_run(evaluator, &kernel->run, (Pass){.needed_by = NEEDED_BY_RATES});
    for (int stock = 0; stock < tracer->system->stock_count; stock++)
        tracer->shapes.of_slot[stock].degree = SHAPE_CURVED;
    for (int i = 0; i < tracer->system->inputs.count; i++)
        tracer->shapes.of_slot[tracer->system->inputs.items[i].slot].degree = SHAPE_CURVED;
    for (int i = 0; i < kernel->steps.count; i++)
        if (kernel->steps.items[i].role != ROLE_INITIAL)
            shape_infer(&tracer->shapes, &kernel->steps.items[i].rule);
}

static bool may_be_steady(const Tracer *tracer, int stock) {
    int slot = stock == NONE ? NONE : tracer->system->steady[stock];
    return slot != NONE &&
           (tracer->shapes.of_slot[slot].degree || tracer->shapes.evaluator->values[slot] != 0);
}

static void need_all_operands(Tracer *tracer, const Rule *rule, int row) {
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
            tracer->needs[column_at(rule->operands[j], k)] |= FOR_START;
}

static void trace_row(Tracer *tracer, const KernelRule *step, int row) {
    const Rule *rule = &step->rule;
    unsigned needs = tracer->needs[rule->first + row];
    if (may_be_steady(tracer, column_at(rule->from, row)) ||
        may_be_steady(tracer, column_at(rule->to, row)))
        needs |= FOR_FLOW;
    if (needs & FOR_START || (needs && step->role == ROLE_INITIAL))
        need_all_operands(tracer, rule, row);
    else if (needs && shape_list_inputs(&tracer->shapes, step, row))
        for (int i = 0; i < tracer->shapes.inputs.count; i++)
            tracer->needs[tracer->shapes.inputs.items[i]] |= FOR_FLOW;
}

// Goes backwards, so that a row is visited after all those that read it.
static void trace(Tracer *tracer, const Kernel *kernel) {
    for (int stock = 0; stock < tracer->system->stock_count; stock++)
        if (may_be_steady(tracer, stock))
            tracer->needs[stock] = tracer->needs[tracer->system->steady[stock]] = FOR_START;
    for (int i = kernel->steps.count - 1; i >= 0; i--)
        for (int row = 0; row < kernel->steps.items[i].rule.count; row++)
            trace_row(tracer, &kernel->steps.items[i], row);
}

bool dependence_list_inputs(Evaluator *evaluator, IntList *inputs, Arena *arena) {
    const Kernel *kernel = evaluator->kernel;
    Arena scratch = {0};
    Tracer tracer = {kernel->system,
                     .needs = NEW_ARRAY(&scratch, unsigned char, kernel->slot_count)};
    if (shape_init(&tracer.shapes, evaluator, &scratch)) {
        find_shapes(&tracer, evaluator);
        trace(&tracer, kernel);
        for (int i = 0; i < kernel->system->inputs.count; i++)
            if (tracer.needs[kernel->system->inputs.items[i].slot])
                (void)LIST_PUSH(arena, inputs, i);
    }
    arena_free_scratch(&scratch, arena);
    return !arena->failed;
}
