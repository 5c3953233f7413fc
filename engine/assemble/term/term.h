// Expressions with their names looked up. A NULL term or reference has an error, already logged.
#ifndef ASSEMBLE_TERM_TERM_H
#define ASSEMBLE_TERM_TERM_H

#include "assemble/assembler.h"

// How one index of a path finds its row.
typedef struct {
    Range *range; // the loop that it picks from
    const Index *written;
    Term *term;      // NULL if it is only a row's name, or a *
    bool tries_name; // a row that is named as the index is written comes first
} Selector;

// A path to one element of a quantity: from the element of its context's scope, down through one
// selector for each loop on the way.
typedef struct {
    QuantityBuilder *builder;
    NameContext context;
    LIST(Selector) selectors;
    Location at;
} Reference;

typedef enum {
    TERM_NUMBER, // `number`, written as `text`
    TERM_TEXT,   // `text`
    TERM_INPUT,  // the system's input `index`
    TERM_TIME,
    TERM_INITIALIZING,
    TERM_ROW,  // the variable of the loop `range`
    TERM_CELL, // its column `text`
    TERM_REFERENCE,
    TERM_OP,
    TERM_LOOKUP,    // the system's lookup `index`, at args[0]
    TERM_DELAY,     // args[0], args[1] ago
    TERM_AGGREGATE, // of args[0], over the loops below `outer` down to `range`
} TermKind;

struct Term {
    TermKind kind;
    Location at;
    Op op;
    Term *args[OP_MAX_ARITY];
    double number;
    const char *text;
    Range *range, *outer;
    Reference *reference;
    int index;
    RuleKind aggregate;
    bool is_bare; // text without quotes, which must therefore name a row

    // Bit d says that the value depends on the row, or on the whole element, at depth d.
    unsigned rows_used, elements_used;

    // What is worth keeping from one element to the next.
    const Table *table; // a cell's `column` is for this table; a comparison was noted for it
    int column;
    BuildState progress; // of an aggregate's `results`
    Column results;      // for each element of `outer`
    Map memo;            // of an aggregate's values during assembly, into `memo_values`
    LIST(double) memo_values;
};

Term *term_new(Assembler *assembler, Term term);
// Gives the term an argument. False if either is NULL.
bool term_adopt(Term *term, int position, Term *argument);
Term *term_operation(Assembler *assembler, Op op, Location at, Term *a, Term *b);
Term *term_reference(Assembler *assembler, Reference *reference);
// A comparison, or something made of them, that is true where the term is not 0.
Term *term_as_condition(Assembler *assembler, Term *term);
// True for == and != between things that may be text, which must be decided during assembly.
bool term_compares_text(const Term *term);

Term *resolve_expr(Assembler *assembler, const Expr *expr, NameContext context);
Term *resolve_call(Assembler *assembler, const Expr *call, NameContext context);
Term *resolve_number(Assembler *assembler, const Expr *expr);
Term *resolve_date(Assembler *assembler, const Expr *expr);
// A period such as 3 days, where any number could stand.
Term *resolve_length(Assembler *assembler, const Expr *expr);
// The value of an `every`. If that follows the calendar, it is its mean, and `period` is set.
Term *resolve_every(Assembler *assembler, const Expr *expr, NameContext context, Period *period);
// A path as a value: a loop variable, a cell, a member or a built-in name.
Term *resolve_name(Assembler *assembler, const Expr *expr, NameContext context);
// A path to a member of any kind. Its indices may be * only if `allows_stars`.
Reference *resolve_path(Assembler *assembler, const Path *path, NameContext context,
                        bool allows_stars);
// A path that must lead to a member of this kind. A port counts as a stock.
Reference *resolve_member(Assembler *assembler, const Path *path, NameContext context,
                          MemberKind kind);
// The same for an expression, which must be a path.
Reference *resolve_target(Assembler *assembler, const Expr *expr, NameContext context,
                          MemberKind kind);
// False, after an error, if it leads to a member that has no value.
bool resolve_has_value(Assembler *assembler, const Reference *reference);
// The place of a lookup in the system, or NONE.
int resolve_lookup(Assembler *assembler, QuantityBuilder *builder);

// Logs that the scope has no member of that name, with the closest of its own and of `close`.
void resolve_report_unknown(Assembler *assembler, const Scope *scope, Word name, Suggestion close);

#endif
