// Lists for each stock the operations that depend on it, as copies that lie together in memory.
#include "kernel/scalar/scalar.h"

#include <stdlib.h>

enum {
    FEW_OPS = 24, // so many cost less to run than a mispredicted branch does
    // The lists may have this many operations, and so many more for each in the program. Stocks
    // that come after that, as where every rate reads one total, run the whole program.
    BUDGET = 2000000,
    BUDGET_PER_OP = 16,
};

// The operations that read cell i are readers[starts[i]] to readers[starts[i + 1]].
typedef struct {
    const ScalarProgram *program;
    int *starts, *readers;
    int *seen; // for each operation, one more than the latest stock that reached it
    int *found;
} Readers;

static int list_inputs(const ScalarOp *op, int inputs[SCALAR_FAN]) {
    if (op->code == SCALAR_SUM) {
        for (int k = 0; k < SCALAR_FAN; k++)
            inputs[k] = op->a + k;
        return SCALAR_FAN;
    }
    const int all[] = {op->a, op->code == SCALAR_LOOKUP || op->code == SCALAR_WATCH ? NONE : op->b,
                       op->code == SCALAR_MASS_ACTION ? NONE : op->c};
    int count = 0;
    for (int k = 0; k < COUNT_OF(all); k++)
        if (all[k] != NONE)
            inputs[count++] = all[k];
    return count;
}

static void find_readers(const Readers *readers) {
    const ScalarProgram *program = readers->program;
    int inputs[SCALAR_FAN];
    for (int i = 0; i < program->moving.count; i++)
        for (int k = list_inputs(&program->moving.items[i], inputs); k-- > 0;)
            readers->starts[inputs[k]]++;
    for (int cell = 0; cell < program->cell_count; cell++)
        readers->starts[cell + 1] += readers->starts[cell];
    for (int i = 0; i < program->moving.count; i++)
        for (int k = list_inputs(&program->moving.items[i], inputs); k-- > 0;)
            readers->readers[--readers->starts[inputs[k]]] = i;
}

// Adds to the `count` that are found, and gives the new count.
static int add_readers(const Readers *readers, int stock, int cell, int count) {
    for (int k = readers->starts[cell]; k < readers->starts[cell + 1]; k++)
        if (readers->seen[readers->readers[k]] != stock + 1) {
            readers->seen[readers->readers[k]] = stock + 1;
            readers->found[count++] = readers->readers[k];
        }
    return count;
}

// Breadth first. Gives how many there are.
static int reach(const Readers *readers, int stock) {
    int count = add_readers(readers, stock, stock, 0);
    for (int done = 0; done < count; done++) {
        const ScalarOp *op = &readers->program->moving.items[readers->found[done]];
        count = add_readers(readers, stock, op->out, count);
        if (op->code == SCALAR_MASS_ACTION)
            count = add_readers(readers, stock, op->c, count);
    }
    return count;
}

static int compare(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static bool sums_level(const ScalarProgram *program, const ScalarOp *op, int level) {
    return op->code == SCALAR_SUM && op->a >= program->levels[level] &&
           op->a < program->levels[level + 1];
}

// The sums come last, level by level. Those that are alone in theirs need no copy.
static AffectedOps copy_found(ScalarProgram *program, int *found, int count, Arena *arena) {
    const ScalarOp *all = program->moving.items;
    qsort(found, (size_t)count, sizeof *found, compare);
    AffectedOps affected = {program->copies.count, count, program->top_level, 0};
    for (int level = program->top_level - 1; level >= 0 && affected.count > 1; level--) {
        const ScalarOp *last = &all[found[affected.count - 1]];
        if (!sums_level(program, last, level) ||
            sums_level(program, &all[found[affected.count - 2]], level))
            break;
        affected = (AffectedOps){affected.first, affected.count - 1, level,
                                 (last->a - program->levels[level]) / SCALAR_FAN};
    }
    for (int i = 0; i < affected.count; i++)
        (void)LIST_PUSH(arena, &program->copies, all[found[i]]);
    return affected;
}

static void list_all(ScalarProgram *program, const Readers *readers, int stock_count,
                     Arena *arena) {
    const ScalarOps *all = &program->moving;
    AffectedOps *affected = NEW_ARRAY(arena, AffectedOps, stock_count + 1);
    for (int i = 0; i < all->count; i++)
        (void)LIST_PUSH(arena, &program->copies, all->items[i]);
    if (arena->failed)
        return;
    *affected++ = (AffectedOps){.level = program->top_level}; // for NONE
    program->affected = affected;
    long budget = BUDGET + (long)BUDGET_PER_OP * all->count;
    for (int stock = 0; stock < stock_count; stock++) {
        int count = budget > 0 ? reach(readers, stock) : all->count;
        budget -= count;
        affected[stock] = count == all->count ? (AffectedOps){0, count, program->top_level, 0}
                                              : copy_found(program, readers->found, count, arena);
    }
}

void scalar_list_affected(ScalarProgram *program, int stock_count, Arena *arena) {
    size_t count = (size_t)program->moving.count;
    if (count <= FEW_OPS)
        return;
    Arena scratch = {0};
    Readers readers = {program, NEW_ARRAY(&scratch, int, program->cell_count + 1),
                       NEW_ARRAY(&scratch, int, SCALAR_FAN *count), NEW_ARRAY(&scratch, int, count),
                       NEW_ARRAY(&scratch, int, count)};
    if (!scratch.failed) {
        find_readers(&readers);
        list_all(program, &readers, stock_count, arena);
    }
    arena_free_scratch(&scratch, arena);
}
