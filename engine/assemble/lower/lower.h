// Turns terms into rules: a formula for what the instances share, and columns for where they
// differ.
#ifndef ASSEMBLE_LOWER_LOWER_H
#define ASSEMBLE_LOWER_LOWER_H

#include "assemble/term/range.h"

// A condition that must come out as `holds` for a term to matter.
typedef struct BranchGuard {
    Term *condition;
    bool holds;
    const struct BranchGuard *outer;
} BranchGuard;

// Some consecutive elements of a range, being lowered on behalf of a quantity.
typedef struct {
    Assembler *assembler;
    QuantityBuilder *builder;
    Range *range;
    int first, count;
    const BranchGuard *guard;
} Span;

static inline Span whole_span(Assembler *assembler, QuantityBuilder *builder) {
    return (Span){assembler, builder, builder->range, 0, element_count(builder), NULL};
}

static inline Rule unnamed_rule(Span span, RuleKind kind, Location at) {
    return (Rule){.kind = kind,
                  .first = NONE,
                  .count = span.count,
                  .from = column_same(NONE),
                  .to = column_same(NONE),
                  .quantity = &span.builder->quantity,
                  .element = NONE,
                  .at = at};
}

Rule lower_formula_rule(Span span, const FormulaBuilder *formula, Location at);
// The term as a rule for the span's rows, yet without slots. False after an error.
bool lower_rule(Span span, Term *term, Rule *rule);
// Adds the rule to the system. If its `first` is NONE it is given new slots. Gives its slots.
Column lower_add_rule(Assembler *assembler, Rule rule);

// These give the slots that hold a term's value for each row of the span, or NONE after an error.
Column lower_column(Span span, Term *term);
Column lower_reference(Span span, Term *term);
Column lower_data(Span span, Term *term);
Column lower_aggregate(Span span, Term *aggregate);
// For an expression of the quantity's own, which may be NULL.
Column lower_expression(Assembler *assembler, QuantityBuilder *builder, const Expr *expr);
Column lower_constant(Assembler *assembler, QuantityBuilder *builder, const Expr *expr,
                      const char *what);
// `period` is set if it follows the calendar.
Column lower_every(Assembler *assembler, QuantityBuilder *builder, const Expr *every,
                   Period *period);
Column lower_stock(Assembler *assembler, QuantityBuilder *builder, const Expr *path);

// Has lower_check_constants see to it that the column, called `what`, does not change during a run.
void lower_require_constant(Span span, Column column, Location at, const char *what);
// Has the run see to it that a value of the span's rows lies between two numbers, or NaN for none.
// `constraint` has the value, and what to say of it.
void lower_constrain(Span span, Constraint constraint, double min, double max);
// The slots of a TERM_CONSTANT or a TERM_POSITIVE, with its check.
Column lower_checked(Span span, Term *term);
// True if the span's guards are known not to hold at this place, so that nothing can be wrong
// there.
bool lower_is_unreachable(Span span, const Place *place);

// The parameter that the action sets, or NULL.
QuantityBuilder *lower_set_parameter(const QuantityBuilder *event, ActionSpec spec);
// Writes the rules for a split flow and its branches.
void lower_split_flow(Assembler *assembler, QuantityBuilder *whole);
// True for the share of a split flow that takes what the others leave.
bool lower_is_rest(const QuantityBuilder *whole, const Expr *share);

// Finds the groups of a random input that has a `range`.
void lower_correlation(Assembler *assembler, QuantityBuilder *builder, RandomInput *random);

// Sets a port's slots to the stocks that it is bound to.
bool ports_bind(Assembler *assembler, QuantityBuilder *port);
// Logs the first row whose two ends have different units.
void ports_check_units(Assembler *assembler, const QuantityBuilder *builder, Column from,
                       Column to);

#endif
