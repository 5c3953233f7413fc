#include "kernel/execute.h"

#include "kernel/aggregate.h"
#include "kernel/chunks.h"

INLINED void loop_op(Op op, double *out, const Register *args, int count) {
    loop((Form){.kind = NODE_OP, .op = op}, out, args, count);
}

static double on_piece(double read(const Lookup *, double, double), const Lookup *family,
                       double piece, double x, double member) {
    const Lookup *own = lookup_member(family, member);
    return own ? read(own, lookup_member_piece(family, own, piece), x) : NAN;
}

double execute_node(const Evaluator *evaluator, const Node *node, double a, double b, double c) {
    const Lookup *const *lookups = evaluator->kernel->system->lookups.items;
    switch (node->kind) {
    case NODE_OP: return op_apply(node->op, a, b, c);
    case NODE_LOOKUP: return lookup_member_value(lookups[node->index], a, b);
    case NODE_PIECE: return lookup_piece(lookups[node->index], a);
    case NODE_ON_PIECE: return on_piece(lookup_on_piece, lookups[node->index], a, b, c);
    case NODE_SLOPE: return on_piece(lookup_slope, lookups[node->index], a, b, c);
    case NODE_EPOCH: return history_epoch(&evaluator->history, a);
    case NODE_RECALL: return history_recall(&evaluator->history, (int)a, b, c);
    case NODE_TREND: return history_trend(&evaluator->history, (int)a, b, c);
    case NODE_RECENT:
        return history_recent(&evaluator->history, (int)a, b,
                              evaluator->values[evaluator->kernel->system->time_slot], c);
    default: return a; // a delay that is only read at the start
    }
}

// The operations that are not worth a place in the hottest function.
VECTORISED static void operate_further(const Evaluator *evaluator, const Node *node, double *out,
                                       const Register *args, int count) {
    switch (node->kind == NODE_OP ? node->op : OP_COUNT) {
    case OP_NEGATE: loop_op(OP_NEGATE, out, args, count); return;
    case OP_IF: loop_op(OP_IF, out, args, count); return;
    case OP_MIN: loop_op(OP_MIN, out, args, count); return;
    case OP_MAX: loop_op(OP_MAX, out, args, count); return;
    case OP_ABS: loop_op(OP_ABS, out, args, count); return;
    case OP_SQRT: loop_op(OP_SQRT, out, args, count); return;
    case OP_RATIO: loop_op(OP_RATIO, out, args, count); return;
    default: break;
    }
    if (node->kind == NODE_TIMES)
        loop((Form){.kind = NODE_TIMES}, out, args, count);
    else
        for (int i = 0; i < count; i++)
            out[i] =
                execute_node(evaluator, node, *at(args[0], i), *at(args[1], i), *at(args[2], i));
}

INLINED void operate(const Instruction *instruction, const Workspace *workspace,
                     const Register *args, double *out, int count) {
    const Node *node = &instruction->node;
    switch (instruction->fusion) {
    case FUSED_PRODUCT: loop((Form){.fusion = FUSED_PRODUCT}, out, args, count); return;
    case FUSED_GAP_TIMES: loop((Form){.fusion = FUSED_GAP_TIMES}, out, args, count); return;
    case FUSED_TIMES_PLUS: loop((Form){.fusion = FUSED_TIMES_PLUS}, out, args, count); return;
    case FUSED_NOT: break;
    }
    switch (node->kind == NODE_OP ? node->op : OP_COUNT) {
    case OP_ADD: loop_op(OP_ADD, out, args, count); return;
    case OP_SUBTRACT: loop_op(OP_SUBTRACT, out, args, count); return;
    case OP_MULTIPLY: loop_op(OP_MULTIPLY, out, args, count); return;
    case OP_DIVIDE: loop_op(OP_DIVIDE, out, args, count); return;
    default: // A copy, field by field, lets the arguments stay in registers on the other paths.
        operate_further(workspace->evaluator, node, out,
                        (Register[]){{args[0].data, args[0].mask},
                                     {args[1].data, args[1].mask},
                                     {args[2].data, args[2].mask}},
                        count);
    }
}

INLINED Register broadcast(double value, double *room) {
    for (int k = 0; k < CHUNK; k++)
        room[k] = value;
    return (Register){room, 0};
}

// A run of slots is used where it lies.
INLINED Register load(const double *values, Column column, int count, double *restrict room) {
    if (!column.slots)
        return column.stride ? (Register){values + column.first, ~0}
                             : broadcast(values[column.first], room);
    for (int i = 0; i < count; i++)
        room[i] = values[column.slots[i]];
    return (Register){room, ~0};
}

VECTORISED void execute_tape(const Tape *tape, const Workspace *workspace, const Column *operands,
                             int offset, int count, double *outputs) {
    const TapeOutput *next = tape->outputs, *end = next + tape->output_count;
    for (int i = 0; i < tape->count; i++) {
        const Instruction *instruction = &tape->instructions[i];
        const Node *node = &instruction->node;
        double *room = workspace->scratch + (size_t)instruction->target * BLOCK_ROWS;
        Register result;
        if (node_is_operand(node)) {
            result = load(workspace->evaluator->values, column_from(operands[node->index], offset),
                          count, room);
        } else if (node->kind == NODE_NUMBER) {
            result = broadcast(node->number, room);
        } else {
            room = next < end && next->after == i ? outputs : room;
            const Register args[] = {workspace->registers[node->args[0]],
                                     workspace->registers[node->args[1]],
                                     workspace->registers[node->args[2]]};
            operate(instruction, workspace, args, room, count);
            result = (Register){room, ~0};
        }
        workspace->registers[instruction->target] = result;
        for (; next < end && next->after == i; next++, outputs += count)
            if (result.data != outputs)
                loop((Form){0}, outputs, (Register[]){result, result, result}, count);
    }
}

// NOLINTBEGIN(clang-analyzer-core.*): it does not see that every tape writes its outputs
INLINED void add_to(double *restrict totals, Column stocks, double sign,
                    const double *restrict flows, int count) {
    if (stocks.slots) {
        for (int i = 0; i < count; i++)
            totals[stocks.slots[i]] += sign * flows[i];
    } else if (stocks.stride == 1 && count >= CHUNK) {
        Register source = {flows, ~0};
        loop_adding((Form){0}, totals + stocks.first, sign, (Register[]){source, source, source},
                    count);
    } else if (stocks.stride == 1) {
        for (int i = 0; i < count; i++)
            totals[stocks.first + i] += sign * flows[i];
    } else if (stocks.first != NONE) {
        double total = totals[stocks.first];
        for (int i = 0; i < count; i++)
            total += sign * flows[i];
        totals[stocks.first] = total;
    }
}

VECTORISED void execute_add(double *totals, Column stocks, double sign, const double *flows,
                            int count) {
    add_to(totals, stocks, sign, flows, count);
}

// A product with one end, in a run of stocks, need not be stored on the way. False for the rest.
INLINED bool add_directly(const Block *block, const Instruction *sole, const Register *args,
                          double *net) {
    bool is_source = column_is_none(block->from);
    Column end = is_source ? block->to : block->from;
    if (!(is_source || column_is_none(block->to)) || end.slots || !end.stride ||
        block->count < CHUNK)
        return false;
    double sign = is_source ? 1 : -1;
    if (sole->fusion == FUSED_PRODUCT)
        loop_adding((Form){.fusion = FUSED_PRODUCT}, net + end.first, sign, args, block->count);
    else if (!sole->fusion && sole->node.kind == NODE_OP && sole->node.op == OP_MULTIPLY)
        loop_adding((Form){.kind = NODE_OP, .op = OP_MULTIPLY}, net + end.first, sign, args,
                    block->count);
    else
        return false;
    return true;
}

// An argument past the operation's arity repeats the first.
INLINED void load_arguments(const Block *block, const Workspace *workspace, Register *args) {
    const int *operands = block->tape->sole_operands;
    UNROLLED
    for (int k = 0; k < OP_MAX_ARITY; k++)
        args[k] = k > 0 && operands[k] == operands[0]
                      ? args[0]
                      : load(workspace->evaluator->values, block->operands[operands[k]],
                             block->count, workspace->scratch + (size_t)k * BLOCK_ROWS);
}

INLINED bool adds_now(const Block *block, Pass pass) {
    return pass.net && !(block->adds_last && pass.choice == BLOCKS_ALL);
}

INLINED void add_flows(const Block *block, const double *flows, double *net) {
    if (!block_alternates_ends(block)) {
        add_to(net, block->from, -1, flows, block->count);
        add_to(net, block->to, 1, flows, block->count);
        return;
    }
    for (int i = 0; i < block->count; i++) {
        net[block->from.slots[i]] -= flows[i];
        net[block->to.slots[i]] += flows[i];
    }
}

INLINED void run_block(const Block *block, const Workspace *workspace, Pass pass, double *unkept) {
    const Tape *tape = block->tape;
    double *values = workspace->evaluator->values;
    bool is_kept = pass.choice == BLOCKS_ALL || block->is_read;
    double *results = is_kept && !block->out.slots ? values + block->out.first : unkept;
    if (tape->sole == NONE) {
        execute_tape(tape, workspace, block->operands, 0, block->count, results);
    } else {
        Register args[OP_MAX_ARITY];
        load_arguments(block, workspace, args);
        if (!is_kept && add_directly(block, &tape->instructions[tape->sole], args, pass.net))
            return;
        operate(&tape->instructions[tape->sole], workspace, args, results, block->count);
    }
    for (int i = 0; is_kept && block->out.slots && i < block->count; i++)
        values[block->out.slots[i]] = results[i];
    if (adds_now(block, pass))
        add_flows(block, results, pass.net);
}

// Its results are among the values already, or its machine code puts them there.
INLINED void run_kept_block(const Block *block, double *values, Pass pass, double *room) {
    if (pass.choice != BLOCKS_ADDING_LAST)
        block->function(values, NULL, values);
    Column out = block->out.slots ? block->out : column_run(block->out.first);
    if (adds_now(block, pass))
        add_flows(block, load(values, out, block->count, room).data, pass.net);
}

INLINED bool is_chosen(const Block *block, Pass pass) {
    if (!(block->needed_by & pass.needed_by) || (pass.holds_modes && block->is_mode))
        return false;
    return pass.choice == BLOCKS_ALL || block->is_by_stock == (pass.choice != BLOCKS_NOT_BY_STOCK);
}

VECTORISED void execute_blocks(const Block *blocks, int count, const Workspace *workspace,
                               Pass pass) {
    _Alignas(CACHE_LINE) double unkept[BLOCK_ROWS];
    for (const Block *block = blocks; block < blocks + count; block++) {
        if (!is_chosen(block, pass))
            continue;
        if (block->function || pass.choice == BLOCKS_ADDING_LAST)
            run_kept_block(block, workspace->evaluator->values, pass, unkept);
        else if (block->tape)
            run_block(block, workspace, pass, unkept);
        else
            aggregate_rows(&block->step->rule, workspace->evaluator->values, block->row,
                           block->count);
    }
}
// NOLINTEND(clang-analyzer-core.*)
