#include "kernel/by_stock.h"

enum {
    MAX_REGISTERS = 10,
    MAX_REPEATED = 24, // instructions of a flow that is computed for each of its ends
    SHORTEST_RUN = 8,  // rows of a block, unless the model is small
    SMALL_ROWS = 1024, // in all: code for each row of such a model fits the first-level cache
    ROWS_PER_TERM = 4, // on average, at least, in a model that is not small
};

bool by_stock_is_arithmetic(const Tape *tape) {
    for (int i = 0; tape && i < tape->count; i++) {
        const Node *node = &tape->instructions[i].node;
        bool is_simple = node->op <= OP_DIVIDE || node->op == OP_NEGATE || node->op == OP_SQRT;
        if (node->kind == NODE_OP ? !is_simple : node_arity(node) > 0)
            return false;
    }
    return tape && tape->register_count <= MAX_REGISTERS;
}

static bool is_run(Column end, int count) {
    return column_is_none(end) || (!end.slots && (end.stride == 1 || count == 1));
}

// True if its rows can be taken together: no column needs an array, and no two rows share an end.
static bool is_plain(const Block *block) {
    for (int j = 0; j < block->step->rule.formula.operand_count; j++)
        if (block->operands[j].slots)
            return false;
    return is_run(block->from, block->count) && is_run(block->to, block->count);
}

static bool suits(const Block *block, bool is_small) {
    int ends = !column_is_none(block->from) + !column_is_none(block->to);
    return ends > 0 && !block->is_read && by_stock_is_arithmetic(block->tape) &&
           (ends == 1 || block->tape->count <= MAX_REPEATED) &&
           (is_small || (block->count >= SHORTEST_RUN && is_plain(block)));
}

// One end of some rows of a block.
typedef struct {
    NetTerm term;
    int stock, count;
} Span;

typedef LIST(Span) Spans;

// In the order that execute_blocks adds them.
static void list_spans(Spans *spans, const Block *block, Arena *scratch) {
    int length = is_plain(block) ? block->count : 1, count = block->count / length;
    for (int k = 0; k < 2 * count; k++) {
        bool is_gain = block_alternates_ends(block) ? k % 2 : k >= count;
        int row = block_alternates_ends(block) ? k / 2 : k % count;
        Span span = {
            {block, row, is_gain}, column_at(is_gain ? block->to : block->from, row), length};
        if (span.stock != NONE)
            (void)LIST_PUSH(scratch, spans, span);
    }
}

// Sets for each stock the number of its run. Gives how many terms the runs would have.
static long cut_runs(int *run_of, int stock_count, const Spans *spans, bool is_even) {
    for (int stock = 0; stock <= stock_count; stock++)
        run_of[stock] = is_even && stock % BY_STOCK_GRAIN == 0;
    for (int i = 0; !is_even && i < spans->count; i++)
        run_of[spans->items[i].stock] = run_of[spans->items[i].stock + spans->items[i].count] = 1;
    run_of[0] = 0;
    for (int stock = 1; stock < stock_count; stock++)
        run_of[stock] += run_of[stock - 1];
    long terms = 0;
    for (const Span *span = spans->items; span < spans->items + spans->count; span++)
        terms += run_of[span->stock + span->count - 1] - run_of[span->stock] + 1;
    return terms;
}

static bool lay_out_runs(StockRuns *runs, const int *run_of, int stock_count, long terms,
                         Arena *scratch) {
    int count = run_of[stock_count - 1] + 1;
    *runs = (StockRuns){count, NEW_ARRAY(scratch, int, count + 1),
                        NEW_ARRAY(scratch, int, count + 2), NEW_ARRAY(scratch, NetTerm, terms)};
    for (int stock = 0; !scratch->failed && stock < stock_count; stock++)
        runs->firsts[run_of[stock] + 1] = stock + 1;
    return !scratch->failed;
}

// A counting sort, which keeps the order of each run's terms.
static void deal_terms(StockRuns *runs, const Spans *spans, const int *run_of) {
    for (const Span *span = spans->items; span < spans->items + spans->count; span++)
        for (int i = run_of[span->stock]; i <= run_of[span->stock + span->count - 1]; i++)
            runs->starts[i + 2]++;
    for (int i = 1; i <= runs->count; i++)
        runs->starts[i + 1] += runs->starts[i];
    for (const Span *span = spans->items; span < spans->items + spans->count; span++)
        for (int i = run_of[span->stock]; i <= run_of[span->stock + span->count - 1]; i++) {
            NetTerm *term = &runs->terms[runs->starts[i + 1]++];
            *term = span->term;
            term->row += runs->firsts[i] - span->stock;
        }
}

static bool is_small(const Program *program) {
    long rows = 0;
    for (int i = 0; i < program->count; i++)
        rows += program->items[i].needed_by & NEEDED_BY_RATES ? program->items[i].count : 0;
    return rows <= SMALL_ROWS;
}

// The flows that are summed by stock come after all others, in every kind of pass.
static void put_off_sums(Kernel *kernel) {
    Block *blocks = kernel->run.items;
    for (int i = 0; i < kernel->run.count; i++)
        kernel->adds_in_two_passes |= block_is_flow(&blocks[i]) && !blocks[i].is_by_stock;
    for (int i = 0; i < kernel->run.count; i++)
        blocks[i].adds_last = blocks[i].is_by_stock && kernel->adds_in_two_passes;
}

bool by_stock_regroup(Kernel *kernel, StockRuns *runs, Arena *scratch) {
    Block *blocks = kernel->run.items;
    bool has_few_rows = is_small(&kernel->run);
    Spans spans = {0};
    for (int i = 0; i < kernel->run.count; i++)
        if ((blocks[i].is_by_stock = suits(&blocks[i], has_few_rows)))
            list_spans(&spans, &blocks[i], scratch);
    *runs = (StockRuns){0};
    int stock_count = kernel->system->stock_count;
    int *run_of = NEW_ARRAY(scratch, int, stock_count + 1);
    if (scratch->failed || spans.count == 0)
        return !scratch->failed;
    long rows = 0, terms = cut_runs(run_of, stock_count, &spans, false);
    for (int i = 0; i < spans.count; i++)
        rows += spans.items[i].count;
    if (terms > 2 * SMALL_ROWS + rows / ROWS_PER_TERM)
        terms = cut_runs(run_of, stock_count, &spans, true);
    if (!lay_out_runs(runs, run_of, stock_count, terms, scratch))
        return false;
    deal_terms(runs, &spans, run_of);
    put_off_sums(kernel);
    return true;
}
