// In XMILE a stock lists its flows; here a flow names its two ends.
#include "exchange/xmile/write/code.h"

#include <string.h>

enum { MAX_PRIORITIES = 50 };

// Whether an element of the flow says which element of the stock is meant.
static bool spans(const Variable *flow, const Variable *stock) {
    bool is_used[XMILE_MAX_DIMENSIONS] = {0};
    for (int i = 0; i < stock->rank; i++) {
        int k = 0;
        while (k < flow->rank && (is_used[k] || flow->dimensions[k] != stock->dimensions[i]))
            k++;
        if (k == flow->rank)
            return false;
        is_used[k] = true;
    }
    return true;
}

// The variable that the stock names, if it can itself be the flow.
static Variable *as_flow(const Syntax *named, const Variable *stock) {
    Variable *variable = named->kind == SYNTAX_VARIABLE ? named->variable : NULL;
    for (int i = 0; variable && i < named->subscripts.count; i++) {
        const Syntax *subscript = named->subscripts.items[i];
        if (subscript->kind != SYNTAX_DIMENSION || subscript->dimension != variable->dimensions[i])
            return NULL;
    }
    return variable && variable->kind <= KIND_FLOW && spans(variable, stock) ? variable : NULL;
}

static Syntax *read_flow(Importer *importer, Variable *stock, const Tag *tag) {
    Variable *named = xmile_find(stock->module, xmile_key(importer->arena, tag->text.text));
    if (named && named->kind != KIND_MODULE)
        return xmile_reference(importer, named, tag->text.at);
    Syntax *tree = xmile_parse(importer, tag->text, stock->label);
    if (tree)
        xmile_resolve_tree(importer, stock, tree);
    return tree;
}

static Variable *add_flow(Importer *importer, Variable *stock, const Tag *tag, Syntax *rate) {
    const char *label = xmile_format(importer->arena, "%s %s", stock->label, tag->name);
    Variable *flow = xmile_add_variable(importer, stock->module, KIND_FLOW, label, tag->at);
    if (flow) {
        xmile_copy_shape(flow, stock);
        flow->clause.equation = rate;
    }
    return flow;
}

// A flow that converts units, or that fills a second stock, does so through a flow of its own.
static Variable *join_inflow(Importer *importer, Variable *stock, const Tag *tag, Syntax *rate) {
    Variable *flow = as_flow(rate, stock);
    const Tag *multiplier =
        rate->kind == SYNTAX_VARIABLE ? xml_child(rate->variable->tag, "multiplier") : NULL;
    Syntax *factor = multiplier ? xmile_parse(importer, multiplier->text, rate->text) : NULL;
    if (factor) {
        xmile_resolve_tree(importer, stock, factor);
        rate = xmile_operation(importer->arena, OP_MULTIPLY, rate, factor);
    }
    if (!flow || flow->to || factor)
        flow = add_flow(importer, stock, tag, rate);
    if (flow)
        flow->to = stock;
    return flow;
}

static Variable *join_outflow(Importer *importer, Variable *stock, const Tag *tag, Syntax *rate) {
    Variable *flow = as_flow(rate, stock);
    if (flow && flow->from) {
        log_error(importer->log, tag->at, "the flow '%s' drains both '%s' and '%s'", flow->label,
                  flow->from->label, stock->label);
        log_help(importer->log,
                 "what leaves one stock cannot also leave another: give '%s' an "
                 "outflow of its own, equal to this one",
                 stock->label);
        return NULL;
    }
    if (!flow)
        flow = add_flow(importer, stock, tag, rate);
    if (flow)
        flow->from = stock;
    return flow;
}

static VariableList join_all(Importer *importer, Variable *stock, const char *name) {
    VariableList flows = {0};
    bool is_inflow = strcmp(name, "inflow") == 0;
    for (const Tag *tag = xml_child(stock->tag, name); tag; tag = xml_sibling(tag)) {
        Syntax *rate = read_flow(importer, stock, tag);
        Variable *flow =
            rate ? (is_inflow ? join_inflow : join_outflow)(importer, stock, tag, rate) : NULL;
        if (!flow)
            continue;
        flow->kind = KIND_FLOW;
        flow->is_broken |= stock->is_broken; // a conveyor's outflow has no equation
        (void)LIST_PUSH(importer->arena, &flows, flow);
    }
    return flows;
}

// ---- Priority

void xmile_waive_priority(Importer *importer, const Variable *stock, const char *reason) {
    log_warning(importer->log, stock->at,
                "if '%s' runs empty its outflows will be scaled down together, not served in order",
                stock->label);
    log_help(importer->log, "their priority cannot be kept, because %s", reason);
}

static bool have_shape(const VariableList *flows, const Variable *stock) {
    for (int i = 0; i < flows->count; i++)
        if (flows->items[i]->rank != stock->rank)
            return false;
    return true;
}

// The most that can leave in one step: max(0, stock / DT + inflows).
static Variable *add_supply(Importer *importer, Variable *stock, const VariableList *inflows) {
    Arena *arena = importer->arena;
    Syntax *step = xmile_syntax(arena, SYNTAX_BUILTIN, stock->at);
    Variable *supply =
        xmile_add_variable(importer, stock->module, KIND_AUXILIARY,
                           xmile_format(arena, "%s available", stock->label), stock->at);
    if (!step || !supply)
        return NULL;
    step->builtin = xmile_find_builtin("dt", 0);
    Syntax *sum =
        xmile_operation(arena, OP_DIVIDE, xmile_reference(importer, stock, stock->at), step);
    for (int i = 0; i < inflows->count; i++)
        sum = xmile_operation(arena, OP_ADD, sum,
                              xmile_reference(importer, inflows->items[i], stock->at));
    xmile_copy_shape(supply, stock);
    supply->clause.equation = sum;
    supply->is_non_negative = true;
    supply->doc = "The most that can leave the stock, for its outflows to share in order";
    return supply;
}

static void serve_in_order(Importer *importer, Variable *stock, const VariableList *inflows,
                           const VariableList *outflows) {
    const char *obstacle = NULL;
    if (!importer->is_euler)
        obstacle = "the method is not Euler's";
    else if (!have_shape(inflows, stock) || !have_shape(outflows, stock))
        obstacle = "a flow has more dimensions than the stock";
    else if (inflows->count + outflows->count > MAX_PRIORITIES)
        obstacle = "it has more than 50 flows";
    if (obstacle) {
        xmile_waive_priority(importer, stock, obstacle);
        return;
    }
    Syntax *left = xmile_reference(importer, add_supply(importer, stock, inflows), stock->at);
    for (int i = 0; i < outflows->count; i++) {
        outflows->items[i]->limit = left;
        left = xmile_operation(importer->arena, OP_SUBTRACT, left,
                               xmile_reference(importer, outflows->items[i], stock->at));
    }
}

// ---- Units

// A flow may not join stocks whose units differ, so one of the two keeps its unit in its doc.
static void reconcile_units(Importer *importer, const Variable *flow) {
    Variable *from = flow->from, *to = flow->to;
    if (!from || !to || !*from->unit || !*to->unit || strcmp(from->unit, to->unit) == 0)
        return;
    log_warning(importer->log, flow->at, "'%s' moves from '%s' (in %s) to '%s' (in %s)",
                flow->label, from->label, from->unit, to->label, to->unit);
    log_help(importer->log, "a flow joins stocks of one unit, so that of '%s' is kept in its doc",
             to->label);
    to->doc = xmile_doc_with_unit(importer, to);
    to->unit = "";
}

// Units that differ only in letter case and spaces get one spelling.
static void respell_unit(Importer *importer, Map *spelt_by, Variable *stock) {
    const char *key = xmile_label_key(importer->arena, stock->unit);
    int first = map_get(spelt_by, key);
    if (first == NONE)
        (void)map_put(spelt_by, importer->arena, key, stock->index);
    else
        stock->unit = importer->variables.items[first]->unit;
}

void xmile_join_flows(Importer *importer) {
    Map spelt_by = {0};
    for (int i = 0; i < importer->variables.count && !xmile_gave_up(importer); i++) {
        Variable *stock = importer->variables.items[i];
        if (stock->kind != KIND_STOCK)
            continue;
        respell_unit(importer, &spelt_by, stock);
        VariableList inflows = join_all(importer, stock, "inflow");
        VariableList outflows = join_all(importer, stock, "outflow");
        if (stock->is_non_negative && outflows.count > 1 && !stock->is_broken)
            serve_in_order(importer, stock, &inflows, &outflows);
    }
    xmile_resolve(importer); // for a macro that was called in a stock's list of flows
    for (int i = 0; i < importer->variables.count; i++)
        reconcile_units(importer, importer->variables.items[i]);
}
