#include "kernel/scalar/scalar.h"

#include <math.h>

enum { MAX_TIMED_DEPTH = 1000 }; // of operations that read the time, which are followed recursively
enum { FACTOR_DEPTH = 4 };       // of products, to which a rate is searched for its giver

typedef struct {
    bool moves;
    int timed_depth; // 0 unless it reads the time
    int op;          // in `moving`, or NONE
} CellFacts;

typedef struct {
    const System *system;
    ScalarProgram *program;
    Arena *arena, scratch;
    int *cells; // for each slot, or NONE
    LIST(CellFacts) facts;
    IntList stack, members;
    Map constants; // their cells, by the bytes of a number or of an operation
    bool is_exact, is_unfit;
} ScalarCompiler;

static bool has_failed(const ScalarCompiler *compiler) {
    return compiler->is_unfit || compiler->arena->failed || compiler->scratch.failed;
}

static CellFacts facts_of(const ScalarCompiler *compiler, int cell) {
    return cell == NONE ? (CellFacts){.op = NONE} : compiler->facts.items[cell];
}

// NONE when memory ran out.
static int new_cell(ScalarCompiler *compiler, bool moves) {
    bool is_added = LIST_PUSH(&compiler->scratch, &compiler->facts, ((CellFacts){moves, 0, NONE}));
    return is_added ? compiler->facts.count - 1 : NONE;
}

// `inputs` are the cells that it reads, or NONE. If its `out` is NONE, it gets a new cell.
static int add_op(ScalarCompiler *compiler, ScalarOp op, const int inputs[OP_MAX_ARITY]) {
    ScalarProgram *program = compiler->program;
    op.out = op.out == NONE ? new_cell(compiler, false) : op.out;
    if (has_failed(compiler))
        return NONE;
    CellFacts *facts = &compiler->facts.items[op.out];
    for (int k = 0; k < OP_MAX_ARITY; k++) {
        CellFacts input = facts_of(compiler, inputs[k]);
        facts->moves |= input.moves;
        if (input.timed_depth > 0 && input.timed_depth >= facts->timed_depth)
            facts->timed_depth = input.timed_depth + 1;
    }
    compiler->is_unfit |= compiler->is_exact && facts->timed_depth > MAX_TIMED_DEPTH;
    op.is_timed = facts->timed_depth > 0;
    facts->op = facts->moves ? program->moving.count : NONE;
    ScalarOps *ops = facts->moves ? &program->moving : &program->setup;
    (void)LIST_PUSH(compiler->arena, ops, op);
    return op.out;
}

// Equal constants share a cell, so that those of a uniform landscape stay in the cache.
static int keep_constant(ScalarCompiler *compiler, const void *key, size_t size, int cell) {
    const void *kept = arena_copy(&compiler->scratch, key, 1, size);
    if (kept && cell != NONE)
        (void)map_put_bytes(&compiler->constants, &compiler->scratch, kept, size, cell);
    return cell;
}

static int operate(ScalarCompiler *compiler, Op op, int a, int b, int c) {
    const int key[] = {a, b, c, (int)op};
    bool moves =
        facts_of(compiler, a).moves || facts_of(compiler, b).moves || facts_of(compiler, c).moves;
    int cell = moves ? NONE : map_get_bytes(&compiler->constants, key, sizeof key);
    if (cell != NONE)
        return cell;
    cell = add_op(compiler, (ScalarOp){(short)op, false, NONE, a, b, c}, key);
    return moves ? cell : keep_constant(compiler, key, sizeof key, cell);
}

static int add_number(ScalarCompiler *compiler, double number) {
    CellNumber added = {map_get_bytes(&compiler->constants, &number, sizeof number), number};
    if (added.cell != NONE)
        return added.cell;
    added.cell = new_cell(compiler, false);
    (void)LIST_PUSH(compiler->arena, &compiler->program->numbers, added);
    return keep_constant(compiler, &number, sizeof number, added.cell);
}

// ---- Rules, whose operands already have cells

static int compile_node(ScalarCompiler *compiler, const Rule *rule, int row, const int *earlier,
                        const Node *node) {
    int args[OP_MAX_ARITY] = {NONE, NONE, NONE};
    for (int k = 0; k < node_arity(node); k++)
        args[k] = earlier[node->args[k]];
    const Node *exponent = &rule->formula.nodes[node->args[1]];
    switch (node->kind) {
    case NODE_NUMBER: return add_number(compiler, node->number);
    case NODE_OPERAND: return compiler->cells[column_at(rule->operands[node->index], row)];
    case NODE_LOOKUP:
        return add_op(compiler,
                      (ScalarOp){SCALAR_LOOKUP, false, NONE, args[0], node->index, args[1]}, args);
    case NODE_OP:
        if (node->op == OP_POWER && exponent->kind == NODE_NUMBER && exponent->number == 2)
            return operate(compiler, OP_MULTIPLY, args[0], args[0], NONE);
        return operate(compiler, node->op, args[0], args[1], args[2]);
    default: compiler->is_unfit = true; return NONE;
    }
}

static int compile_formula(ScalarCompiler *compiler, const Rule *rule, int row) {
    IntList *cells = &compiler->members;
    cells->count = 0;
    int cell = NONE;
    for (int i = 0; i < rule->formula.count && !has_failed(compiler); i++) {
        cell = compile_node(compiler, rule, row, cells->items, &rule->formula.nodes[i]);
        (void)LIST_PUSH(&compiler->scratch, cells, cell);
    }
    return cell;
}

static int combine(ScalarCompiler *compiler, Op op, Column members, int first, int end) {
    if (end - first == 1)
        return compiler->cells[column_at(members, first)];
    int middle = first + (end - first) / 2, left = combine(compiler, op, members, first, middle);
    return operate(compiler, op, left, combine(compiler, op, members, middle, end), NONE);
}

static int compile_aggregate(ScalarCompiler *compiler, const Rule *rule, int row) {
    int first = rule->offsets[row], end = rule->offsets[row + 1];
    if (first == end)
        return add_number(compiler, rule->kind == RULE_SUM ? 0 : NAN);
    Op op = rule->kind == RULE_MIN ? OP_MIN : rule->kind == RULE_MAX ? OP_MAX : OP_ADD;
    int all = combine(compiler, op, rule->operands[0], first, end);
    return rule->kind == RULE_MEAN
               ? operate(compiler, OP_DIVIDE, all, add_number(compiler, end - first), NONE)
               : all;
}

// ---- Slots

static int import(ScalarCompiler *compiler, int slot) {
    CellSlot added = {new_cell(compiler, false), slot};
    (void)LIST_PUSH(compiler->arena, &compiler->program->imports, added);
    return added.cell;
}

// True if there were any.
static bool push_missing_operands(ScalarCompiler *compiler, const Rule *rule, int row) {
    int depth = compiler->stack.count;
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++)
            if (compiler->cells[column_at(rule->operands[j], k)] == NONE)
                (void)LIST_PUSH(&compiler->scratch, &compiler->stack,
                                column_at(rule->operands[j], k));
    return compiler->stack.count > depth;
}

// Compiles all that the slot reads, depth first. NONE gives NONE.
static int cell_of(ScalarCompiler *compiler, int slot) {
    const System *system = compiler->system;
    IntList *stack = &compiler->stack;
    if (slot == NONE || !LIST_PUSH(&compiler->scratch, stack, slot))
        return NONE;
    while (stack->count > 0 && !has_failed(compiler)) {
        int top = stack->items[stack->count - 1], *cell = &compiler->cells[top];
        const Rule *rule = system_rule(system, top);
        if (*cell != NONE)
            stack->count--;
        else if (!rule || !(system->varies[top] & (VARIES_TIME | VARIES_STATE)))
            *cell = import(compiler, top);
        else if (!push_missing_operands(compiler, rule, top - rule->first))
            *cell = rule_is_aggregate(rule) ? compile_aggregate(compiler, rule, top - rule->first)
                                            : compile_formula(compiler, rule, top - rule->first);
    }
    return has_failed(compiler) ? NONE : compiler->cells[slot];
}

// ---- Reactions

static int untimed_cell_of(ScalarCompiler *compiler, int slot) {
    int cell = cell_of(compiler, slot);
    compiler->is_unfit |= compiler->is_exact && facts_of(compiler, cell).timed_depth > 0;
    return cell;
}

// The operation that sets the cell, if that is a product which does not read the time.
static ScalarOp *product_of(const ScalarCompiler *compiler, int cell) {
    int index = facts_of(compiler, cell).op;
    ScalarOp *op = index == NONE ? NULL : &compiler->program->moving.items[index];
    return op && op->code == OP_MULTIPLY && !op->is_timed ? op : NULL;
}

static bool has_factor(const ScalarCompiler *compiler, int cell, int stock, int depth) {
    const ScalarOp *product = depth > 0 ? product_of(compiler, cell) : NULL;
    return cell == stock || (product && (has_factor(compiler, product->a, stock, depth - 1) ||
                                         has_factor(compiler, product->b, stock, depth - 1)));
}

static void add_propensity(ScalarCompiler *compiler, int cell, int rate, int giver) {
    ScalarOp *product = product_of(compiler, rate);
    if (product && (giver == NONE || (system_is_counted(compiler->system, giver) &&
                                      has_factor(compiler, rate, giver, FACTOR_DEPTH))))
        *product = (ScalarOp){SCALAR_MASS_ACTION, false, cell, product->a, product->b, rate};
    else
        add_op(compiler, (ScalarOp){SCALAR_PROPENSITY, false, cell, rate, giver, NONE},
               (const int[]){rate, giver, NONE});
}

static void compile_reactions(ScalarCompiler *compiler) {
    ScalarProgram *program = compiler->program;
    ReactionNetwork *network = &program->network;
    for (int i = 0; i < network->reactions.count && !has_failed(compiler); i++) {
        Reaction *reaction = &network->reactions.items[i];
        int rate = reaction->rate = cell_of(compiler, reaction->rate), giver = reaction->giver;
        program->is_timed |= facts_of(compiler, rate).timed_depth > 0;
        if (compiler->is_exact)
            add_propensity(compiler, program->levels[0] + i, rate, giver);
    }
    for (int i = 0; i < network->transfers.count; i++) {
        Transfer *transfer = &network->transfers.items[i];
        transfer->amount = untimed_cell_of(compiler, transfer->amount);
        transfer->share = untimed_cell_of(compiler, transfer->share);
    }
    program->rate_import_count = program->imports.count;
}

// Each level is padded with zeros to whole groups.
static void lay_out_tree(ScalarCompiler *compiler) {
    ScalarProgram *program = compiler->program;
    int count = program->network.reactions.count;
    do {
        program->levels[program->top_level++] = compiler->facts.count;
        count = count > 0 ? (count + SCALAR_FAN - 1) / SCALAR_FAN : 1;
        for (int i = 0; i < count * SCALAR_FAN; i++)
            new_cell(compiler, program->top_level > 1);
    } while (count > 1);
    program->levels[program->top_level] = new_cell(compiler, true);
}

static void sum_tree(ScalarCompiler *compiler) {
    const int *levels = compiler->program->levels;
    for (int level = 0; level < compiler->program->top_level; level++)
        for (int i = 0; levels[level] + i * SCALAR_FAN < levels[level + 1]; i++)
            add_op(compiler,
                   (ScalarOp){SCALAR_SUM, false, levels[level + 1] + i,
                              levels[level] + i * SCALAR_FAN, NONE, NONE},
                   (const int[]){NONE, NONE, NONE});
}

// ---- Metrics and events

static bool reads_time(const System *system, Column column, int count) {
    return !column_is_none(column) && column_varies(column, 0, count, system->varies) & VARIES_TIME;
}

// An exact method could not tell when something that reads the time has changed.
static bool can_watch(const ScalarCompiler *compiler, const Kernel *kernel) {
    const System *system = compiler->system;
    bool is_timed = false;
    for (int i = 0; i < system->events.count; i++) {
        const Event *event = &system->events.items[i];
        is_timed |= reads_time(system, event->when, event->quantity->domain->count) ||
                    reads_time(system, event->rate, event->quantity->domain->count);
    }
    for (int i = 0; i < system->metrics.count; i++)
        is_timed |= system->metrics.items[i].kind != METRIC_FINAL &&
                    reads_time(system, column_same(system->metrics.items[i].slot), 1);
    return kernel->delays.count == 0 && !(is_timed && compiler->is_exact);
}

static int watch(ScalarCompiler *compiler, int slot, int flag) {
    int cell = cell_of(compiler, slot);
    if (facts_of(compiler, cell).moves)
        add_op(compiler, (ScalarOp){SCALAR_WATCH, false, NONE, cell, flag, NONE},
               (const int[]){cell, NONE, NONE});
    return cell;
}

static void watch_all(ScalarCompiler *compiler) {
    const System *system = compiler->system;
    for (int i = 0; i < system->event_order.count; i++) {
        EventInstance instance = system->event_order.items[i];
        const Event *event = &system->events.items[instance.event];
        watch(compiler, column_at(event->when, instance.element), WATCHED_BY_EVENTS);
        watch(compiler, column_at(event->rate, instance.element), WATCHED_BY_EVENTS);
    }
    for (int i = 0; i < system->metrics.count; i++) {
        const Metric *metric = &system->metrics.items[i];
        if (metric->kind == METRIC_FINAL)
            continue;
        CellSlot watched = {watch(compiler, metric->slot, WATCHED_BY_METRICS), metric->slot};
        (void)LIST_PUSH(compiler->arena, &compiler->program->metrics, watched);
    }
}

// ---- The whole

static void begin(ScalarCompiler *compiler) {
    const System *system = compiler->system;
    ScalarProgram *program = compiler->program;
    ReactionNetwork *network = &program->network;
    *network = system->chance.network;
    network->reactions.items = arena_copy(compiler->arena, network->reactions.items,
                                          (size_t)network->reactions.count, sizeof(Reaction));
    network->transfers.items = arena_copy(compiler->arena, network->transfers.items,
                                          (size_t)network->transfers.count, sizeof(Transfer));
    for (int slot = 0; slot < system->slot_count; slot++)
        compiler->cells[slot] = slot < system->stock_count ? new_cell(compiler, true) : NONE;
    program->time_cell = compiler->cells[system->time_slot] = new_cell(compiler, true);
    if (!has_failed(compiler))
        compiler->facts.items[program->time_cell].timed_depth = 1;
}

static void finish(ScalarCompiler *compiler) {
    ScalarProgram *program = compiler->program;
    program->cell_count = compiler->facts.count;
    int *timed_ops =
        program->is_timed ? NEW_ARRAY(compiler->arena, int, program->cell_count + 1) : NULL;
    for (int cell = NONE; timed_ops && cell < program->cell_count; cell++)
        timed_ops[cell + 1] =
            facts_of(compiler, cell).timed_depth > 0 ? facts_of(compiler, cell).op : NONE;
    program->timed_ops = timed_ops ? timed_ops + 1 : NULL;
    if (compiler->is_exact)
        scalar_list_affected(program, compiler->system->stock_count, compiler->arena);
}

static void compile(ScalarCompiler *compiler, const Kernel *kernel) {
    begin(compiler);
    if (compiler->is_exact)
        lay_out_tree(compiler);
    if (has_failed(compiler))
        return;
    compile_reactions(compiler);
    compiler->program->watches = can_watch(compiler, kernel);
    if (compiler->program->watches)
        watch_all(compiler);
    sum_tree(compiler);
    if (!has_failed(compiler))
        finish(compiler);
}

const ScalarProgram *scalar_compile(const Kernel *kernel, Arena *arena) {
    const System *system = kernel->system;
    if (system->chance.has_smooth_flows)
        return NULL;
    ScalarCompiler compiler = {system, NEW(arena, ScalarProgram), arena,
                               .is_exact = !method_is(system->run.method, TRAIT_DISCRETE)};
    compiler.cells = NEW_ARRAY(&compiler.scratch, int, system->slot_count);
    if (compiler.program && compiler.cells)
        compile(&compiler, kernel);
    bool has_program = !has_failed(&compiler);
    arena_free_scratch(&compiler.scratch, arena);
    return has_program ? compiler.program : NULL;
}
