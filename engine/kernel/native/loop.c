#include "kernel/native/loop.h"

#include <string.h>

// A tape has the vector registers from 0 up. Those that it leaves hold operands for later terms.
enum { SUM = LOOP_CHECK - 1, ZERO = SUM - 1, MASKED = ZERO - 1, LAST_FREE = MASKED - 1 };
enum { INDEX_REGISTERS = 2 }; // from R9 on

static const double NEGATIVE_ZERO = -0.0;
// A window on these clears the entries before some row, or those from some row on.
static const int64_t MASKS[3][BY_STOCK_GRAIN] = {{0}, {-1, -1, -1, -1, -1, -1, -1, -1}, {0}};

typedef struct {
    LoopWriter *writer;
    X86Code *code, *before; // what is done in each turn, and what only once
    int first;              // RCX in the first row
    int rows;               // of a column with an array
    int tape_needs;         // registers
    bool is_sum, has_zero;
    Column held[X86_VECTOR_REGISTERS]; // in the registers from LAST_FREE down
    int held_count;
    LIST(const int *) indices; // the different arrays of its columns
} RowWriter;

// A flow's ends are often its operands too, in arrays of their own.
static X86Register index_of(RowWriter *row, const int *slots) {
    int k = 0;
    while (k < row->indices.count &&
           memcmp(row->indices.items[k], slots, (size_t)row->rows * sizeof *slots) != 0)
        k++;
    X86Register target = k < INDEX_REGISTERS ? (X86Register)(R9 + k) : RAX;
    if (k == row->indices.count || target == RAX)
        x86_load_index(row->code, target, k * row->rows);
    if (k == row->indices.count)
        (void)LIST_PUSH(row->code->arena, &row->indices, slots);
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
    if (!column.slots && column.first < 0)
        return 1;
    if (!column.slots)
        return column.first >= limit ? 0 : column_at(column, row->rows - 1) < limit ? row->rows : 1;
    for (int i = 0; i < row->rows; i++)
        count += column.slots[i] < limit;
    return count;
}

// Noise below zero reads as zero.
static void load(RowWriter *row, X86Code *code, int target, Column column) {
    int stocks = count_stocks(row, column);
    bool clamps = stocks == row->rows && row->writer->clamps;
    row->writer->reads_copies |= stocks > 0 && !clamps;
    X86Address address = address_of(row, clamps ? RDX : RDI, column);
    (column_is_uniform(column) ? x86_broadcast : x86_load)(code, target, address);
    if (clamps && !row->has_zero)
        x86_zero(row->before, ZERO);
    if (clamps)
        x86_operate(code, X86_MAX, target, ZERO, target);
    row->has_zero |= clamps;
}

// Gives the register that has it, which is `target` if none is free to hold it.
static int fetch(RowWriter *row, int target, Column column) {
    for (int k = 0; k < row->held_count; k++)
        if (row->held[k].slots == column.slots && row->held[k].first == column.first &&
            row->held[k].stride == column.stride)
            return LAST_FREE - k;
    // A sum has too many coefficients to hold, and needs its registers for the stocks.
    bool is_coefficient = column_is_uniform(column) && column.first >= row->writer->stock_count;
    bool is_held =
        !(row->is_sum && is_coefficient) && LAST_FREE - row->held_count >= row->tape_needs;
    if (is_held) {
        target = LAST_FREE - row->held_count;
        row->held[row->held_count++] = column;
    }
    load(row, is_held && is_coefficient ? row->before : row->code, target, column);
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

static RowWriter begin_loop(LoopWriter *writer, int width) {
    writer->code.bytes.count = writer->body.bytes.count = 0;
    writer->code.width = writer->body.width = width;
    return (RowWriter){.writer = writer, .code = &writer->body, .before = &writer->code};
}

// The arrays are copied side by side, in the order of their use, which the processor can foresee.
static void end_loop(RowWriter *row) {
    size_t rows = (size_t)row->rows;
    int *table =
        row->indices.count ? NEW_ARRAY(row->writer->arena, int, rows * row->indices.count) : NULL;
    for (int k = 0; table && k < row->indices.count; k++)
        memcpy(table + k * rows, row->indices.items[k], rows * sizeof *table);
    if (table)
        x86_set_pointer(row->before, R11, table);
    x86_loop(row->code);
    x86_return(row->code);
    x86_append(row->before, row->code->bytes.items, row->code->bytes.count);
}

void loop_write_block(LoopWriter *writer, int width, const Block *block, unsigned uses) {
    RowWriter row = begin_loop(writer, width);
    row.rows = block->count;
    row.tape_needs = block->tape->register_count;
    int result = write_tape(&row, block, 0);
    if (uses & LOOP_KEEPS)
        x86_store(row.code, address_of(&row, RDI, from_row(&row, block->out, 0)), result);
    if (uses & LOOP_TAKES)
        change_net(&row, block->from, X86_SUBTRACT, result);
    if (uses & LOOP_GIVES)
        change_net(&row, block->to, X86_ADD, result);
    end_loop(&row);
}

static int mask(RowWriter *row, int value, int window) {
    x86_set_pointer(row->code, RAX, MASKS);
    int bits = value == MASKED ? 0 : MASKED; // by now the tape has no more use for its registers
    x86_load(row->code, bits, (X86Address){RAX, RCX, window - row->first});
    x86_operate(row->code, X86_AND, MASKED, value, bits);
    return MASKED;
}

// Rows outside the block read the slots beside its own, and are then cleared.
static int write_term(RowWriter *row, NetTerm term) {
    int result = write_tape(row, term.block, term.row), left = term.block->count - term.row;
    if (term.row < 0)
        result = mask(row, result, BY_STOCK_GRAIN + term.row);
    return left < row->rows ? mask(row, result, 2 * BY_STOCK_GRAIN - left) : result;
}

void loop_write_sum(LoopWriter *writer, int width, StockRun run, bool adds) {
    RowWriter row = begin_loop(writer, width);
    row.is_sum = true;
    row.first = run.first;
    row.rows = run.count;
    for (int k = 0; k < run.term_count; k++)
        if (run.terms[k].block->tape->register_count > row.tape_needs)
            row.tape_needs = run.terms[k].block->tape->register_count;
    X86Address net = {RSI, RCX, 0};
    if (adds)
        x86_load(row.code, SUM, net);
    else
        x86_zero(row.code, SUM);
    for (const NetTerm *term = run.terms; term < run.terms + run.term_count; term++)
        x86_operate(row.code, term->is_gain ? X86_ADD : X86_SUBTRACT, SUM, SUM,
                    write_term(&row, *term));
    x86_store(row.code, net, SUM);
    x86_operate(row.code, X86_SUBTRACT, SUM, SUM, SUM);
    row.code->width = writer->widest; // a narrower operation would clear the other entries
    x86_operate(row.code, X86_ADD, LOOP_CHECK, LOOP_CHECK, SUM);
    row.code->width = width;
    end_loop(&row);
}
