// Gives slots to the values that a study's metrics follow.
#include "assemble/lower/lower.h"

// A metric is lowered as if it were a variable of the top component, though nothing can read it.
static QuantityBuilder *placeholder(Assembler *assembler, MetricSpec spec) {
    Member *member = NEW(assembler->arena, Member);
    QuantityBuilder *builder = NEW(assembler->arena, QuantityBuilder);
    if (!member || !builder)
        return NULL;
    *member = (Member){.kind = MEMBER_VARIABLE,
                       .name = {spec.name ? spec.name : "metric", spec.expr->at},
                       .value = spec.expr};
    *builder = (QuantityBuilder){.scope = assembler->top, .range = assembler->top->range};
    builder->quantity = (Quantity){.kind = member->kind,
                                   .member = member,
                                   .domain = &builder->range->domain,
                                   .slots = column_same(NONE)};
    return builder;
}

static Term *unary(Assembler *assembler, Op op, Term *term) {
    return term ? term_operation(assembler, op, term->at, term, NULL) : NULL;
}

static Term *margin_of_comparison(Assembler *assembler, Term *comparison) {
    Op op = comparison->op;
    bool is_less = op == OP_LESS || op == OP_LESS_EQUAL;
    Term *gap = term_operation(assembler, OP_SUBTRACT, comparison->at, comparison->args[is_less],
                               comparison->args[!is_less]);
    if (op == OP_EQUAL)
        return unary(assembler, OP_NEGATE, unary(assembler, OP_ABS, gap));
    return op == OP_NOT_EQUAL ? unary(assembler, OP_ABS, gap) : gap;
}

// By how much a condition holds: a value without the condition's own jumps.
static Term *margin(Assembler *assembler, Term *term) {
    Term *condition = term_as_condition(assembler, term);
    if (!condition || term_compares_text(condition))
        return condition;
    if (op_is_comparison(condition->op))
        return margin_of_comparison(assembler, condition);
    Term *first = margin(assembler, condition->args[0]);
    if (condition->op == OP_NOT)
        return unary(assembler, OP_NEGATE, first);
    return term_operation(assembler, condition->op == OP_AND ? OP_MIN : OP_MAX, condition->at,
                          first, margin(assembler, condition->args[1]));
}

static int lower_slot(Assembler *assembler, QuantityBuilder *builder, Term *term) {
    Column column = lower_column(whole_span(assembler, builder), term);
    return column_is_none(column) ? assembler->system->missing_slot : column_at(column, 0);
}

static void define_metric(Assembler *assembler, MetricSpec spec) {
    QuantityBuilder *builder = placeholder(assembler, spec);
    if (!builder)
        return;
    Term *term = resolve_expr(assembler, spec.expr, builder_context(builder));
    bool is_ever = spec.kind == METRIC_EVER;
    Metric metric = {is_ever ? METRIC_FIRST : spec.kind, &builder->quantity,
                     lower_slot(assembler, builder, term), NONE, is_ever};
    metric.curve = metric.kind == METRIC_FIRST
                       ? lower_slot(assembler, builder, margin(assembler, term))
                       : metric.slot;
    (void)LIST_PUSH(assembler->arena, &assembler->system->metrics, metric);
}

void lower_metrics(Assembler *assembler) {
    for (int i = 0; i < assembler->overrides->metrics.count; i++)
        define_metric(assembler, assembler->overrides->metrics.items[i]);
}
