#include "report/infix.h"

#include "report/prose.h"
#include "report/sharing.h"

#include <math.h>

// As in the grammar of read/expr/expr.c.
typedef enum { ANY, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM } Precedence;

// One instance of a formula.
typedef struct {
    const Rule *rule;
    int row;
} Row;

// Each takes the loosest precedence that may go without parentheses.
static void write_node(Infix *infix, Row row, int node, Precedence loosest);
static void write_slot(Infix *infix, int slot, Precedence loosest);

static Precedence precedence_of(Op op) {
    switch (op) {
    case OP_OR: return OR;
    case OP_AND: return AND;
    case OP_NOT: return NOT;
    case OP_ADD:
    case OP_SUBTRACT: return SUM;
    case OP_MULTIPLY:
    case OP_DIVIDE: return PRODUCT;
    case OP_NEGATE: return SIGN;
    case OP_POWER: return POWER;
    default: return op_is_comparison(op) ? COMPARISON : ATOM;
    }
}

static Precedence loosest_on_left(Op op) {
    return op == OP_POWER ? ATOM : op_is_comparison(op) ? SUM : precedence_of(op);
}

// a + (b - c) is a + b - c, but a - (b - c) is not a - b - c.
static Precedence loosest_on_right(Op op) {
    if (op == OP_POWER || op == OP_DIVIDE)
        return SIGN;
    if (op == OP_SUBTRACT)
        return PRODUCT;
    return op == OP_NEGATE ? POWER : loosest_on_left(op);
}

static void write_number(Infix *infix, double number, Precedence loosest) {
    bool is_pi = number == M_PI && map_get(&infix->system->top->member_index, "pi") == NONE;
    bool is_enclosed = number < 0 && loosest > SIGN;
    out_put(infix->out, is_enclosed ? "(" : "");
    out_put(infix->out, is_pi ? "pi" : number_text_digits(number, NUMBER_EXACT_DIGITS).text);
    out_put(infix->out, is_enclosed ? ")" : "");
}

static void write_call(Infix *infix, Row row, const Node *node, const char *name) {
    out_put(infix->out, name);
    for (int i = 0; i < node_arity(node); i++) {
        out_put(infix->out, i ? ", " : "(");
        write_node(infix, row, node->args[i], ANY);
    }
    out_put(infix->out, ")");
}

const char *infix_lookup_name(const Infix *infix, int lookup, int member) {
    if (!infix->system->lookups.items[lookup]->member_count)
        return infix->lookup_names[lookup];
    return quantity_name(infix->system->lookup_sources.items[lookup].quantity, member,
                         out_scratch(infix->out));
}

static void write_lookup(Infix *infix, Row row, const Node *call) {
    int member = system_lookup_member(infix->system, row.rule, row.row, call);
    prose_append(&infix->out->text, infix_lookup_name(infix, call->index, member));
    if (infix->system->lookup_sources.items[call->index].built_in)
        return;
    out_put(infix->out, "(");
    write_node(infix, row, call->args[0], ANY);
    out_put(infix->out, ")");
}

// True also of what is written in place, such as a cell, which may be negative.
static bool may_start_with_sign(const Infix *infix, Row row, int node) {
    const Node *at = &row.rule->formula.nodes[node];
    if (at->kind == NODE_OPERAND)
        return sharing_unnamed_rule(infix->system,
                                    column_at(row.rule->operands[at->index], row.row));
    if (at->kind != NODE_OP || precedence_of(at->op) == ATOM)
        return at->kind == NODE_NUMBER && at->number < 0;
    return op_arity(at->op) == 1 ? at->op == OP_NEGATE
                                 : may_start_with_sign(infix, row, at->args[0]);
}

static void write_operator(Infix *infix, Row row, const Node *node, Precedence loosest) {
    Op op = node->op;
    bool is_enclosed = precedence_of(op) < loosest, is_binary = op_arity(op) == 2;
    const char *space = op == OP_POWER || op == OP_NEGATE ? "" : " ";
    out_put(infix->out, is_enclosed ? "(" : "");
    if (is_binary) {
        write_node(infix, row, node->args[0], loosest_on_left(op));
        out_put(infix->out, space);
    }
    out_put(infix->out, op_name(op));
    out_put(infix->out, space);
    // `not` is no reserved word, so `not -a` would read as a subtraction.
    bool is_unclear = op == OP_NOT && may_start_with_sign(infix, row, node->args[0]);
    write_node(infix, row, node->args[is_binary], is_unclear ? ATOM : loosest_on_right(op));
    out_put(infix->out, is_enclosed ? ")" : "");
}

static void write_node(Infix *infix, Row row, int node, Precedence loosest) {
    const Node *at = &row.rule->formula.nodes[node];
    if (at->kind == NODE_NUMBER)
        write_number(infix, at->number, loosest);
    else if (at->kind == NODE_OPERAND)
        write_slot(infix, column_at(row.rule->operands[at->index], row.row), loosest);
    else if (at->kind == NODE_LOOKUP)
        write_lookup(infix, row, at);
    else if (at->kind == NODE_DELAY)
        write_call(infix, row, at, "delay");
    else if (precedence_of(at->op) == ATOM)
        write_call(infix, row, at, op_name(at->op));
    else
        write_operator(infix, row, at, loosest);
}

static void write_aggregate(Infix *infix, Row row) {
    int first = row.rule->offsets[row.row], end = row.rule->offsets[row.row + 1];
    out_put(infix->out, rule_aggregate_name(row.rule->kind));
    out_put(infix->out, "(");
    for (int i = first; i < end; i++) {
        out_put(infix->out, i > first ? ", " : "");
        write_slot(infix, column_at(row.rule->operands[0], i), ANY);
    }
    out_put(infix->out, ")");
}

static Row row_of(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    return (Row){rule, slot - rule->first};
}

static void write_row(Infix *infix, Row row, Precedence loosest) {
    if (row.rule->kind == RULE_FORMULA)
        write_node(infix, row, row.rule->formula.count - 1, loosest);
    else if (row.rule->kind == RULE_DATA)
        write_number(infix, row.rule->data[row.row], loosest);
    else
        write_aggregate(infix, row);
}

static void write_label(Infix *infix, int slot) {
    if (!infix->labels[slot] && LIST_PUSH(&infix->out->arena, &infix->labelled, slot))
        infix->labels[slot] = infix->labelled.count;
    text_printf(&infix->out->text, "%s#%d",
                rule_aggregate_name(row_of(infix->system, slot).rule->kind), infix->labels[slot]);
}

static void write_slot(Infix *infix, int slot, Precedence loosest) {
    if (infix->is_shared[slot])
        write_label(infix, slot);
    else if (sharing_unnamed_rule(infix->system, slot))
        write_row(infix, row_of(infix->system, slot), loosest);
    else
        prose_append(&infix->out->text,
                     system_slot_name(infix->system, slot, out_scratch(infix->out)));
}

void infix_slot(Infix *infix, int slot) {
    write_slot(infix, slot, ANY);
}

void infix_definition(Infix *infix, int slot) {
    write_row(infix, row_of(infix->system, slot), ANY);
}

bool infix_is_number(const Infix *infix, int slot) {
    Row row = row_of(infix->system, slot);
    if (row.rule->kind != RULE_FORMULA)
        return row.rule->kind == RULE_DATA;
    const Node *node = &row.rule->formula.nodes[row.rule->formula.count - 1];
    if (node->kind == NODE_OP && node->op == OP_NEGATE)
        node = &row.rule->formula.nodes[node->args[0]];
    if (node->kind != NODE_OPERAND)
        return node->kind == NODE_NUMBER;
    const Rule *read =
        sharing_unnamed_rule(infix->system, column_at(row.rule->operands[node->index], row.row));
    return read && read->kind == RULE_DATA;
}

// Where several parts have one component, its plain lookups get a number.
static void name_lookups(Infix *infix, Arena *arena) {
    const System *system = infix->system;
    const size_t key_size = sizeof(const SeriesSpec *);
    Map counts = {0};
    for (int i = 0; i < system->quantities.count; i++) {
        const SeriesSpec *const *spec = &system->quantities.items[i]->member->lookup;
        if (*spec)
            map_put_bytes(&counts, arena, spec, key_size,
                          map_get_bytes(&counts, spec, key_size) == NONE ? 1 : 2);
    }
    for (int i = 0; i < system->lookups.count && !arena->failed; i++) {
        LookupSource source = system->lookup_sources.items[i];
        Text *name = out_scratch(infix->out);
        if (!source.quantity)
            text_append(name, source.built_in);
        else if (map_get_bytes(&counts, &source.quantity->member->lookup, key_size) > 1)
            text_printf(name, "%s#%d", source.quantity->member->name.text, i + 1);
        else
            quantity_name(source.quantity, NONE, name);
        infix->lookup_names[i] = arena_strdup(arena, text_string(name));
        infix->lookup_docs[i] = source.quantity ? source.quantity->member->doc : NULL;
    }
}

bool infix_init(Infix *infix, const System *system, Out *out) {
    Arena *arena = &out->arena;
    *infix = (Infix){.out = out,
                     .system = system,
                     .is_shared = sharing_find(system, arena),
                     .labels = NEW_ARRAY(arena, int, system->slot_count),
                     .lookup_names = NEW_ARRAY(arena, const char *, system->lookups.count),
                     .lookup_docs = NEW_ARRAY(arena, const char *, system->lookups.count)};
    name_lookups(infix, arena);
    return out_is_ok(out);
}
