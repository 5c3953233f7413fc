#include "kernel/native/loop.h"

#include <string.h>

// A tape has the vector registers from 0 up. Those that it leaves hold operands for later terms.
enum { SUM = LOOP_CHECK - 1, ZERO = SUM - 1, LAST_FREE = ZERO - 1 };
enum { INDEX_REGISTERS = 3 }; // from R9 on

static const double NEGATIVE_ZERO = -0.0;

typedef struct {
    LoopWriter *writer;
    X86Code *code;
    int first;      // RCX in the first row
    int rows;       // of a column with an array
    int tape_needs; // registers
    bool has_zero;
    Column held[X86_VECTOR_REGISTERS]; // in the registers from LAST_FREE down
    int held_count;
    const int *indices[INDEX_REGISTERS];
    int index_count;
} RowWriter;

// A flow's ends are often its operands too, in arrays of their own.
static X86Register index_of(RowWriter *row, const int *slots) {
    for (int k = 0; k < row->index_count; k++)
        if (memcmp(row->indices[k], slots, (size_t)row->rows * sizeof *slots) == 0)
            return (X86Register)(R9 + k);
    X86Register target = RAX;
    if (row->index_count < INDEX_REGISTERS) {
        target = (X86Register)(R9 + row->index_count);
        row->indices[row->index_count++] = slots;
    }
    x86_set_pointer(row->code, RAX, slots);
    x86_load_index(row->code, target, RCX);
    return target;
}

static X86Address address_of(RowWriter *row, X86Register base, Column column) {
    if (column.slots)
        return (X86Address){base, index_of(row, column.slots), 0};
    return column.stride ? (X86Address){base, RCX, column.first - row->first}
                         : (X86Address){base, NO_INDEX, column.first};
}

static int count_stocks(const RowWriter *row, Column column) {
    int limit = row->writer->stock_count, count = 0;
    if (!column.slots)
        return column.first >= limit ? 0 : column_at(column, row->rows - 1) < limit ? row->rows : 1;
    for (int i = 0; i < row->rows; i++)
        count += column.slots[i] < limit;
    return count;
}

// Noise below zero reads as zero.
static void load(RowWriter *row, int target, Column column) {
    int stocks = count_stocks(row, column);
    bool clamps = stocks == row->rows && row->writer->clamps;
    row->writer->reads_copies |= stocks > 0 && !clamps;
    X86Address address = address_of(row, clamps ? RDX : RDI, column);
    (column_is_uniform(column) ? x86_broadcast : x86_load)(row->code, target, address);
    if (clamps && !row->has_zero)
        x86_zero(row->code, ZERO);
    if (clamps)
        x86_operate(row->code, X86_MAX, target, ZERO, target);
    row->has_zero |= clamps;
}

// Gives the register that has it, which is `target` if none is free to hold it.
static int fetch(RowWriter *row, int target, Column column) {
    for (int k = 0; k < row->held_count; k++)
        if (row->held[k].slots == column.slots && row->held[k].first == column.first &&
            row->held[k].stride == column.stride)
            return LAST_FREE - k;
    bool is_cheap = column_is_uniform(column) && column.first >= row->writer->stock_count;
    if (!is_cheap && LAST_FREE - row->held_count >= row->tape_needs) {
        target = LAST_FREE - row->held_count;
        row->held[row->held_count++] = column;
    }
    load(row, target, column);
    return target;
}

static void load_number(X86Code *code, int target, const double *number) {
    x86_set_pointer(code, RAX, number);
    x86_broadcast(code, target, (X86Address){RAX, NO_INDEX, 0});
}

static void operate(X86Code *code, const Instruction *instruction, int a, int b, int c) {
    static const X86Operation BINARY[] = {[OP_ADD] = X86_ADD,
                                          [OP_SUBTRACT] = X86_SUBTRACT,
                                          [OP_MULTIPLY] = X86_MULTIPLY,
                                          [OP_DIVIDE] = X86_DIVIDE};
    int target = instruction->target;
    Fusion fusion = instruction->fusion;
    if (fusion) {
        x86_operate(code, fusion == FUSED_GAP_TIMES ? X86_SUBTRACT : X86_MULTIPLY, target, a, b);
        x86_operate(code, fusion == FUSED_TIMES_PLUS ? X86_ADD : X86_MULTIPLY, target, target, c);
    } else if (instruction->node.op == OP_NEGATE) {
        load_number(code, target, &NEGATIVE_ZERO);
        x86_operate(code, X86_SUBTRACT, target, target, a);
    } else if (instruction->node.op == OP_SQRT) {
        x86_operate(code, X86_SQRT, target, a, a);
    } else {
        x86_operate(code, BINARY[instruction->node.op], target, a, b);
    }
}

// A single row's columns are read as runs, which lets like stocks share their code.
static Column from_row(const RowWriter *row, Column column, int offset) {
    return column.slots && row->rows == 1 ? column_run(column.slots[offset])
                                          : column_from(column, offset);
}

// Gives the register that has the result.
static int write_tape(RowWriter *row, const Block *block, int offset) {
    int places[X86_VECTOR_REGISTERS] = {0}, result = 0;
    for (int i = 0; i < block->tape->count; i++) {
        const Instruction *instruction = &block->tape->instructions[i];
        const Node *node = &instruction->node;
        result = instruction->target;
        if (node_is_operand(node))
            result = fetch(row, result, from_row(row, block->operands[node->index], offset));
        else if (node->kind == NODE_NUMBER)
            load_number(row->code, result, &node->number);
        else
            operate(row->code, instruction, places[node->args[0]], places[node->args[1]],
                    places[node->args[2]]);
        places[instruction->target] = result;
    }
    return result;
}

static void change_net(RowWriter *row, Column stocks, X86Operation operation, int flow) {
    X86Address address = address_of(row, RSI, from_row(row, stocks, 0));
    x86_load(row->code, SUM, address);
    x86_operate(row->code, operation, SUM, SUM, flow);
    x86_store(row->code, address, SUM);
}

static void end_loop(X86Code *code) {
    x86_loop(code, 0);
    x86_return(code);
}

void loop_write_block(LoopWriter *writer, const Block *block, unsigned uses) {
    RowWriter row = {writer, &writer->code, .rows = block->count,
                     .tape_needs = block->tape->register_count};
    int result = write_tape(&row, block, 0);
    if (uses & LOOP_KEEPS)
        x86_store(row.code, address_of(&row, RDI, from_row(&row, block->out, 0)), result);
    if (uses & LOOP_TAKES)
        change_net(&row, block->from, X86_SUBTRACT, result);
    if (uses & LOOP_GIVES)
        change_net(&row, block->to, X86_ADD, result);
    end_loop(row.code);
}

void loop_write_sum(LoopWriter *writer, StockRun run, bool adds) {
    RowWriter row = {writer, &writer->code, run.first, .rows = run.count};
    for (int k = 0; k < run.term_count; k++)
        if (run.terms[k].block->tape->register_count > row.tape_needs)
            row.tape_needs = run.terms[k].block->tape->register_count;
    X86Address net = {RSI, RCX, 0};
    int width = row.code->width;
    if (adds)
        x86_load(row.code, SUM, net);
    else
        x86_zero(row.code, SUM);
    for (const NetTerm *term = run.terms; term < run.terms + run.term_count; term++)
        x86_operate(row.code, term->is_gain ? X86_ADD : X86_SUBTRACT, SUM, SUM,
                    write_tape(&row, term->block, term->row));
    x86_store(row.code, net, SUM);
    x86_operate(row.code, X86_SUBTRACT, SUM, SUM, SUM);
    row.code->width = writer->widest; // a narrower operation would clear the other entries
    x86_operate(row.code, X86_ADD, LOOP_CHECK, LOOP_CHECK, SUM);
    row.code->width = width;
    end_loop(row.code);
}
