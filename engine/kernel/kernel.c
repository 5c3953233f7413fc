#include "kernel/compiler.h"
#include "kernel/derive.h"
#include "kernel/native/native.h"
#include "kernel/native/x86.h"
#include "kernel/program.h"
#include "kernel/scalar/scalar.h"

#include <math.h>

static void note_registers(Kernel *kernel, const Tape *tape) {
    if (tape->register_count > kernel->register_count)
        kernel->register_count = tape->register_count;
}

static bool has_state(Formula formula) {
    for (int i = 0; i < formula.count; i++)
        if (formula.nodes[i].kind == NODE_STATE)
            return true;
    return false;
}

static const CompiledFormula *compile_formula(Compiler *compiler, Formula formula) {
    size_t size = (size_t)formula.count * sizeof(Node);
    int known = map_get_bytes(&compiler->formula_index, formula.nodes, size);
    if (known != NONE)
        return compiler->formulas.items[known];
    Arena *arena = compiler->arena;
    CompiledFormula *kind = NEW(arena, CompiledFormula);
    int result = formula.count - 1;
    if (!kind || !tape_compile(&kind->value, formula.nodes, formula.count, &result, 1, arena) ||
        (has_state(formula) && !derive_gradient(&kind->gradient, formula, arena)))
        return NULL;
    kind->id = compiler->formulas.count;
    note_registers(compiler->kernel, &kind->value);
    note_registers(compiler->kernel, &kind->gradient);
    bool is_kept = LIST_PUSH(arena, &compiler->formulas, kind) &&
                   map_put_bytes(&compiler->formula_index, arena, formula.nodes, size, kind->id);
    return is_kept ? kind : NULL;
}

Column compiler_add_rule(Compiler *compiler, Rule rule, Role role, const Rule *origin) {
    Kernel *kernel = compiler->kernel;
    if (rule.first == NONE) {
        compiler->arena->failed |= rule.count > KERNEL_MAX_SLOTS - kernel->slot_count;
        rule.first = kernel->slot_count;
        kernel->slot_count += compiler->arena->failed ? 0 : rule.count;
    }
    if (rule.is_counted)
        rule.from = rule.to = column_same(NONE);
    KernelRule step = {.rule = rule, .role = role, .origin = origin};
    if (rule.kind == RULE_FORMULA && !compiler->arena->failed)
        step.kind = compile_formula(compiler, rule.formula);
    (void)LIST_PUSH(compiler->arena, &kernel->steps, step);
    return rule.count == 1 ? column_same(rule.first) : column_run(rule.first);
}

static void add_rule(Compiler *compiler, const Rule *rule) {
    if (rule_defines(rule, MEMBER_STOCK))
        compiler_add_rule(compiler, *rule, ROLE_INITIAL, rule);
    else if (!(rule->varies & VARIES_IN_RUN))
        compiler_add_rule(compiler, *rule, ROLE_FIXED, rule);
    else if (rule_is_aggregate(rule))
        compiler_add_rule(compiler, *rule, ROLE_MOVING, rule);
    else
        compiler_split(compiler, rule);
}

// One more share stands before those of the stocks, for the end NONE. It is always 1.
static void describe_stocks(Kernel *kernel, Arena *arena) {
    const System *system = kernel->system;
    double *lowest = NEW_ARRAY(arena, double, system->stock_count);
    bool prevents = false;
    for (int stock = 0; lowest && stock < system->stock_count; stock++) {
        lowest[stock] = system->negative[stock] == NEGATIVE_ALLOW ? -INFINITY : 0;
        prevents |= system->negative[stock] == NEGATIVE_PREVENT;
    }
    kernel->lowest = lowest;
    kernel->share_slot = prevents ? kernel->slot_count + 1 : NONE;
    kernel->slot_count += prevents ? system->stock_count + 1 : 0;
}

static void derive_partials(Compiler *compiler, const KernelRule *step) {
    CompiledFormula *kind = compiler->formulas.items[step->kind->id];
    Formula formula = step->rule.formula;
    Node *nodes = kind->partials.count > 0 ? NULL
                                           : arena_copy(compiler->arena, formula.nodes,
                                                        (size_t)formula.count, sizeof(Node));
    for (int i = 0; nodes && i < formula.count; i++)
        nodes[i].kind = nodes[i].kind == NODE_OPERAND ? NODE_STATE : nodes[i].kind;
    formula.nodes = nodes;
    if (nodes && derive_gradient(&kind->partials, formula, compiler->arena))
        note_registers(compiler->kernel, &kind->partials);
}

// Whether the state slides along a threshold depends on how the root function moves with time too.
static void derive_root_functions(Compiler *compiler) {
    const Kernel *kernel = compiler->kernel;
    unsigned varies = 0;
    for (int i = 0; i < kernel->switches.count; i++)
        varies |= kernel->switches.items[i].varies;
    for (int i = 0; varies & VARIES_STATE && i < kernel->steps.count; i++) {
        const KernelRule *step = &kernel->steps.items[i];
        if (step->kind && step->role == ROLE_MOVING && step->needed_by & NEEDED_BY_ROOTS)
            derive_partials(compiler, step);
    }
}

static void build_program(Compiler *compiler, Program *program, unsigned needed_by, Order order) {
    const Kernel *kernel = compiler->kernel;
    Arena scratch = {0};
    RowRange *ranges = NEW_ARRAY(&scratch, RowRange, kernel->steps.count);
    int count = 0;
    for (int i = 0; ranges && i < kernel->steps.count; i++)
        if (kernel->steps.items[i].needed_by & needed_by)
            ranges[count++] =
                (RowRange){&kernel->steps.items[i], 0, kernel->steps.items[i].rule.count};
    compiler->arena->failed |= scratch.failed;
    if (!compiler->arena->failed)
        program_build(program, ranges, count, order, compiler->arena);
    arena_free(&scratch);
}

static void compile_rates(Kernel *kernel, Arena *arena) {
    Arena scratch = {0};
    StockRuns runs;
    if (!arena->failed && by_stock_regroup(kernel, &runs, &scratch))
        kernel->native = native_compile(kernel, &runs, x86_widest(), arena);
    arena_free_scratch(&scratch, arena);
}

// NULL if no stock may start steady, or no flow jumps.
static const Kernel *compile_mean_field(const System *system, Arena *arena) {
    int stock = 0;
    while (stock < system->stock_count && system->steady[stock] == NONE)
        stock++;
    if (stock == system->stock_count || system->chance.network.reactions.count == 0)
        return NULL;
    System *smooth = arena_copy(arena, system, 1, sizeof *system);
    Rule *rules =
        arena_copy(arena, system->rules.items, (size_t)system->rules.count, sizeof *rules);
    if (arena->failed)
        return NULL;
    for (int i = 0; i < system->rules.count; i++)
        rules[i].is_counted = false;
    smooth->rules.items = rules;
    smooth->run.method = METHOD_DEFAULT;
    smooth->chance.network = (ReactionNetwork){0};
    return kernel_compile(smooth, arena);
}

const Kernel *kernel_compile(const System *system, Arena *arena) {
    Kernel *kernel = NEW(arena, Kernel);
    if (!kernel)
        return NULL;
    *kernel = (Kernel){.system = system,
                       .slot_count = system->slot_count + 1,
                       .register_count = OP_MAX_ARITY,
                       .horizon_slot = system->slot_count};
    Compiler compiler = {
        .kernel = kernel, .arena = arena, .feedback = compiler_find_feedback(system, arena)};
    describe_stocks(kernel, arena);
    for (int i = 0; i < system->rules.count && !arena->failed; i++)
        add_rule(&compiler, &system->rules.items[i]);
    if (!arena->failed)
        compiler_schedule(&compiler);
    if (!arena->failed)
        derive_root_functions(&compiler);
    build_program(&compiler, &kernel->start, NEEDED_BY_START, ORDER_START);
    build_program(&compiler, &kernel->run, NEEDED_BY_OUTPUT, ORDER_RUN);
    compiler_stage(&compiler);
    compile_rates(kernel, arena);
    if (method_is(system->run.method, TRAIT_STOCHASTIC) && !arena->failed) {
        kernel->jumps = scalar_compile(kernel, arena);
        kernel->mean_field = compile_mean_field(system, arena);
    }
    return arena->failed ? NULL : kernel;
}
