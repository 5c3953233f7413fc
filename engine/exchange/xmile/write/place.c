// Decides which component each variable is written in, and gives everything its name.
#include "exchange/xmile/write/code.h"

#include <string.h>

typedef struct {
    Importer *importer;
    IntList *readers; // of each variable
    Variable *reader;
} ReadGraph;

static bool is_within(const Module *inner, const Module *outer) {
    while (inner != outer && inner->holder)
        inner = inner->holder->module;
    return inner == outer;
}

static void note_read(ReadGraph *graph, const Variable *read) {
    Variable *reader = graph->reader;
    (void)LIST_PUSH(graph->importer->arena, &graph->readers[read->index], reader->index);
    reader->is_on_cycle |= read == reader && reader->kind == KIND_STOCK;
    reader->is_lifted |= !is_within(read->module, reader->module);
}

// What is sampled by events is lifted, since they must fire in one order throughout the model.
static void note_reads(void *context, Syntax *node) {
    ReadGraph *graph = context;
    if (node->kind == SYNTAX_BROKEN)
        return;
    if (node->kind == SYNTAX_VARIABLE || node->kind == SYNTAX_CURVE)
        note_read(graph, node->variable);
    if ((node->kind == SYNTAX_BUILTIN && node->builtin->memory == MEMORY_SAMPLE) ||
        (xmile_breaks_cycle(node) && graph->reader->is_on_cycle))
        graph->reader->is_lifted = true;
    xmile_each_child(node, note_reads, graph);
}

static bool stands_for_stock(const Variable *variable) {
    for (int steps = 0; steps <= XMILE_MAX_MODULE_DEPTH && variable->rank == 0; steps++) {
        const Syntax *source = variable->clause.equation;
        if (!variable->is_input || variable->kind != KIND_AUXILIARY)
            return variable->kind == KIND_STOCK;
        if (!source || source->kind != SYNTAX_VARIABLE || variable->module->depth == 0 ||
            variable->module->is_macro)
            break;
        variable = source->variable;
    }
    return false;
}

static void add_reads(ReadGraph *graph, Variable *variable) {
    graph->reader = variable;
    variable->is_port = variable->is_input && stands_for_stock(variable);
    if (xmile_is_set_from_root(variable))
        return;
    variable->is_lifted = variable->is_input || variable->module->is_macro;
    // A limit reads the stock, whose start may well be worked out from this flow.
    variable->differs_at_start = variable->has_start || variable->limit;
    xmile_each_start(variable, note_reads, graph);
    xmile_each_tree(variable, note_reads, graph);
    if (variable->from)
        note_read(graph, variable->from);
    if (variable->to)
        note_read(graph, variable->to);
}

bool xmile_is_set_from_root(const Variable *variable) {
    return variable->is_input && variable->module->depth > 0 && !variable->module->is_macro &&
           (variable->is_port || (variable->is_constant && variable->rank == 0));
}

// These give the mark that the variable may take, or NULL.
static bool *lifted_mark(Variable *variable) {
    return &variable->is_lifted;
}

static bool *start_mark(Variable *variable) {
    return variable->kind == KIND_STOCK ? NULL : &variable->differs_at_start;
}

// Passes a mark on to whatever reads a variable that has it.
static void spread(const ReadGraph *graph, bool *(*mark_of)(Variable *)) {
    Importer *importer = graph->importer;
    IntList marked = {0};
    for (int i = 0; i < importer->variables.count; i++) {
        const bool *mark = mark_of(importer->variables.items[i]);
        if (mark && *mark)
            (void)LIST_PUSH(importer->arena, &marked, i);
    }
    while (marked.count > 0) {
        const IntList *readers = &graph->readers[marked.items[--marked.count]];
        for (int i = 0; i < readers->count; i++) {
            bool *mark = mark_of(importer->variables.items[readers->items[i]]);
            if (mark && !*mark && LIST_PUSH(importer->arena, &marked, readers->items[i]))
                *mark = true;
        }
    }
}

// ---- Names

static const char *wanted_name(Importer *importer, const Variable *variable) {
    const char *label = variable->label;
    for (const Variable *outer = variable; variable->is_lifted && (outer = outer->module->holder);)
        label = xmile_format(importer->arena, "%s %s", outer->label, label);
    const char *name = xmile_identifier(importer->arena, label);
    // A lookup would hide a function of the same name.
    bool is_function = op_find_function(name) != OP_COUNT || strcmp(name, "sum") == 0 ||
                       strcmp(name, "mean") == 0 || strcmp(name, "delay") == 0;
    return variable->kind == KIND_CURVE && is_function ? xmile_format(importer->arena, "%s_", name)
                                                       : name;
}

static bool has_own_place(const Variable *variable) {
    return variable->tag && (!variable->is_lifted || variable->module->depth == 0);
}

// The file's own names have the first choice.
static void name_variables(Importer *importer) {
    Arena *arena = importer->arena;
    for (int i = 0; i < importer->modules.count; i++) {
        const VariableList *variables = &importer->modules.items[i]->variables;
        Map taken = {0};
        for (int k = 0; k < variables->count; k++) {
            Variable *variable = variables->items[k];
            if (!has_own_place(variable))
                continue;
            variable->name = xmile_claim(&taken, arena, wanted_name(importer, variable));
            if (xmile_is_free(&importer->names, arena, variable->name))
                (void)xmile_claim(&importer->names, arena, variable->name);
        }
    }
    for (int i = 0; i < importer->variables.count; i++) {
        Variable *variable = importer->variables.items[i];
        if (!variable->name)
            variable->name = xmile_claim(&importer->names, arena, wanted_name(importer, variable));
    }
}

static void name_curves(Importer *importer, const Variable *variable) {
    Arena *arena = importer->arena;
    if (variable->clause.curve)
        variable->clause.curve->name = variable->kind == KIND_CURVE
                                           ? variable->name
                                           : xmile_helper_name(importer, variable->name, "curve");
    for (int i = 0; variable->elements && i < variable->size; i++) {
        if (!variable->elements[i].curve)
            continue;
        const char *label = variable->name;
        for (int axis = 0; axis < variable->rank; axis++)
            label = xmile_format(arena, "%s %s", label,
                                 xmile_element_name(importer, variable->dimensions[axis],
                                                    xmile_element_at(variable, i, axis)));
        variable->elements[i].curve->name =
            xmile_helper_name(importer, xmile_identifier(arena, label), "curve");
    }
}

// Vensim has variables for the run's settings. Where they agree with it, the run reads them.
static void name_clock(Importer *importer) {
    static const char *const VENSIM[] = {"initial_time", "final_time", "time_step"};
    static const char *const OURS[] = {"start_time", "stop_time", "dt"};
    for (int i = 0; i < CLOCK_COUNT; i++) {
        ClockSetting *setting = &importer->clock[i];
        const Variable *own = xmile_find(xmile_root(importer), VENSIM[i]);
        setting->is_declared = importer->modules.count == 1 && own &&
                               own->value == setting->value &&
                               own->clause.equation->kind == SYNTAX_NUMBER;
        setting->name = setting->is_declared
                            ? own->name
                            : xmile_claim(&importer->names, importer->arena, OURS[i]);
    }
    const Variable *saved = xmile_find(xmile_root(importer), "saveper");
    if (importer->is_vensim && !importer->every && saved &&
        saved->value >= importer->clock[CLOCK_STEP].value)
        importer->every = saved->name;
}

void xmile_place(Importer *importer) {
    Arena *arena = importer->arena;
    ReadGraph graph = {importer, .readers = NEW_ARRAY(arena, IntList, importer->variables.count)};
    if (!graph.readers)
        return;
    for (int i = 0; i < importer->variables.count; i++)
        add_reads(&graph, importer->variables.items[i]);
    spread(&graph, lifted_mark);
    spread(&graph, start_mark);
    name_variables(importer);
    for (int i = 0; i < importer->dimensions.count; i++) {
        Dimension *dimension = importer->dimensions.items[i];
        dimension->name =
            xmile_claim(&importer->names, arena, xmile_identifier(arena, dimension->label));
    }
    for (int i = 0; i < importer->variables.count; i++)
        name_curves(importer, importer->variables.items[i]);
    name_clock(importer);
}
