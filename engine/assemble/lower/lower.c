#include "assemble/lower/lower.h"

typedef struct {
    FormulaBuilder formula;
    bool failed;
} Lowering;

Column lower_add_rule(Assembler *assembler, Rule rule) {
    if (rule.first == NONE)
        rule.first = assembler_new_slots(assembler, rule.count, rule.at);
    if (assembler_gave_up(assembler) ||
        !LIST_PUSH(assembler->arena, &assembler->system->rules, rule))
        return column_same(NONE);
    return rule.count == 1 ? column_same(rule.first) : column_run(rule.first);
}

static int read_column(Lowering *lowering, Column column) {
    lowering->failed |= column_is_none(column);
    return formula_operand(&lowering->formula, NODE_OPERAND, column);
}

static int lower_node(Lowering *lowering, Span span, Term *term);

static int lower_arguments(Lowering *lowering, Span span, Term *term, Node node) {
    bool is_conditional =
        term->kind == TERM_OP && (term->op == OP_IF || term->op == OP_AND || term->op == OP_OR);
    for (int i = 0; i < node_arity(&node); i++) {
        BranchGuard guard = {term->args[0], i == 1 && term->op != OP_OR, span.guard};
        Span branch = span;
        if (is_conditional && i > 0)
            branch.guard = &guard;
        node.args[i] = lower_node(lowering, branch, term->args[i]);
    }
    return formula_add(&lowering->formula, node);
}

static int lower_node(Lowering *lowering, Span span, Term *term) {
    const System *system = span.assembler->system;
    switch (term->kind) {
    case TERM_NUMBER: return formula_number(&lowering->formula, term->number);
    case TERM_INPUT:
        return read_column(lowering, column_same(system->inputs.items[term->index].slot));
    case TERM_TIME: return read_column(lowering, column_same(system->time_slot));
    case TERM_INITIALIZING: return read_column(lowering, column_same(system->initializing_slot));
    case TERM_REFERENCE: return read_column(lowering, lower_reference(span, term));
    case TERM_AGGREGATE: return read_column(lowering, lower_aggregate(span, term));
    case TERM_START: return formula_number(&lowering->formula, system->run.start);
    case TERM_DT: return formula_number(&lowering->formula, system->run.dt);
    case TERM_CONSTANT:
    case TERM_POSITIVE: return read_column(lowering, lower_checked(span, term));
    case TERM_DELAY: return lower_arguments(lowering, span, term, (Node){.kind = NODE_DELAY});
    case TERM_LOOKUP:
        return lower_arguments(lowering, span, term,
                               (Node){.kind = NODE_LOOKUP, .index = term->index});
    case TERM_OP:
        if (!term_compares_text(term))
            return lower_arguments(lowering, span, term, (Node){.kind = NODE_OP, .op = term->op});
        break;
    case TERM_MEMBER:
    case TERM_TEXT:
    case TERM_ROW:
    case TERM_TABLE_CELL:
    case TERM_CELL: break;
    }
    return read_column(lowering, lower_data(span, term));
}

static bool build_formula(Span span, Term *term, FormulaBuilder *formula) {
    if (!term || span.count == 0)
        return false;
    Lowering lowering = {.formula = {.arena = span.assembler->arena}};
    lower_node(&lowering, span, term);
    *formula = lowering.formula;
    return !lowering.failed && !assembler_gave_up(span.assembler);
}

Rule lower_formula_rule(Span span, const FormulaBuilder *formula, Location at) {
    Rule rule = unnamed_rule(span, RULE_FORMULA, at);
    rule.formula = formula_finish(formula);
    rule.operands = formula->operands.items;
    return rule;
}

bool lower_rule(Span span, Term *term, Rule *rule) {
    FormulaBuilder formula;
    if (!build_formula(span, term, &formula))
        return false;
    *rule = lower_formula_rule(span, &formula, term->at);
    return true;
}

Column lower_column(Span span, Term *term) {
    FormulaBuilder formula;
    if (!build_formula(span, term, &formula))
        return column_same(NONE);
    if (formula_is_operand(&formula))
        return formula.operands.items[0];
    if (formula_is_uniform(&formula))
        span.count = 1;
    return lower_add_rule(span.assembler, lower_formula_rule(span, &formula, term->at));
}

Column lower_expression(Assembler *assembler, QuantityBuilder *builder, const Expr *expr) {
    return lower_column(whole_span(assembler, builder), resolve_own(assembler, builder, expr));
}

Column lower_constant(Assembler *assembler, QuantityBuilder *builder, const Expr *expr,
                      const char *what) {
    Column column = lower_expression(assembler, builder, expr);
    if (!column_is_none(column))
        lower_require_constant(whole_span(assembler, builder), column, expr->at, what);
    return column;
}

Column lower_stock(Assembler *assembler, QuantityBuilder *builder, const Expr *path) {
    Reference *stock =
        path ? resolve_target(assembler, path, builder_context(builder), MEMBER_STOCK) : NULL;
    return lower_column(whole_span(assembler, builder), term_reference(assembler, stock));
}
