// Finds the operations whose value could be a pulse: flat at both ends of a step, and not between.
// That takes a function that levels off, of something that turns; or two that level off, combined.
// Most models have none, and pay nothing for the search in their steps.
#include "kernel/compiler.h"

#include <string.h>

static bool is_op(const Node *node, Op op) {
    return node->kind == NODE_OP && node->op == op;
}

// What a function makes of an argument that moves.
static unsigned function_shape(Op op, unsigned a) {
    switch (op) {
    case OP_NEGATE: return 0;
    case OP_SIN:
    case OP_COS: return SHAPE_CURVES | SHAPE_SHIFTED | SHAPE_TURNS | SHAPE_PULSES;
    case OP_LOG:
    case OP_LOG10: return SHAPE_CURVES | SHAPE_SHIFTED;
    case OP_ABS:
    case OP_COSH: return SHAPE_CURVES | (a & SHAPE_SHIFTED ? SHAPE_TURNS : 0);
    case OP_EXP:
    case OP_EXPM1:
    case OP_TANH:
    case OP_ATAN: return SHAPE_CURVES | SHAPE_LEVELS | (a & SHAPE_TURNS ? SHAPE_PULSES : 0);
    default: return SHAPE_CURVES;
    }
}

static unsigned binary_shape(Op op, unsigned a, unsigned b) {
    unsigned either = a | b;
    bool do_both_move = a && b;
    unsigned turns = either & SHAPE_SHIFTED ? SHAPE_TURNS : 0;
    unsigned pulses = either & SHAPE_TURNS ? SHAPE_PULSES : 0;
    switch (op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return SHAPE_SHIFTED | (do_both_move && either & SHAPE_CURVES ? SHAPE_TURNS : 0);
    case OP_MULTIPLY: return do_both_move ? SHAPE_CURVES | turns : 0;
    case OP_DIVIDE:
    case OP_RATIO:
        return (b ? SHAPE_CURVES : 0) | (b & SHAPE_CURVES ? SHAPE_LEVELS : 0) |
               (b & SHAPE_TURNS ? SHAPE_PULSES : 0);
    case OP_POWER: return SHAPE_CURVES | pulses | (b ? SHAPE_LEVELS : turns);
    case OP_MIN:
    case OP_MAX: return SHAPE_CURVES | SHAPE_LEVELS | pulses | (do_both_move ? turns : 0);
    default: return 0;
    }
}

// All but SHAPE_PULSES pass from the arguments to the result.
static unsigned shape_of(const Node *node, const unsigned char *shapes) {
    unsigned args[OP_MAX_ARITY] = {0};
    for (int k = 0; k < node_arity(node); k++)
        args[k] = shapes[node->args[k]] & ~(unsigned)SHAPE_PULSES;
    unsigned a = args[0], b = args[1], passed = a | b | args[2];
    if (passed && node->kind == NODE_LOOKUP)
        return passed | SHAPE_CURVES | SHAPE_LEVELS | SHAPE_TURNS | SHAPE_PULSES;
    if (!passed || node->kind != NODE_OP || is_op(node, OP_IF))
        return passed;
    if (node_arity(node) == 1)
        return passed | function_shape(node->op, a);
    bool combines = a & b & SHAPE_LEVELS && node->args[0] != node->args[1];
    return passed | binary_shape(node->op, a, b) | (combines ? SHAPE_TURNS | SHAPE_PULSES : 0);
}

// Gives the shape of the step's value.
static unsigned examine(Kernel *kernel, KernelRule *step, const unsigned char *of_slots,
                        Arena *arena) {
    const Rule *rule = &step->rule;
    if (!step->kind) {
        unsigned members =
            column_varies(rule->operands[0], 0, rule_operand_row(rule, rule->count), of_slots);
        return members & SHAPE_CURVES ? members | SHAPE_TURNS : members;
    }
    unsigned char *shapes = NEW_ARRAY(arena, unsigned char, rule->formula.count);
    for (int i = 0; shapes && i < rule->formula.count; i++) {
        const Node *node = &rule->formula.nodes[i];
        shapes[i] =
            (unsigned char)(node_is_operand(node) ? column_varies(rule->operands[node->index], 0,
                                                                  rule->count, of_slots)
                                                  : shape_of(node, shapes));
        if (shapes[i] & SHAPE_PULSES) {
            step->needed_by |= NEEDED_BY_PULSES;
            kernel->pulses_vary |= shapes[i] & VARIES_IN_RUN;
        }
    }
    step->shapes = shapes;
    return shapes ? shapes[rule->formula.count - 1] & ~(unsigned)SHAPE_PULSES : 0;
}

void compiler_find_pulses(Compiler *compiler, Arena *scratch) {
    Kernel *kernel = compiler->kernel;
    unsigned char *of_slots = NEW_ARRAY(scratch, unsigned char, kernel->slot_count);
    if (!of_slots)
        return;
    for (int stock = 0; stock < kernel->system->stock_count; stock++)
        of_slots[stock] = VARIES_STATE | (kernel->lowest[stock] < 0 ? SHAPE_SHIFTED : 0);
    of_slots[kernel->system->time_slot] = VARIES_TIME | SHAPE_SHIFTED;
    for (int i = 0; i < kernel->steps.count; i++) {
        KernelRule *step = &kernel->steps.items[i];
        if (step->role == ROLE_MOVING && step->needed_by & NEEDED_IN_RUN)
            memset(of_slots + step->rule.first,
                   (int)examine(kernel, step, of_slots, compiler->arena), (size_t)step->rule.count);
    }
}
