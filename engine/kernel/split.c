// Splits a moving formula into steps: what is fixed, each jump, each delay, and what is left.
#include "kernel/compiler.h"

#include <float.h>
#include <math.h>

// Slots with the kind of node that reads them.
typedef struct {
    Column column;
    NodeKind kind;
} Value;

// A condition of an enclosing `if`. While its branch is not taken, the switches there are idle.
typedef struct Gate {
    Value condition;
    bool holds;
    unsigned varies;
    const struct Gate *outer;
} Gate;

typedef struct {
    unsigned varies;
    bool has_feedback;
    bool has_switch;
    bool differs; // from row to row
} Trait;

typedef struct {
    Compiler *compiler;
    const Rule *rule;
    const Node *nodes; // of its formula, as rewritten
    int count;
    Trait *traits;
} Splitter;

static bool moves(const Splitter *splitter, int node) {
    return splitter->traits[node].varies & VARIES_IN_RUN;
}

static bool is_logical(const Node *node) {
    return node->kind == NODE_OP && node->op >= OP_LESS && node->op <= OP_NOT;
}

// True if the argument is taken as true or false, though it is a number that can pass through 0.
static bool is_bare_condition(const Splitter *splitter, const Node *node, int position) {
    bool is_condition =
        node->kind == NODE_OP &&
        (node->op == OP_IF ? position == 0 : node->op >= OP_AND && node->op <= OP_NOT);
    int argument = node->args[position];
    return is_condition && moves(splitter, argument) && !is_logical(&splitter->nodes[argument]);
}

// A corner is located too if it comes with time or clocks alone, since the solver could stride over
// a spike. Elsewhere the state may come to rest on the corner, and cross it with every rounding.
static bool is_switch(const Splitter *splitter, int index) {
    const Node *node = &splitter->nodes[index];
    bool is_timed = !splitter->traits[index].has_feedback;
    if (node->kind == NODE_LOOKUP)
        return is_timed ||
               lookup_jumps(splitter->compiler->kernel->system->lookups.items[node->index]);
    if (node->kind != NODE_OP)
        return false;
    if (node->op == OP_MIN || node->op == OP_MAX || node->op == OP_ABS)
        return is_timed;
    return op_is_comparison(node->op) || (node->op >= OP_FLOOR && node->op <= OP_MOD);
}

// A function of time alone gets a step of its own. That has one row if all would be the same, and
// can be seen to be idle.
static bool is_forcing(const Splitter *splitter, int index) {
    const Node *node = &splitter->nodes[index];
    Op op = node->kind == NODE_OP ? node->op : OP_COUNT;
    return (op == OP_SIN || op == OP_COS || op == OP_EXP || op == OP_EXPM1 || op == OP_COSH ||
            op == OP_TANH || op == OP_POWER) &&
           !splitter->traits[index].has_feedback;
}

static Trait operand_trait(const Compiler *compiler, Column operand, int count) {
    return (Trait){.varies = column_varies(operand, 0, count, compiler->kernel->system->varies),
                   .has_feedback = column_varies(operand, 0, count, compiler->feedback),
                   .differs = !column_is_uniform(operand)};
}

static void find_traits(Splitter *splitter) {
    const Rule *rule = splitter->rule;
    for (int i = 0; i < splitter->count; i++) {
        const Node *node = &splitter->nodes[i];
        Trait *trait = &splitter->traits[i];
        if (node->kind == NODE_OPERAND)
            *trait = operand_trait(splitter->compiler, rule->operands[node->index], rule->count);
        for (int k = 0; k < node_arity(node); k++) {
            trait->varies |= splitter->traits[node->args[k]].varies;
            trait->differs |= splitter->traits[node->args[k]].differs;
            trait->has_feedback |= splitter->traits[node->args[k]].has_feedback;
            trait->has_switch |=
                splitter->traits[node->args[k]].has_switch || is_bare_condition(splitter, node, k);
        }
        if (node->kind == NODE_DELAY && moves(splitter, i))
            trait->varies |= VARIES_STATE;
        trait->has_switch |= moves(splitter, i) && is_switch(splitter, i);
    }
}

static FormulaBuilder new_builder(const Splitter *splitter) {
    return (FormulaBuilder){.arena = splitter->compiler->arena};
}

static int read(FormulaBuilder *builder, Value value) {
    return formula_operand(builder, value.kind, value.column);
}

static Rule serving_rule(const Splitter *splitter, RuleKind kind, int count) {
    return (Rule){.kind = kind,
                  .first = NONE,
                  .count = count,
                  .from = column_same(NONE),
                  .to = column_same(NONE),
                  .quantity = splitter->rule->quantity,
                  .element = NONE,
                  .at = splitter->rule->at};
}

static Value store_data(const Splitter *splitter, const double *data, int count) {
    Rule rule = serving_rule(splitter, RULE_DATA, count);
    rule.data = data;
    return (Value){compiler_add_rule(splitter->compiler, rule, ROLE_FIXED, splitter->rule),
                   NODE_OPERAND};
}

// Makes the formula a step of its own, with one row if all its rows would be the same.
static Value store(const Splitter *splitter, const FormulaBuilder *builder, Role role) {
    if (formula_is_operand(builder))
        return (Value){builder->operands.items[0], builder->nodes.items[0].kind};
    Rule rule = serving_rule(splitter, RULE_FORMULA,
                             formula_is_uniform(builder) ? 1 : splitter->rule->count);
    rule.formula = formula_finish(builder);
    rule.operands = builder->operands.items;
    NodeKind kind = NODE_OPERAND;
    for (int i = 0; role == ROLE_MOVING && i < builder->nodes.count; i++)
        if (builder->nodes.items[i].kind == NODE_STATE)
            kind = NODE_STATE;
    return (Value){compiler_add_rule(splitter->compiler, rule, role, splitter->rule), kind};
}

static int copy_fixed(const Splitter *splitter, FormulaBuilder *builder, int index) {
    Node node = splitter->nodes[index];
    if (node.kind == NODE_OPERAND)
        return formula_operand(builder, NODE_OPERAND, splitter->rule->operands[node.index]);
    for (int k = 0; k < node_arity(&node); k++)
        node.args[k] = copy_fixed(splitter, builder, node.args[k]);
    return formula_add(builder, node);
}

static int emit(const Splitter *splitter, FormulaBuilder *builder, int index, const Gate *gate);

// Even a number goes in a slot, so that formulas that differ only in their numbers are one kind.
static Value extract(const Splitter *splitter, int index, const Gate *gate) {
    if (splitter->nodes[index].kind == NODE_NUMBER)
        return store_data(splitter, &splitter->nodes[index].number, 1);
    FormulaBuilder builder = new_builder(splitter);
    if (moves(splitter, index))
        emit(splitter, &builder, index, gate);
    else
        copy_fixed(splitter, &builder, index);
    return store(splitter, &builder, moves(splitter, index) ? ROLE_MOVING : ROLE_FIXED);
}

// ---- Switches

// The value, or NaN while its branch is not taken.
static Column store_gated(const Splitter *splitter, Value value, const Gate *gate) {
    FormulaBuilder builder = new_builder(splitter);
    for (int node = read(&builder, value); gate; gate = gate->outer) {
        int condition = read(&builder, gate->condition), idle = formula_number(&builder, NAN);
        node = formula_op(&builder, OP_IF, condition, gate->holds ? node : idle,
                          gate->holds ? idle : node);
    }
    return store(splitter, &builder, ROLE_MOVING).column;
}

// 0 in place of a value that is no further from it than the margin.
static int zero_within(FormulaBuilder *builder, int value, int margin) {
    int is_near =
        formula_op(builder, OP_LESS_EQUAL, formula_op(builder, OP_ABS, value, 0, 0), margin, 0);
    return formula_op(builder, OP_IF, is_near, formula_number(builder, 0), value);
}

// Where in the formula a switch stands.
typedef struct {
    int node; // whose value changes with whatever the root function does
    const Gate *gate;
} Site;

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
    Value offset = store_data(splitter, NEW_ARRAY(arena, double, added.count), added.count);
    int plain = root->nodes.count - 1;
    if (!switch_tests_equality(&added))
        formula_op(root, OP_ADD, plain, read(root, offset), 0);
    Value ungated = store(splitter, root, ROLE_MOVING);
    added.ungated = ungated.column;
    added.root = store_gated(splitter, ungated, site.gate);
    FormulaBuilder builder = new_builder(splitter);
    test.args[0] = formula_operand(&builder, NODE_OPERAND, added.root);
    if (switch_tests_equality(&added))
        test.args[0] = zero_within(&builder, test.args[0], read(&builder, offset));
    if (node_arity(&test) == 2)
        test.args[1] = formula_number(&builder, 0);
    formula_add(&builder, test);
    Value mode = store(splitter, &builder, ROLE_MODE);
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

static Value mode_on(const Splitter *splitter, Value value, Node test, Site site) {
    FormulaBuilder root = new_builder(splitter);
    read(&root, value);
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
    int node = read(builder, value);
    node = formula_op(builder, OP_MIN, node, formula_number(builder, DBL_MAX), 0);
    return formula_op(builder, OP_MAX, node, formula_number(builder, -DBL_MAX), 0);
}

// Two infinities are equal, but their difference is NaN.
static Value mode_on_difference(const Splitter *splitter, Value a, Value b, Op test, Site site) {
    const int *args = splitter->nodes[site.node].args;
    bool is_safe = is_surely_finite(splitter, args[0]) || is_surely_finite(splitter, args[1]);
    FormulaBuilder root = new_builder(splitter);
    int left = is_safe ? read(&root, a) : read_finite(&root, a);
    formula_op(&root, OP_SUBTRACT, left, is_safe ? read(&root, b) : read_finite(&root, b), 0);
    return add_switch(splitter, &root, operation(test), site, NULL);
}

static int emit_unary_switch(const Splitter *splitter, FormulaBuilder *builder, Site site) {
    const Node *node = &splitter->nodes[site.node];
    Value a = extract(splitter, node->args[0], site.gate);
    if (node->kind == NODE_LOOKUP) {
        int piece = read(
            builder, mode_on(splitter, a, (Node){.kind = NODE_PIECE, .index = node->index}, site));
        int x = read(builder, a), member = copy_fixed(splitter, builder, node->args[1]);
        return formula_add(
            builder,
            (Node){.kind = NODE_ON_PIECE, .index = node->index, .args = {piece, x, member}});
    }
    int mode = read(builder,
                    mode_on(splitter, a, operation(node->op == OP_ABS ? OP_LESS : node->op), site));
    if (node->op != OP_ABS)
        return mode;
    int value = read(builder, a);
    return formula_op(builder, OP_IF, mode, formula_op(builder, OP_NEGATE, value, 0, 0), value);
}

// Where the offset has put a time on a whole turn, nothing is left over.
static int emit_mod(const Splitter *splitter, FormulaBuilder *builder, Value a, Value b,
                    Site site) {
    FormulaBuilder root = new_builder(splitter);
    int dividend = read(&root, a);
    formula_op(&root, OP_DIVIDE, dividend, read(&root, b), 0);
    Value offset, turns = add_switch(splitter, &root, operation(OP_FLOOR), site, &offset);
    int left = read(builder, a), right = read(builder, b);
    int rest = formula_op(builder, OP_SUBTRACT, left,
                          formula_op(builder, OP_MULTIPLY, right, read(builder, turns), 0), 0);
    if (splitter->traits[site.node].varies & VARIES_STATE)
        return rest;
    int margin = formula_op(builder, OP_MULTIPLY, right, read(builder, offset), 0);
    return zero_within(builder, rest, formula_op(builder, OP_ABS, margin, 0, 0));
}

static int emit_binary_switch(const Splitter *splitter, FormulaBuilder *builder, Site site) {
    const Node *node = &splitter->nodes[site.node];
    Value a = extract(splitter, node->args[0], site.gate),
          b = extract(splitter, node->args[1], site.gate);
    if (op_is_comparison(node->op))
        return read(builder, mode_on_difference(splitter, a, b, node->op, site));
    if (node->op == OP_MOD)
        return emit_mod(splitter, builder, a, b, site);
    int left = read(builder, a), right = read(builder, b);
    Op takes_left = node->op == OP_MIN ? OP_LESS : OP_GREATER;
    return formula_op(builder, OP_IF,
                      read(builder, mode_on_difference(splitter, a, b, takes_left, site)), left,
                      right);
}

static Value extract_condition(const Splitter *splitter, const Node *node, int position,
                               const Gate *gate) {
    Value value = extract(splitter, node->args[position], gate);
    return is_bare_condition(splitter, node, position)
               ? mode_on(splitter, value, operation(OP_NOT_EQUAL),
                         (Site){node->args[position], gate})
               : value;
}

static int emit_gated_if(const Splitter *splitter, FormulaBuilder *builder, const Node *node,
                         const Gate *outer) {
    Value condition = extract_condition(splitter, node, 0, outer);
    int test = read(builder, condition);
    unsigned varies = splitter->traits[node->args[0]].varies;
    int yes = emit(splitter, builder, node->args[1], &(Gate){condition, true, varies, outer});
    int no = emit(splitter, builder, node->args[2], &(Gate){condition, false, varies, outer});
    return formula_op(builder, OP_IF, test, yes, no);
}

// ---- Delays

static Value add_channels(const Splitter *splitter, const Node *node, Value input, Value lag) {
    Kernel *kernel = splitter->compiler->kernel;
    int count = column_is_uniform(input.column) && column_is_uniform(lag.column)
                    ? 1
                    : splitter->rule->count;
    Delay delay = {
        input.column,  lag.column, kernel->channel_count, count, moves(splitter, node->args[1]),
        splitter->rule};
    double *channels = NEW_ARRAY(splitter->compiler->arena, double, count);
    for (int row = 0; channels && row < count; row++)
        channels[row] = kernel->channel_count++;
    (void)LIST_PUSH(splitter->compiler->arena, &kernel->delays, delay);
    return store_data(splitter, channels, count);
}

// The input is recorded whether or not its branch is taken, so no gate applies.
static int emit_delay(const Splitter *splitter, FormulaBuilder *builder, const Node *node) {
    const Kernel *kernel = splitter->compiler->kernel;
    Value input = extract(splitter, node->args[0], NULL),
          lag = extract(splitter, node->args[1], NULL);
    FormulaBuilder past = new_builder(splitter);
    int now = formula_operand(&past, NODE_OPERAND, column_same(kernel->system->time_slot));
    formula_op(&past, OP_SUBTRACT, now, read(&past, lag), 0);
    Value then = store(splitter, &past, ROLE_MOVING);
    Node recall = {.kind = NODE_RECALL};
    recall.args[0] = read(builder, add_channels(splitter, node, input, lag));
    recall.args[1] = read(
        builder, mode_on(splitter, then, (Node){.kind = NODE_EPOCH}, (Site){node->args[1], NULL}));
    recall.args[2] = read(builder, then);
    int recalled = formula_add(builder, recall);
    int recent = formula_add(
        builder, (Node){.kind = NODE_RECENT,
                        .args = {recall.args[0], recall.args[2], read(builder, input)}});
    int horizon = formula_operand(builder, NODE_OPERAND, column_same(kernel->horizon_slot));
    int present = formula_operand(builder, NODE_OPERAND, column_same(kernel->system->time_slot));
    int is_recent = formula_op(builder, OP_GREATER_EQUAL, recall.args[2],
                               formula_op(builder, OP_MIN, horizon, present, 0), 0);
    return formula_op(builder, OP_IF, is_recent, recent, recalled);
}

// ---- Everything else

static bool is_square(const Splitter *splitter, const Node *node) {
    const Node *exponent = &splitter->nodes[node->args[1]];
    return node->kind == NODE_OP && node->op == OP_POWER && exponent->kind == NODE_NUMBER &&
           exponent->number == 2;
}

// What is the same in every row, such as the weather, is worked out once.
static int emit_argument(const Splitter *splitter, FormulaBuilder *builder, const Node *node,
                         int argument, const Gate *gate) {
    bool is_shared = splitter->rule->count > 1 &&
                     splitter->traits[node - splitter->nodes].differs &&
                     !splitter->traits[argument].differs;
    return is_shared ? read(builder, extract(splitter, argument, gate))
                     : emit(splitter, builder, argument, gate);
}

static int emit_smooth(const Splitter *splitter, FormulaBuilder *builder, const Node *node,
                       const Gate *gate) {
    if (is_square(splitter, node)) {
        int base = emit(splitter, builder, node->args[0], gate);
        return formula_op(builder, OP_MULTIPLY, base, base, 0);
    }
    Node copy = *node;
    for (int k = 0; k < node_arity(node); k++)
        copy.args[k] = is_bare_condition(splitter, node, k)
                           ? read(builder, extract_condition(splitter, node, k, gate))
                           : emit_argument(splitter, builder, node, node->args[k], gate);
    return formula_add(builder, copy);
}

static int emit(const Splitter *splitter, FormulaBuilder *builder, int index, const Gate *gate) {
    const Node *node = &splitter->nodes[index];
    if (!moves(splitter, index))
        return read(builder, extract(splitter, index, gate));
    if (node->kind == NODE_OPERAND)
        return formula_operand(
            builder, splitter->traits[index].varies & VARIES_STATE ? NODE_STATE : NODE_OPERAND,
            splitter->rule->operands[node->index]);
    if (node->kind == NODE_DELAY)
        return emit_delay(splitter, builder, node);
    if (is_switch(splitter, index))
        return node_arity(node) == 1 || node->kind == NODE_LOOKUP
                   ? emit_unary_switch(splitter, builder, (Site){index, gate})
                   : emit_binary_switch(splitter, builder, (Site){index, gate});
    if (node->kind == NODE_OP && node->op == OP_IF &&
        (splitter->traits[node->args[1]].has_switch || splitter->traits[node->args[2]].has_switch))
        return emit_gated_if(splitter, builder, node, gate);
    if (!is_forcing(splitter, index))
        return emit_smooth(splitter, builder, node, gate);
    FormulaBuilder own = new_builder(splitter);
    emit_smooth(splitter, &own, node, gate);
    return read(builder, store(splitter, &own, ROLE_MOVING));
}

// ---- Flows that an empty stock can limit

static bool touches_prevent(const System *system, Column stocks, int count) {
    for (int row = 0; row < count && !column_is_none(stocks); row++)
        if (system->negative[column_at(stocks, row)] == NEGATIVE_PREVENT)
            return true;
    return false;
}

static int read_shares(const Splitter *splitter, FormulaBuilder *builder, Column stocks) {
    int first = splitter->compiler->kernel->share_slot, count = splitter->rule->count;
    int *slots = stocks.slots ? NEW_ARRAY(builder->arena, int, count) : NULL;
    for (int row = 0; slots && row < count; row++)
        slots[row] = first + stocks.slots[row];
    return formula_operand(builder, NODE_STATE,
                           (Column){slots, first + stocks.first, stocks.stride});
}

// The flow is its demand times the share that the stock it drains can meet.
static void emit_limited(const Splitter *splitter, FormulaBuilder *builder) {
    const Rule *rule = splitter->rule;
    Value demand = extract(splitter, splitter->count - 1, NULL);
    int rate = read(builder, demand);
    int is_forwards = formula_op(builder, OP_GREATER, rate, formula_number(builder, 0), 0);
    int forwards = read_shares(splitter, builder, rule->from),
        backwards = read_shares(splitter, builder, rule->to);
    formula_op(builder, OP_MULTIPLY, rate,
               formula_op(builder, OP_IF, is_forwards, forwards, backwards), 0);
    Demand added = {demand.column, rule->from, rule->to, rule->count};
    (void)LIST_PUSH(builder->arena, &splitter->compiler->kernel->demands, added);
}

void compiler_split(Compiler *compiler, const Rule *rule) {
    Formula formula = compiler_rewrite(rule->formula, compiler->arena);
    Splitter splitter = {compiler, rule, formula.nodes, formula.count,
                         NEW_ARRAY(compiler->arena, Trait, formula.count)};
    if (!splitter.traits)
        return;
    find_traits(&splitter);
    const Kernel *kernel = compiler->kernel;
    FormulaBuilder builder = new_builder(&splitter);
    if (kernel->share_slot != NONE && !rule->is_counted &&
        (touches_prevent(kernel->system, rule->from, rule->count) ||
         touches_prevent(kernel->system, rule->to, rule->count)))
        emit_limited(&splitter, &builder);
    else
        emit(&splitter, &builder, formula.count - 1, NULL);
    Rule rest = *rule;
    rest.formula = formula_finish(&builder);
    rest.operands = builder.operands.items;
    compiler_add_rule(compiler, rest, ROLE_MOVING, rule);
}
