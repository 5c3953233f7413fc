// Expressions with their names looked up. A NULL term or reference has an error, already logged.
#ifndef ASSEMBLE_TERM_TERM_H
#define ASSEMBLE_TERM_TERM_H

#include "assemble/assembler.h"

// How one index of a path finds its row.
typedef struct {
    Range *range;      // the loop that it picks from
    const char *table; // or without one, the name of the table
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

// A function being expanded in place.
struct Call {
    const QuantityBuilder *function;
    Term *const *arguments;
    Range *range; // the caller's loops, which the function cannot see
    const Call *caller;
    int depth;
    bool is_trial; // the arguments are made up, to find the mistakes in a function nobody calls
};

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
    TERM_LOOKUP,     // the system's lookup `index`, at args[0], for its member args[1]
    TERM_MEMBER,     // the number of the member of a family of lookups that `reference` leads to
    TERM_DELAY,      // args[0], args[1] ago
    TERM_AGGREGATE,  // of args[0], over the loops below `outer` down to `range`
    TERM_TABLE_CELL, // of the table `reference`, by `cell`: a row and the column `text`, or two
                     // labels
    TERM_START,      // the time at which the run starts
    TERM_DT,         // the step of a discrete method
    TERM_CONSTANT,   // args[0], which is called `text` and must not vary
    TERM_POSITIVE,   // args[0], which is called `text` and must be above 0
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
    const Selector *cell;
    int index;
    RuleKind aggregate;
    bool is_bare; // text without quotes, which must therefore name a row
    bool is_time; // a number that was written as a date or a length of time

    // Bit d says that the value depends on the row, or on the whole element, at depth d.
    unsigned rows_used, elements_used;
    int height, descendants; // with a shared argument counted each time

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
Term *term_number(Assembler *assembler, double number, Location at);
Term *term_if(Assembler *assembler, Term *condition, Term *yes, Term *no);
// `kind` is TERM_CONSTANT or TERM_POSITIVE.
Term *term_checked(Assembler *assembler, TermKind kind, Term *value, const char *what);
// The quantity's value in the row that its own loops are at.
Term *term_same_row(Assembler *assembler, QuantityBuilder *builder, Location at);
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
// For an expression of the quantity's own, which may be NULL. It is resolved only once.
Term *resolve_own(Assembler *assembler, const QuantityBuilder *builder, const Expr *expr);
// Fills in a term for each of the call's arguments, of which it must have so many.
bool resolve_arguments(Assembler *assembler, const Expr *call, int count, NameContext context,
                       Term **arguments);
// A call of a declared function, as its value with the arguments in place.
Term *resolve_function(Assembler *assembler, const Expr *call, NameContext context);
// Finds the mistakes in a function, whether or not it is called.
void resolve_check_function(Assembler *assembler, const QuantityBuilder *function);
// The argument that has this name in the function being expanded, or NULL.
Term *resolve_argument(NameContext context, const char *name);

// Built-in functions of time, as the terms that they are short for.
Term *resolve_step(Assembler *assembler, const Expr *call, NameContext context);
Term *resolve_ramp(Assembler *assembler, const Expr *call, NameContext context);
Term *resolve_pulse(Assembler *assembler, const Expr *call, NameContext context);
Term *resolve_delay(Assembler *assembler, const Expr *call, NameContext context);
Term *resolve_smooth(Assembler *assembler, const Expr *call, NameContext context);
// `during` in the search for a steady start, and otherwise `after`.
Term *term_while_initializing(Assembler *assembler, Term *during, Term *after);

// A path whose step number `step` is a table with an index.
Term *resolve_table_cell(Assembler *assembler, const Path *path, int step, NameContext context);
Selector resolve_selector(Assembler *assembler, const Index *index, NameContext context);
// Makes each [*] follow one of the loops of `context.rows`, the last one the innermost.
bool resolve_stars(Assembler *assembler, Selector *selectors, int count, NameContext context);
// What the path's names lead to, whatever its indices, stopping at anything but a part. `steps` is
// set to how many were followed. NULL, and nothing logged, if a name is unknown.
QuantityBuilder *resolve_peek(const Scope *scope, const Path *path, int *steps);
// What a flow's name stands for: (rate - back) * amount.
Term *resolve_flow(Assembler *assembler, const QuantityBuilder *flow);
// How often it occurs on balance: rate - back, or the same of the flow that it goes with.
Term *resolve_occurrences(Assembler *assembler, const QuantityBuilder *flow);
// The flow that it goes with.
Reference *resolve_leader(Assembler *assembler, const QuantityBuilder *flow);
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

// Logs that the scope has no member of that name, with the closest of its own and of `close`.
void resolve_report_unknown(Assembler *assembler, const Scope *scope, Word name, Suggestion close);

#endif
