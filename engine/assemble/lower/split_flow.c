// A split flow becomes an ordinary flow to each destination, and a variable for the whole.
#include "assemble/lower/lower.h"
#include "assemble/setting.h"

#include <math.h>
#include <string.h>

// By which shares may miss their bounds, as when thirds are written with ten digits.
static const double SHARE_SLACK = 1e-9;

typedef struct {
    Span span; // of the whole
    const Member *flow;
    SplitFlow split;
    Column from, *to;
} Splitter;

static FormulaBuilder new_formula(const Splitter *splitter) {
    return (FormulaBuilder){.arena = splitter->span.assembler->arena};
}

static Column store(const Splitter *splitter, const FormulaBuilder *formula) {
    Span span = splitter->span;
    span.count = formula_is_uniform(formula) ? 1 : span.count;
    return lower_add_rule(span.assembler,
                          lower_formula_rule(span, formula, splitter->flow->name.at));
}

// Adds the sum of the columns from `first` to `end`, halved so that the tree stays shallow.
static int add_sum(FormulaBuilder *formula, const Column *columns, int first, int end) {
    if (end - first <= 1)
        return end > first ? formula_operand(formula, NODE_OPERAND, columns[first])
                           : formula_number(formula, 0);
    int middle = first + (end - first + 1) / 2, left = add_sum(formula, columns, first, middle);
    return formula_op(formula, OP_ADD, left, add_sum(formula, columns, middle, end), 0);
}

// ---- Shares

// A declared name hides `rest`, as it does any built-in one.
bool lower_is_rest(const QuantityBuilder *whole, const Expr *share) {
    return expr_is_name(share) && strcmp(share->path.steps[0].name.text, "rest") == 0 &&
           !scope_find(whole->scope, "rest");
}

static Column lower_share(const Splitter *splitter, BranchSpec spec) {
    Span span = splitter->span;
    Column share = lower_expression(span.assembler, span.builder, spec.share);
    const char *what = arena_printf(span.assembler->arena, "the share of '%s' in ", spec.to->text);
    lower_constrain(
        span,
        (Constraint){.value = share, .slack = SHARE_SLACK, .what = what, .at = spec.share->at}, 0,
        1);
    return share;
}

// Rounding must not leave it below 0, which would drain its stock.
static Column lower_rest(const Splitter *splitter, Column others) {
    FormulaBuilder formula = new_formula(splitter);
    int zero = formula_number(&formula, 0), one = formula_number(&formula, 1);
    int left =
        formula_op(&formula, OP_SUBTRACT, one, formula_operand(&formula, NODE_OPERAND, others), 0);
    formula_op(&formula, OP_MAX, zero, left, 0);
    return store(splitter, &formula);
}

// `given` has room for every share. Gives the branch that takes the rest in `rest`, or NONE.
static bool lower_given_shares(Splitter *splitter, Column *given, int *rest) {
    Assembler *assembler = splitter->span.assembler;
    bool is_sound = true;
    for (int i = 0; i < splitter->flow->branches.count; i++) {
        BranchSpec spec = splitter->flow->branches.items[i];
        FlowBranch *branch = &splitter->split.branches.items[i];
        if (!lower_is_rest(splitter->span.builder, spec.share)) {
            *given++ = branch->share = lower_share(splitter, spec);
            is_sound &= !column_is_none(branch->share);
        } else if (*rest == NONE) {
            *rest = i;
        } else {
            is_sound = false;
            if (assembler_error(assembler, spec.share->at, "only one share of '%s' can be the rest",
                                splitter->flow->name.text))
                log_help(assembler->log, "give the others a number or an expression");
        }
    }
    return is_sound;
}

static bool lower_shares(Splitter *splitter) {
    int count = splitter->flow->branches.count, rest = NONE;
    Column *given = NEW_ARRAY(splitter->span.assembler->arena, Column, count);
    if (!given || !lower_given_shares(splitter, given, &rest))
        return false;
    FormulaBuilder formula = new_formula(splitter);
    add_sum(&formula, given, 0, count - (rest != NONE));
    Constraint sum = {.value = store(splitter, &formula),
                      .slack = SHARE_SLACK,
                      .what = "the sum of the shares of ",
                      .at = splitter->flow->name.at};
    lower_constrain(splitter->span, sum, rest == NONE ? 1 : NAN, 1);
    if (rest != NONE)
        splitter->split.branches.items[rest].share = lower_rest(splitter, sum.value);
    return true;
}

// ---- Rates

static bool lower_ends(Splitter *splitter) {
    Assembler *assembler = splitter->span.assembler;
    QuantityBuilder *whole = splitter->span.builder;
    splitter->from = lower_stock(assembler, whole, splitter->flow->from);
    splitter->to = NEW_ARRAY(assembler->arena, Column, splitter->flow->branches.count);
    for (int i = 0; splitter->to && i < splitter->flow->branches.count; i++) {
        splitter->to[i] = lower_stock(assembler, whole, splitter->flow->branches.items[i].to);
        ports_check_units(assembler, whole, splitter->from, splitter->to[i]);
        FlowBranch branch = {&whole->branches[i]->quantity, column_same(NONE)};
        (void)LIST_PUSH(assembler->arena, &splitter->split.branches, branch);
    }
    return !assembler_gave_up(assembler);
}

static bool has_prevent(const Splitter *splitter, Column stocks) {
    for (int row = 0; row < splitter->span.count && !column_is_none(stocks); row++)
        if (splitter->span.assembler->system->negative[column_at(stocks, row)] == NEGATIVE_PREVENT)
            return true;
    return false;
}

static bool may_be_limited(const Splitter *splitter) {
    bool may_be = method_is(splitter->span.assembler->system->run.method, TRAIT_STOCHASTIC) ||
                  has_prevent(splitter, splitter->from);
    for (int i = 0; i < splitter->flow->branches.count; i++)
        may_be = may_be || has_prevent(splitter, splitter->to[i]);
    return may_be;
}

static void define(const Splitter *splitter, const Quantity *quantity, Rule rule) {
    rule.quantity = quantity;
    rule.first = quantity->slots.first;
    rule.element = 0;
    rule.at = splitter->flow->value->at;
    lower_add_rule(splitter->span.assembler, rule);
}

static void define_branch(const Splitter *splitter, int index) {
    FlowBranch branch = splitter->split.branches.items[index];
    FormulaBuilder formula = new_formula(splitter);
    int share = formula_operand(&formula, NODE_OPERAND, branch.share);
    formula_op(&formula, OP_MULTIPLY, share,
               formula_operand(&formula, NODE_OPERAND, splitter->split.rate), 0);
    Rule rule = lower_formula_rule(splitter->span, &formula, splitter->flow->value->at);
    rule.from = splitter->from;
    rule.to = splitter->to[index];
    define(splitter, branch.flow, rule);
}

// Where an empty stock can limit the branches, the whole is what they really move.
static bool define_whole(Splitter *splitter, Term *rate) {
    Rule rule;
    if (!may_be_limited(splitter)) {
        splitter->split.rate = splitter->split.whole->slots;
        if (!lower_rule(splitter->span, rate, &rule))
            return false;
    } else {
        int count = splitter->split.branches.count;
        Column *branches = NEW_ARRAY(splitter->span.assembler->arena, Column, count);
        splitter->split.rate = lower_column(splitter->span, rate);
        if (!branches || column_is_none(splitter->split.rate))
            return false;
        for (int i = 0; i < count; i++)
            branches[i] = splitter->split.branches.items[i].flow->slots;
        FormulaBuilder formula = new_formula(splitter);
        add_sum(&formula, branches, 0, count);
        rule = lower_formula_rule(splitter->span, &formula, rate->at);
    }
    define(splitter, splitter->split.whole, rule);
    return true;
}

void lower_split_flow(Assembler *assembler, QuantityBuilder *whole) {
    Splitter splitter = {whole_span(assembler, whole), whole->quantity.member,
                         .split.whole = &whole->quantity};
    if (!lower_ends(&splitter) || splitter.span.count == 0)
        return;
    bool has_shares = lower_shares(&splitter);
    Term *rate = setting_term(assembler, whole, setting_for(assembler, whole, ATTRIBUTE_VALUE, 0));
    if (!define_whole(&splitter, rate) || !has_shares)
        return;
    for (int i = 0; i < splitter.split.branches.count; i++)
        define_branch(&splitter, i);
    (void)LIST_PUSH(assembler->arena, &assembler->system->split_flows, splitter.split);
}
