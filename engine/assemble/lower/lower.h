// Turns terms into rules: a formula for what the instances share, and columns for where they
// differ.
#ifndef ASSEMBLE_LOWER_LOWER_H
#define ASSEMBLE_LOWER_LOWER_H

#include "assemble/term/range.h"

// A condition that must come out as `holds` for a term to matter.
typedef struct Guard {
    Term *condition;
    bool holds;
    const struct Guard *outer;
} Guard;

// Some consecutive elements of a range, being lowered on behalf of a family.
typedef struct {
    Assembler *assembler;
    Family *family;
    Range *range;
    int first, count;
    const Guard *guard;
} Span;

static inline Span whole_family(Assembler *assembler, Family *family) {
    return (Span){assembler, family, family->range, 0, family_count(family), NULL};
}

static inline Rule unnamed_rule(Span span, RuleKind kind, Location at) {
    return (Rule){.kind = kind,
                  .first = NONE,
                  .count = span.count,
                  .from = column_same(NONE),
                  .to = column_same(NONE),
                  .quantity = &span.family->quantity,
                  .element = NONE,
                  .at = at};
}

Rule formula_rule(Span span, const Draft *draft, Location at);
// The term as a rule for the span's rows, yet without slots. False after an error.
bool lower_rule(Span span, Term *term, Rule *rule);
// Adds the rule to the system. If its `first` is NONE it is given new slots. Gives its slots.
Column add_rule(Assembler *assembler, Rule rule);

// These give the slots that hold a term's value for each row of the span, or NONE after an error.
Column lower_column(Span span, Term *term);
Column lower_reference(Span span, Term *term);
Column lower_data(Span span, Term *term);
Column lower_aggregate(Span span, Term *aggregate);
// For an expression of the family's own, which may be NULL.
Column lower_expression(Assembler *assembler, Family *family, const Expr *expr);
Column lower_constant(Assembler *assembler, Family *family, const Expr *expr, const char *what);
Column lower_stock(Assembler *assembler, Family *family, const Expr *path);

// Has check_constants see to it that the column, called `what`, does not change during a run.
void require_constant(Span span, Column column, Location at, const char *what);
// True if the span's guards are known not to hold at this place, so that nothing can be wrong
// there.
bool is_excused(Span span, const Place *place);

// Sets a port's slots to the stocks that it is bound to.
bool bind_port(Assembler *assembler, Family *port);
// Logs the first row whose two ends have different units.
void check_units(Assembler *assembler, const Family *family, Column from, Column to);

#endif
