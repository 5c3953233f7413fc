// Makes a switch of each jump: a root function, and the mode that is held between its crossings.
#include "kernel/split/splitter.h"

#include <float.h>
#include <math.h>

// The value, or NaN while its branch is not taken.
static Column store_gated(const Splitter *splitter, Value value, const Gate *gate) {
    FormulaBuilder builder = split_new_builder(splitter);
    for (int node = split_read(&builder, value); gate; gate = gate->outer) {
        int condition = split_read(&builder, gate->condition), idle = formula_number(&builder, NAN);
        node = formula_op(&builder, OP_IF, condition, gate->holds ? node : idle,
                          gate->holds ? idle : node);
    }
    return split_store(splitter, &builder, ROLE_MOVING).column;
}

// 0 in place of a value that is no further from it than the margin.
static int zero_within(FormulaBuilder *builder, int value, int margin) {
    int is_near =
        formula_op(builder, OP_LESS_EQUAL, formula_op(builder, OP_ABS, value, 0, 0), margin, 0);
    return formula_op(builder, OP_IF, is_near, formula_number(builder, 0), value);
}

// `root` is a formula of the root function. Gives the mode, and the offset if that is wanted.
static Value add_switch(const Splitter *splitter, FormulaBuilder *root, Node test, Site site,
                        Value *offset_wanted) {
    Arena *arena = splitter->compiler->arena;
    bool is_uniform = formula_is_uniform(root);
    Switch added = {test, .varies = splitter->traits[site.node].varies, .origin = splitter->rule};
    for (const Gate *gate = site.gate; gate; gate = gate->outer) {
        added.varies |= gate->varies;
        is_uniform &= column_is_uniform(gate->condition.column);
    }
    added.varies |= test.kind == NODE_EPOCH ? VARIES_TIME : 0;
    added.count = is_uniform ? 1 : splitter->rule->count;
    Value offset = split_store_data(splitter, NEW_ARRAY(arena, double, added.count), added.count);
    int plain = root->nodes.count - 1;
    if (!switch_tests_equality(&added))
        formula_op(root, OP_ADD, plain, split_read(root, offset), 0);
    Value ungated = split_store(splitter, root, ROLE_MOVING);
    added.ungated = ungated.column;
    added.root = store_gated(splitter, ungated, site.gate);
    FormulaBuilder builder = split_new_builder(splitter);
    test.args[0] = formula_operand(&builder, NODE_OPERAND, added.root);
    if (switch_tests_equality(&added))
        test.args[0] = zero_within(&builder, test.args[0], split_read(&builder, offset));
    if (node_arity(&test) == 2)
        test.args[1] = formula_number(&builder, 0);
    formula_add(&builder, test);
    Value mode = split_store(splitter, &builder, ROLE_MODE);
    added.mode = mode.column.first;
    added.offset = offset.column.first;
    (void)LIST_PUSH(arena, &splitter->compiler->kernel->switches, added);
    if (offset_wanted)
        *offset_wanted = offset;
    return mode;
}

static Node operation(Op op) {
    return (Node){.kind = NODE_OP, .op = op};
}

Value split_mode_on(const Splitter *splitter, Value value, Node test, Site site) {
    FormulaBuilder root = split_new_builder(splitter);
    split_read(&root, value);
    return add_switch(splitter, &root, test, site, NULL);
}

static bool is_surely_finite(const Splitter *splitter, int index) {
    const Node *node = &splitter->nodes[index];
    const System *system = splitter->compiler->kernel->system;
    if (node->kind != NODE_OPERAND)
        return node->kind == NODE_NUMBER && isfinite(node->number);
    for (int row = 0; row < splitter->rule->count; row++) {
        int slot = column_at(splitter->rule->operands[node->index], row);
        if (slot >= system->stock_count && slot != system->time_slot)
            return false;
    }
    return true;
}

static int read_finite(FormulaBuilder *builder, Value value) {
    int node = split_read(builder, value);
    node = formula_op(builder, OP_MIN, node, formula_number(builder, DBL_MAX), 0);
    return formula_op(builder, OP_MAX, node, formula_number(builder, -DBL_MAX), 0);
}

// Two infinities are equal, but their difference is NaN.
static Value mode_on_difference(const Splitter *splitter, Value a, Value b, Op test, Site site) {
    const int *args = splitter->nodes[site.node].args;
    bool is_safe = is_surely_finite(splitter, args[0]) || is_surely_finite(splitter, args[1]);
    FormulaBuilder root = split_new_builder(splitter);
    int left = is_safe ? split_read(&root, a) : read_finite(&root, a);
    formula_op(&root, OP_SUBTRACT, left, is_safe ? split_read(&root, b) : read_finite(&root, b), 0);
    return add_switch(splitter, &root, operation(test), site, NULL);
}

int split_emit_unary_switch(const Splitter *splitter, FormulaBuilder *builder, Site site) {
    const Node *node = &splitter->nodes[site.node];
    Value a = split_extract(splitter, node->args[0], site.gate);
    if (node->kind == NODE_LOOKUP) {
        int piece = split_read(
            builder,
            split_mode_on(splitter, a, (Node){.kind = NODE_PIECE, .index = node->index}, site));
        int x = split_read(builder, a), member = split_copy_fixed(splitter, builder, node->args[1]);
        return formula_add(
            builder,
            (Node){.kind = NODE_ON_PIECE, .index = node->index, .args = {piece, x, member}});
    }
    int mode = split_read(
        builder,
        split_mode_on(splitter, a, operation(node->op == OP_ABS ? OP_LESS : node->op), site));
    if (node->op != OP_ABS)
        return mode;
    int value = split_read(builder, a);
    return formula_op(builder, OP_IF, mode, formula_op(builder, OP_NEGATE, value, 0, 0), value);
}

// Where the offset has put a time on a whole turn, nothing is left over.
static int emit_mod(const Splitter *splitter, FormulaBuilder *builder, Value a, Value b,
                    Site site) {
    FormulaBuilder root = split_new_builder(splitter);
    int dividend = split_read(&root, a);
    formula_op(&root, OP_DIVIDE, dividend, split_read(&root, b), 0);
    Value offset, turns = add_switch(splitter, &root, operation(OP_FLOOR), site, &offset);
    int left = split_read(builder, a), right = split_read(builder, b);
    int rest =
        formula_op(builder, OP_SUBTRACT, left,
                   formula_op(builder, OP_MULTIPLY, right, split_read(builder, turns), 0), 0);
    if (splitter->traits[site.node].varies & VARIES_STATE)
        return rest;
    int margin = formula_op(builder, OP_MULTIPLY, right, split_read(builder, offset), 0);
    return zero_within(builder, rest, formula_op(builder, OP_ABS, margin, 0, 0));
}

int split_emit_binary_switch(const Splitter *splitter, FormulaBuilder *builder, Site site) {
    const Node *node = &splitter->nodes[site.node];
    Value a = split_extract(splitter, node->args[0], site.gate),
          b = split_extract(splitter, node->args[1], site.gate);
    if (op_is_comparison(node->op))
        return split_read(builder, mode_on_difference(splitter, a, b, node->op, site));
    if (node->op == OP_MOD)
        return emit_mod(splitter, builder, a, b, site);
    int left = split_read(builder, a), right = split_read(builder, b);
    Op takes_left = node->op == OP_MIN ? OP_LESS : OP_GREATER;
    return formula_op(builder, OP_IF,
                      split_read(builder, mode_on_difference(splitter, a, b, takes_left, site)),
                      left, right);
}

Value split_extract_condition(const Splitter *splitter, const Node *node, int position,
                              const Gate *gate) {
    Value value = split_extract(splitter, node->args[position], gate);
    return split_is_bare_condition(splitter, node, position)
               ? split_mode_on(splitter, value, operation(OP_NOT_EQUAL),
                               (Site){node->args[position], gate})
               : value;
}

int split_emit_gated_if(const Splitter *splitter, FormulaBuilder *builder, const Node *node,
                        const Gate *outer) {
    Value condition = split_extract_condition(splitter, node, 0, outer);
    int test = split_read(builder, condition);
    unsigned varies = splitter->traits[node->args[0]].varies;
    int yes = split_emit(splitter, builder, node->args[1], &(Gate){condition, true, varies, outer});
    int no = split_emit(splitter, builder, node->args[2], &(Gate){condition, false, varies, outer});
    return formula_op(builder, OP_IF, test, yes, no);
}
