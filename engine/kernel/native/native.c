#include "kernel/native/native.h"

#include "kernel/native/loop.h"
#include "kernel/native/pages.h"

#include <string.h>

enum {
    MAX_SLOTS = 1 << 27,     // an offset in bytes must fit 32 bits
    STOCKS_PER_SUM = 2048,   // what a thread takes at a time
    MAX_ROWS_TO_ONE_END = 8, // more are added faster in a register, by execute_blocks
    SHORT_ROWS = 16,         // a block with fewer takes longer to interpret than to compute
    MAX_SHORT_BLOCKS = 2048, // in a run program whose short blocks get code of their own
    LOOP_ALIGNMENT = 32,     // in bytes
};

// A loop is written once, however often it is called. In memory the loops come first.
typedef struct {
    Kernel *kernel;
    NativeRates *rates;
    Arena *arena, scratch;
    int width;
    LoopWriter writer;
    X86Code loops, calls;
    Map loop_index;     // where each starts, by its bytes
    IntList call_sites; // each is followed by where its loop starts
    IntList entries;    // of the parts, the sums and the blocks, among the calls; or NONE
} NativeCompiler;

// Gives where the loop that was just written starts.
static int keep_loop(NativeCompiler *compiler) {
    const X86Code *code = &compiler->writer.code;
    size_t size = (size_t)code->bytes.count;
    int start = compiler->scratch.failed
                    ? 0
                    : map_get_bytes(&compiler->loop_index, code->bytes.items, size);
    if (start != NONE)
        return start;
    x86_append(&compiler->loops, (char[LOOP_ALIGNMENT]){0},
               -compiler->loops.bytes.count & (LOOP_ALIGNMENT - 1));
    start = compiler->loops.bytes.count;
    x86_append(&compiler->loops, code->bytes.items, code->bytes.count);
    const void *key = arena_copy(&compiler->scratch, code->bytes.items, size, 1);
    if (key)
        map_put_bytes(&compiler->loop_index, &compiler->scratch, key, size, start);
    return start;
}

static void call_loop(NativeCompiler *compiler, int loop, int from, int to) {
    x86_set(&compiler->calls, RCX, from);
    x86_set(&compiler->calls, R8, to);
    int site = x86_call(&compiler->calls);
    (void)LIST_PUSH(&compiler->scratch, &compiler->call_sites, site);
    (void)LIST_PUSH(&compiler->scratch, &compiler->call_sites, loop);
}

// What one loop is to do: a block, or else a sum.
typedef struct {
    const Block *block;
    unsigned uses;
    StockRun run;
    bool adds; // otherwise doing a row twice does no harm
} LoopTask;

// The widest vectors take all the rows that they can, and narrower ones the rest.
static void write_loops(NativeCompiler *compiler, LoopTask task, int width, int from, int to) {
    for (; from < to; width = width == 8 ? 4 : 1) {
        int end = from + (to - from) / width * width;
        if (end == from)
            continue;
        if (task.block)
            loop_write_block(&compiler->writer, width, task.block, task.uses);
        else
            loop_write_sum(&compiler->writer, width, task.run, task.adds);
        int loop = keep_loop(compiler);
        call_loop(compiler, loop, from, end);
        if (end < to && !task.adds)
            call_loop(compiler, loop, to - width, to);
        from = task.adds ? end : to;
    }
}

// ---- Blocks

static bool shares_an_end(const Block *block) {
    return block->count > 1 && ((column_is_uniform(block->from) && !column_is_none(block->from)) ||
                                (column_is_uniform(block->to) && !column_is_none(block->to)));
}

static bool has_work(const Block *block) {
    return block->needed_by & NEEDED_BY_RATES && !block->is_mode && !block->is_by_stock;
}

static bool can_compile(const Block *block) {
    return by_stock_is_arithmetic(block->tape) &&
           (!shares_an_end(block) || block->count <= MAX_ROWS_TO_ONE_END);
}

static int width_for(const NativeCompiler *compiler, const Block *block) {
    bool is_scalar =
        block->out.slots || block->from.slots || block->to.slots || shares_an_end(block);
    for (int j = 0; j < block->step->rule.formula.operand_count; j++)
        is_scalar |= block->operands[j].slots != NULL;
    return is_scalar ? 1 : compiler->width;
}

static void write_block(NativeCompiler *compiler, const Block *block) {
    int width = width_for(compiler, block);
    unsigned keeps = block->is_read ? LOOP_KEEPS : 0;
    unsigned takes = column_is_none(block->from) ? 0 : LOOP_TAKES;
    unsigned gives = column_is_none(block->to) ? 0 : LOOP_GIVES;
    unsigned later = takes && block->count > 1 && !block_alternates_ends(block) ? gives : 0;
    compiler->rates->needs_zeros |= takes || gives;
    write_loops(compiler,
                (LoopTask){block, (keeps | takes | gives) & ~later, .adds = takes || gives}, width,
                0, block->count);
    if (later)
        write_loops(compiler, (LoopTask){block, later, .adds = true}, width, 0, block->count);
}

static void begin_function(NativeCompiler *compiler, bool has_code) {
    (void)LIST_PUSH(&compiler->scratch, &compiler->entries,
                    has_code ? compiler->calls.bytes.count : NONE);
    if (has_code)
        x86_enter(&compiler->calls);
}

// Each part takes as many blocks as it can, of those that can be compiled or of the others.
static void write_parts(NativeCompiler *compiler, int first, int end) {
    const Block *blocks = compiler->kernel->run.items;
    for (int next; first < end; first = next) {
        next = first + 1;
        if (!has_work(&blocks[first]))
            continue;
        bool has_code = can_compile(&blocks[first]);
        begin_function(compiler, has_code);
        for (next = first;
             next < end && (!has_work(&blocks[next]) || can_compile(&blocks[next]) == has_code);
             next++) {
            if (has_work(&blocks[next]) && has_code)
                write_block(compiler, &blocks[next]);
            else if (has_work(&blocks[next]))
                compiler->rates->needs_zeros |= block_is_flow(&blocks[next]);
        }
        if (has_code)
            x86_leave(&compiler->calls);
        (void)LIST_PUSH(compiler->arena, &compiler->rates->parts,
                        ((NativePart){NULL, first, next - first}));
    }
}

static void write_tiles(NativeCompiler *compiler) {
    const IntList *tiles = &compiler->kernel->staging.tiles;
    NativeRates *rates = compiler->rates;
    if (tiles->count == 0)
        write_parts(compiler, 0, compiler->kernel->run.count);
    for (int i = 0; i < tiles->count; i++) {
        (void)LIST_PUSH(compiler->arena, &rates->tiles, rates->parts.count);
        if (i + 1 < tiles->count)
            write_parts(compiler, tiles->items[i], tiles->items[i + 1]);
    }
}

// For the passes that keep every value: those of roots, delays, metrics and discrete steps.
static void write_short_blocks(NativeCompiler *compiler) {
    const Program *program = &compiler->kernel->run;
    compiler->writer.clamps = false;
    for (int i = 0; program->count <= MAX_SHORT_BLOCKS && i < program->count; i++) {
        const Block *block = &program->items[i];
        bool has_code = block->count < SHORT_ROWS && by_stock_is_arithmetic(block->tape);
        begin_function(compiler, has_code);
        if (!has_code)
            continue;
        write_loops(compiler, (LoopTask){.block = block, .uses = LOOP_KEEPS},
                    width_for(compiler, block), 0, block->count);
        x86_leave(&compiler->calls);
    }
}

// ---- Sums

static void write_sums(NativeCompiler *compiler, const StockRuns *runs) {
    NativeRates *rates = compiler->rates;
    rates->needs_zeros |= runs->count == 0;
    for (int i = 0; i < runs->count;) {
        begin_function(compiler, true);
        x86_zero(&compiler->calls, LOOP_CHECK);
        int first = runs->firsts[i];
        for (; i < runs->count && runs->firsts[i] < first + STOCKS_PER_SUM; i++) {
            StockRun run = by_stock_run(runs, i);
            write_loops(compiler, (LoopTask){.run = run, .adds = rates->needs_zeros},
                        compiler->width, run.first, run.first + run.count);
        }
        x86_test_last(&compiler->calls);
        x86_leave(&compiler->calls);
        (void)LIST_PUSH(compiler->arena, &rates->sums,
                        ((NativePart){NULL, first, runs->firsts[i] - first}));
    }
}

// ---- Putting it in memory

static NativeFunction **function_of_entry(const NativeCompiler *compiler, int entry) {
    const NativeRates *rates = compiler->rates;
    int sum = entry - rates->parts.count, block = sum - rates->sums.count;
    return sum < 0     ? &rates->parts.items[entry].function
           : block < 0 ? &rates->sums.items[sum].function
                       : &compiler->kernel->run.items[block].function;
}

static bool install(NativeCompiler *compiler) {
    X86Code *all = &compiler->loops;
    int calls = all->bytes.count;
    x86_append(all, compiler->calls.bytes.items, compiler->calls.bytes.count);
    if (compiler->scratch.failed || compiler->arena->failed)
        return false;
    for (int i = 0; i < compiler->call_sites.count; i += 2)
        x86_link(all, calls + compiler->call_sites.items[i], compiler->call_sites.items[i + 1]);
    const char *code =
        pages_make_executable(all->bytes.items, (size_t)all->bytes.count, compiler->arena);
    NativeRates *rates = compiler->rates;
    for (int i = 0; code && i < compiler->entries.count; i++) {
        const void *entry = code + calls + compiler->entries.items[i];
        // POSIX promises that this is a function pointer, though C has no cast to say so.
        if (compiler->entries.items[i] != NONE)
            memcpy(function_of_entry(compiler, i), &entry, sizeof entry);
    }
    if (code && rates->parts.count == 0 && rates->sums.count == 1 && !rates->needs_copies)
        rates->whole = rates->sums.items->function;
    return code != NULL;
}

// Clamping each stock as it is read beats a copy, unless they are read one by one.
static bool wants_copies(const Kernel *kernel) {
    for (int stock = 0; stock < kernel->system->stock_count; stock++)
        if (kernel->lowest[stock] != 0)
            return true;
    for (const Block *block = kernel->run.items; block < kernel->run.items + kernel->run.count;
         block++)
        if (has_work(block) &&
            (!can_compile(block) || (block->from.slots && block->count == BLOCK_ROWS)))
            return true;
    return false;
}

const NativeRates *native_compile(Kernel *kernel, const StockRuns *runs, int width, Arena *arena) {
    if (width == 0 || kernel->slot_count > MAX_SLOTS)
        return NULL;
    NativeCompiler compiler = {kernel, NEW(arena, NativeRates), arena, .width = width};
    if (!compiler.rates)
        return NULL;
    compiler.rates->needs_copies = wants_copies(kernel);
    compiler.loops = compiler.calls = (X86Code){.arena = &compiler.scratch, .width = width};
    compiler.writer = (LoopWriter){compiler.loops,
                                   compiler.loops,
                                   arena,
                                   width,
                                   kernel->system->stock_count,
                                   .clamps = !compiler.rates->needs_copies};
    write_tiles(&compiler);
    write_sums(&compiler, runs);
    compiler.rates->needs_copies |= compiler.writer.reads_copies;
    write_short_blocks(&compiler);
    bool is_installed = compiler.calls.bytes.count > 0 && install(&compiler);
    arena_free_scratch(&compiler.scratch, arena);
    return is_installed ? compiler.rates : NULL;
}
