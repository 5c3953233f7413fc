// Splits a moving formula into steps: what is fixed, each jump, each delay, and what is left.
#include "kernel/split/splitter.h"

bool split_moves(const Splitter *splitter, int node) {
    return splitter->traits[node].varies & VARIES_IN_RUN;
}

static bool is_logical(const Node *node) {
    return node->kind == NODE_OP && node->op >= OP_LESS && node->op <= OP_NOT;
}

// True if the argument is taken as true or false, though it is a number that can pass through 0.
bool split_is_bare_condition(const Splitter *splitter, const Node *node, int position) {
    bool is_condition =
        node->kind == NODE_OP &&
        (node->op == OP_IF ? position == 0 : node->op >= OP_AND && node->op <= OP_NOT);
    int argument = node->args[position];
    return is_condition && split_moves(splitter, argument) &&
           !is_logical(&splitter->nodes[argument]);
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
            trait->has_switch |= splitter->traits[node->args[k]].has_switch ||
                                 split_is_bare_condition(splitter, node, k);
        }
        if (node->kind == NODE_DELAY && split_moves(splitter, i))
            trait->varies |= VARIES_STATE;
        trait->has_switch |= split_moves(splitter, i) && is_switch(splitter, i);
    }
}

FormulaBuilder split_new_builder(const Splitter *splitter) {
    return (FormulaBuilder){.arena = splitter->compiler->arena};
}

int split_read(FormulaBuilder *builder, Value value) {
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

Value split_store_data(const Splitter *splitter, const double *data, int count) {
    Rule rule = serving_rule(splitter, RULE_DATA, count);
    rule.data = data;
    return (Value){compiler_add_rule(splitter->compiler, rule, ROLE_FIXED, splitter->rule),
                   NODE_OPERAND};
}

// Makes the formula a step of its own, with one row if all its rows would be the same.
Value split_store(const Splitter *splitter, const FormulaBuilder *builder, Role role) {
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

int split_copy_fixed(const Splitter *splitter, FormulaBuilder *builder, int index) {
    Node node = splitter->nodes[index];
    if (node.kind == NODE_OPERAND)
        return formula_operand(builder, NODE_OPERAND, splitter->rule->operands[node.index]);
    for (int k = 0; k < node_arity(&node); k++)
        node.args[k] = split_copy_fixed(splitter, builder, node.args[k]);
    return formula_add(builder, node);
}

// Even a number goes in a slot, so that formulas that differ only in their numbers are one kind.
Value split_extract(const Splitter *splitter, int index, const Gate *gate) {
    if (splitter->nodes[index].kind == NODE_NUMBER)
        return split_store_data(splitter, &splitter->nodes[index].number, 1);
    FormulaBuilder builder = split_new_builder(splitter);
    if (split_moves(splitter, index))
        split_emit(splitter, &builder, index, gate);
    else
        split_copy_fixed(splitter, &builder, index);
    return split_store(splitter, &builder, split_moves(splitter, index) ? ROLE_MOVING : ROLE_FIXED);
}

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
    return is_shared ? split_read(builder, split_extract(splitter, argument, gate))
                     : split_emit(splitter, builder, argument, gate);
}

static int emit_smooth(const Splitter *splitter, FormulaBuilder *builder, const Node *node,
                       const Gate *gate) {
    if (is_square(splitter, node)) {
        int base = split_emit(splitter, builder, node->args[0], gate);
        return formula_op(builder, OP_MULTIPLY, base, base, 0);
    }
    Node copy = *node;
    for (int k = 0; k < node_arity(node); k++)
        copy.args[k] = split_is_bare_condition(splitter, node, k)
                           ? split_read(builder, split_extract_condition(splitter, node, k, gate))
                           : emit_argument(splitter, builder, node, node->args[k], gate);
    return formula_add(builder, copy);
}

int split_emit(const Splitter *splitter, FormulaBuilder *builder, int index, const Gate *gate) {
    const Node *node = &splitter->nodes[index];
    if (!split_moves(splitter, index))
        return split_read(builder, split_extract(splitter, index, gate));
    if (node->kind == NODE_OPERAND)
        return formula_operand(
            builder, splitter->traits[index].varies & VARIES_STATE ? NODE_STATE : NODE_OPERAND,
            splitter->rule->operands[node->index]);
    if (node->kind == NODE_DELAY)
        return split_emit_delay(splitter, builder, node);
    if (is_switch(splitter, index))
        return node_arity(node) == 1 || node->kind == NODE_LOOKUP
                   ? split_emit_unary_switch(splitter, builder, (Site){index, gate})
                   : split_emit_binary_switch(splitter, builder, (Site){index, gate});
    if (node->kind == NODE_OP && node->op == OP_IF &&
        (splitter->traits[node->args[1]].has_switch || splitter->traits[node->args[2]].has_switch))
        return split_emit_gated_if(splitter, builder, node, gate);
    if (!is_forcing(splitter, index))
        return emit_smooth(splitter, builder, node, gate);
    FormulaBuilder own = split_new_builder(splitter);
    emit_smooth(splitter, &own, node, gate);
    return split_read(builder, split_store(splitter, &own, ROLE_MOVING));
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
    Value demand = split_extract(splitter, splitter->count - 1, NULL);
    int rate = split_read(builder, demand);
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
    FormulaBuilder builder = split_new_builder(&splitter);
    if (kernel->share_slot != NONE && !rule->is_counted &&
        (touches_prevent(kernel->system, rule->from, rule->count) ||
         touches_prevent(kernel->system, rule->to, rule->count)))
        emit_limited(&splitter, &builder);
    else
        split_emit(&splitter, &builder, formula.count - 1, NULL);
    Rule rest = *rule;
    rest.formula = formula_finish(&builder);
    rest.operands = builder.operands.items;
    compiler_add_rule(compiler, rest, ROLE_MOVING, rule);
}
