// Makes of each delay a channel of the history, and what reads it back.
#include "kernel/split/splitter.h"

static Value add_channels(const Splitter *splitter, const Node *node, Value input, Value lag) {
    Kernel *kernel = splitter->compiler->kernel;
    int count = column_is_uniform(input.column) && column_is_uniform(lag.column)
                    ? 1
                    : splitter->rule->count;
    Delay delay = {input.column,
                   lag.column,
                   kernel->channel_count,
                   count,
                   split_moves(splitter, node->args[1]),
                   splitter->rule};
    double *channels = NEW_ARRAY(splitter->compiler->arena, double, count);
    for (int row = 0; channels && row < count; row++)
        channels[row] = kernel->channel_count++;
    (void)LIST_PUSH(splitter->compiler->arena, &kernel->delays, delay);
    return split_store_data(splitter, channels, count);
}

// The input is recorded whether or not its branch is taken, so no gate applies.
int split_emit_delay(const Splitter *splitter, FormulaBuilder *builder, const Node *node) {
    const Kernel *kernel = splitter->compiler->kernel;
    Value input = split_extract(splitter, node->args[0], NULL),
          lag = split_extract(splitter, node->args[1], NULL);
    FormulaBuilder past = split_new_builder(splitter);
    int now = formula_operand(&past, NODE_OPERAND, column_same(kernel->system->time_slot));
    formula_op(&past, OP_SUBTRACT, now, split_read(&past, lag), 0);
    Value then = split_store(splitter, &past, ROLE_MOVING);
    Node recall = {.kind = NODE_RECALL};
    recall.args[0] = split_read(builder, add_channels(splitter, node, input, lag));
    recall.args[1] = split_read(builder, split_mode_on(splitter, then, (Node){.kind = NODE_EPOCH},
                                                       (Site){node->args[1], NULL}));
    recall.args[2] = split_read(builder, then);
    int recalled = formula_add(builder, recall);
    int recent = formula_add(
        builder, (Node){.kind = NODE_RECENT,
                        .args = {recall.args[0], recall.args[2], split_read(builder, input)}});
    int horizon = formula_operand(builder, NODE_OPERAND, column_same(kernel->horizon_slot));
    int present = formula_operand(builder, NODE_OPERAND, column_same(kernel->system->time_slot));
    int is_recent = formula_op(builder, OP_GREATER_EQUAL, recall.args[2],
                               formula_op(builder, OP_MIN, horizon, present, 0), 0);
    return formula_op(builder, OP_IF, is_recent, recent, recalled);
}
