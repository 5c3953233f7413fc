// Sorts the variables by what each reads at the same moment, to find cycles and constants.
#include "base/graph.h"
#include "exchange/xmile/write/code.h"

#include <math.h>

enum { CYCLE_NAMES_SHOWN = 20 };

typedef struct {
    Importer *importer;
    bool follows_delays;
    IntList targets;
    Graph graph;
    GraphOrder sorted;
} Sorter;

static Memory memory_of(const Syntax *node) {
    return node->kind == SYNTAX_BUILTIN ? node->builtin->memory : MEMORY_NONE;
}

bool xmile_breaks_cycle(const Syntax *node) {
    return memory_of(node) == MEMORY_PIPELINE && node->args.count == 3;
}

static void add_edges(void *context, Syntax *node) {
    Sorter *sorter = context;
    Memory memory = memory_of(node);
    if (node->kind == SYNTAX_BROKEN || memory == MEMORY_STOCK || memory == MEMORY_SAMPLE ||
        memory == MEMORY_SHAPE || (xmile_breaks_cycle(node) && !sorter->follows_delays))
        return;
    if (node->kind == SYNTAX_VARIABLE)
        (void)LIST_PUSH(sorter->importer->arena, &sorter->targets, node->variable->index);
    xmile_each_child(node, add_edges, sorter);
}

static bool sort(Sorter *sorter) {
    Importer *importer = sorter->importer;
    int count = importer->variables.count, *starts = NEW_ARRAY(importer->arena, int, count + 1);
    for (int i = 0; starts && i < count; i++) {
        if (importer->variables.items[i]->kind != KIND_STOCK)
            xmile_each_tree(importer->variables.items[i], add_edges, sorter);
        starts[i + 1] = sorter->targets.count;
    }
    sorter->graph = (Graph){count, starts, sorter->targets.items};
    return !importer->arena->failed && graph_sort(sorter->graph, &sorter->sorted, importer->arena);
}

static int next_on_cycle(const Sorter *sorter, int index) {
    return graph_next_on_cycle(sorter->graph, sorter->sorted, index);
}

// A limit is the stock's supply, less the earlier outflows. Nothing else reads that supply.
static void drop_limit(Variable *flow) {
    if (flow->limit->kind == SYNTAX_VARIABLE)
        flow->limit->variable->is_broken = true;
    flow->limit = NULL;
}

// A limit reads the stock's other flows, which may themselves read the flow that it limits.
static void drop_circular_limits(Importer *importer) {
    Sorter sorter = {.importer = importer, .follows_delays = true};
    bool *is_waived = NEW_ARRAY(importer->arena, bool, importer->variables.count);
    if (!is_waived || !sort(&sorter))
        return;
    for (int i = 0; i < importer->variables.count; i++) {
        Variable *variable = importer->variables.items[i];
        variable->is_on_cycle = next_on_cycle(&sorter, i) != NONE;
        if (variable->limit && variable->is_on_cycle) {
            is_waived[variable->from->index] = true;
            xmile_waive_priority(importer, variable->from, "its flows depend on each other");
        }
    }
    for (int i = 0; i < importer->variables.count; i++) {
        Variable *variable = importer->variables.items[i];
        if (variable->limit && is_waived[variable->from->index])
            drop_limit(variable);
    }
}

// One element of an array may read another, so a cycle with an array on it is left to the loader.
static void report_cycle(const Sorter *sorter, int start, bool *was_passed) {
    Variable *const *variables = sorter->importer->variables.items;
    for (; !was_passed[start]; start = next_on_cycle(sorter, start))
        was_passed[start] = true;
    Text cycle = {0};
    int index = start, shown = 0;
    bool has_array = false;
    do {
        has_array |= variables[index]->rank > 0;
        if (shown++ < CYCLE_NAMES_SHOWN)
            text_printf(&cycle, "%s -> %s", variables[index]->label,
                        shown == CYCLE_NAMES_SHOWN ? "... -> " : "");
    } while ((index = next_on_cycle(sorter, index)) != start);
    if (!has_array) {
        Log *log = sorter->importer->log;
        log_error(log, variables[start]->at, "'%s' depends on itself", variables[start]->label);
        log_help(log, "the cycle is %s%s", text_string(&cycle), variables[start]->label);
        log_help(log, "it needs a stock on it, a PREVIOUS, or a delay with a starting value");
    }
    text_free(&cycle);
}

// ---- Constants

static void and_constant(void *context, Syntax *node) {
    bool *is_constant = context;
    *is_constant = *is_constant && xmile_is_constant(node);
}

bool xmile_is_constant(const Syntax *node) {
    if (memory_of(node) != MEMORY_NONE)
        return memory_of(node) == MEMORY_SHAPE;
    bool is_constant = node->kind != SYNTAX_VARIABLE || node->variable->is_constant;
    if (node->kind != SYNTAX_BROKEN)
        xmile_each_child(node, and_constant, &is_constant);
    return is_constant;
}

double xmile_value(const Importer *importer, const Syntax *node) {
    if (node->kind == SYNTAX_NUMBER)
        return node->number;
    if (node->kind == SYNTAX_VARIABLE)
        return node->variable->value;
    if (node->kind == SYNTAX_BUILTIN && node->args.count == 0)
        return xmile_builtin_value(importer, node->builtin);
    Op op = node->kind == SYNTAX_OPERATOR  ? node->op
            : node->kind == SYNTAX_BUILTIN ? xmile_builtin_op(node->builtin)
                                           : OP_COUNT;
    if (op == OP_COUNT || op_arity(op) != node->args.count || (op == OP_MOD && importer->is_vensim))
        return NAN;
    double args[OP_MAX_ARITY] = {0};
    for (int i = 0; i < node->args.count; i++)
        args[i] = xmile_value(importer, node->args.items[i]);
    return op_apply(op, args[0], args[1], args[2]);
}

static void find_if_constant(const Importer *importer, Variable *variable) {
    bool is_constant = variable->kind <= KIND_FLOW && !variable->from && !variable->to &&
                       !variable->has_start && !variable->is_broken;
    xmile_each_tree(variable, and_constant, &is_constant);
    variable->is_constant = is_constant;
    Clause clause = variable->clause;
    if (!is_constant || variable->rank > 0 || !clause.equation || clause.curve)
        return;
    variable->value = xmile_value(importer, clause.equation);
    if (variable->is_non_negative && variable->value < 0)
        variable->value = 0;
}

void xmile_order(Importer *importer) {
    drop_circular_limits(importer);
    Sorter sorter = {.importer = importer};
    bool *was_passed = NEW_ARRAY(importer->arena, bool, importer->variables.count);
    if (!was_passed || !sort(&sorter))
        return;
    for (int i = 0; i < importer->variables.count; i++) {
        int index = sorter.sorted.order[i];
        if (next_on_cycle(&sorter, index) == NONE)
            find_if_constant(importer, importer->variables.items[index]);
        else if (sorter.sorted.component[index] == index)
            report_cycle(&sorter, index, was_passed);
    }
}
