#include "kernel/program.h"

#include <stdlib.h>

// A step this long keeps blocks to itself, where its columns are likely to be plain runs.
enum { LONG_RANGE = 16 };
// This many rows in which every column is a run or one slot are quicker as a block of their own.
enum { LONG_RUN = 8 };

static int compare_numbers(long a, long b) {
    return (a > b) - (a < b);
}

// Equal for steps that can share a block, their levels aside.
static long likeness(const KernelRule *step) {
    long ends = column_is_none(step->rule.from) + 2 * column_is_none(step->rule.to);
    long kind = step->kind ? step->kind->id + 1 : 0;
    return kind << 32 | (long)step->needed_by << 5 | (long)step->is_read << 4 |
           (long)step->role << 2 | ends;
}

static int compare_in_level(const RowRange *a, const RowRange *b) {
    int order = compare_numbers(likeness(a->step), likeness(b->step));
    return order ? order
                 : compare_numbers(a->step->rule.first + a->row, b->step->rule.first + b->row);
}

static int compare_for_start(const void *left, const void *right) {
    const RowRange *a = left, *b = right;
    int order = compare_numbers(a->step->start_level, b->step->start_level);
    return order ? order : compare_in_level(a, b);
}

static int compare_for_run(const void *left, const void *right) {
    const RowRange *a = left, *b = right;
    int order = compare_numbers(a->step->run_level, b->step->run_level);
    return order ? order : compare_in_level(a, b);
}

static bool can_join(const RowRange *a, const RowRange *b, Order order) {
    bool same_level = order == ORDER_START ? a->step->start_level == b->step->start_level
                                           : a->step->run_level == b->step->run_level;
    return same_level && likeness(a->step) == likeness(b->step) && b->count < LONG_RANGE;
}

enum { COLUMN_OUT = -3, COLUMN_FROM, COLUMN_TO }; // and from 0 on, the operands

static Column rule_column(const Rule *rule, int which) {
    switch (which) {
    case COLUMN_OUT: return column_run(rule->first);
    case COLUMN_FROM: return rule->from;
    case COLUMN_TO: return rule->to;
    default: return rule->operands[which];
    }
}

static Column join_column(const RowRange *ranges, int count, int which, Arena *arena) {
    int slots[BLOCK_ROWS], rows = 0;
    Column first = column_from(rule_column(&ranges->step->rule, which), ranges->row);
    if (count == 1)
        return column_simplify(first, ranges->count);
    for (int i = 0; i < count; i++) {
        Column column = rule_column(&ranges[i].step->rule, which);
        for (int row = 0; row < ranges[i].count; row++)
            slots[rows++] = column_at(column, ranges[i].row + row);
    }
    return column_pack(slots, rows, arena);
}

static bool add_block(Program *program, const RowRange *ranges, int count, Arena *arena) {
    const KernelRule *step = ranges->step;
    Column *operands = NEW_ARRAY(arena, Column, step->rule.formula.operand_count);
    Block block = {.step = step,
                   .tape = step->kind ? &step->kind->value : NULL,
                   .needed_by = step->needed_by,
                   .is_mode = step->role == ROLE_MODE,
                   .is_read = step->is_read,
                   .operands = operands,
                   .row = ranges->row};
    for (int i = 0; i < count; i++)
        block.count += ranges[i].count;
    block.out = join_column(ranges, count, COLUMN_OUT, arena);
    block.from = join_column(ranges, count, COLUMN_FROM, arena);
    block.to = join_column(ranges, count, COLUMN_TO, arena);
    for (int j = 0; operands && j < step->rule.formula.operand_count; j++)
        operands[j] = join_column(ranges, count, j, arena);
    return !arena->failed && LIST_PUSH(arena, program, block);
}

static int plain_rows_of(Column column, int row, int limit) {
    if (!column.slots || limit < 2)
        return limit;
    const int *slots = column.slots + row;
    int stride = slots[1] - slots[0], rows = 1;
    while ((stride == 0 || stride == 1) && rows < limit && slots[rows] - slots[rows - 1] == stride)
        rows++;
    return rows;
}

// For how many rows from this one, up to the limit, no column needs an array.
static int plain_rows(const Rule *rule, int row, int limit) {
    for (int which = COLUMN_FROM; which < rule->formula.operand_count; which++)
        limit = plain_rows_of(rule_column(rule, which), row, limit);
    return limit;
}

// A long plain run makes a block. Otherwise the block ends where the next one begins.
static int block_length(const Rule *rule, int row, int left) {
    int limit = left < BLOCK_ROWS ? left : BLOCK_ROWS, rows = 0;
    while (rows < limit) {
        int ahead = left - rows < BLOCK_ROWS ? left - rows : BLOCK_ROWS;
        int plain = plain_rows(rule, row + rows, ahead);
        if (plain >= LONG_RUN)
            return rows > 0 ? rows : plain;
        rows += plain;
    }
    return limit;
}

static bool add_alone(Program *program, RowRange range, Arena *arena) {
    for (int done = 0, rows; done < range.count; done += rows) {
        rows = block_length(&range.step->rule, range.row + done, range.count - done);
        if (!add_block(program, &(RowRange){range.step, range.row + done, rows}, 1, arena))
            return false;
    }
    return true;
}

// How many of the ranges, from the first on, fit in one block.
static int joinable(const RowRange *ranges, int count, Order order) {
    int taken = 1, rows = ranges->count;
    if (!ranges->step->kind || rows >= LONG_RANGE)
        return 1;
    while (taken < count && can_join(ranges, &ranges[taken], order) &&
           rows + ranges[taken].count <= BLOCK_ROWS)
        rows += ranges[taken++].count;
    return taken;
}

bool program_build(Program *program, RowRange *ranges, int count, Order order, Arena *arena) {
    *program = (Program){0};
    if (count > 1)
        qsort(ranges, (size_t)count, sizeof *ranges,
              order == ORDER_START ? compare_for_start : compare_for_run);
    for (int i = 0, taken; i < count; i += taken) {
        taken = joinable(&ranges[i], count - i, order);
        if (taken > 1 ? !add_block(program, &ranges[i], taken, arena)
                      : !add_alone(program, ranges[i], arena))
            return false;
    }
    return true;
}
