// Turns resolved XMILE equations into the text of our expressions.
#ifndef EXCHANGE_XMILE_WRITE_CODE_H
#define EXCHANGE_XMILE_WRITE_CODE_H

#include "exchange/xmile/model.h"

enum { XMILE_MAX_LOOPS = 12 };

// How tightly the outermost operator binds.
typedef enum {
    PREC_NONE,
    PREC_OR,
    PREC_AND,
    PREC_NOT,
    PREC_COMPARISON,
    PREC_SUM,
    PREC_PRODUCT,
    PREC_POWER,
    PREC_ATOM,
    PREC_VERBATIM, // a name, a number or a loop: never bracketed, nor given a variable of its own
} Precedence;

typedef struct {
    const char *text;
    Precedence precedence;
} Code;

// Where the equation stands in a dimension: at a loop's row, or at one element.
typedef struct {
    const Dimension *dimension;
    const char *loop; // or NULL
    int element;
    int first, end; // of the elements that the loop takes
} Row;

typedef struct {
    Importer *importer;
    Arena *arena;
    Variable *variable; // whose equation it is
    Module *home;       // where it is written
    // The variable's own dimensions, then the loops of the array functions that are open.
    Row rows[XMILE_MAX_LOOPS];
    int row_count;
    int slice;                // where the innermost array function's rows begin, or NONE
    bool takes_whole;         // in that function, an array without subscripts means all of it
    const Dimension *indexed; // the one that a subscript is being worked out for, or NULL
    int loops_named;          // so far
    bool is_at_start;         // only the starting value is wanted
} Context;

// ---- code.c

Context xmile_context(Importer *importer, Variable *variable);
Code xmile_verbatim(const char *text);
// Fills in a form such as "$1 * max(0, time - $2)", with brackets where they are needed. $S, $E and
// $D are the start, the end and the step of the run. A long argument that the form repeats is
// given a variable of its own.
Code xmile_compose(Context *context, const char *form, const Code *args);
#define XMILE_FILL(context, form, ...) xmile_compose((context), (form), (const Code[]){__VA_ARGS__})
// The code itself if it is short, or else a new variable that holds it.
Code xmile_share(Context *context, Code code);
Code xmile_decimal(Context *context, double value);
// The dotted path to a name of the module `owner`, from a module around it.
const char *xmile_path(Importer *importer, const Module *from, const Module *owner,
                       const char *name);
const char *xmile_helper_name(Importer *importer, const char *stem, const char *role);
// Starts an entry with a `for` of the context's loops.
YamlItem *xmile_entry(Context *context, YamlSection section, const char *name);
// The name with an index for each of the context's loops.
Code xmile_instance(Context *context, const char *name);
// A stock that the file does not have, for each of the context's loops.
Code xmile_helper_stock(Context *context, const char *role, Code initial);
const char *xmile_doc_with_unit(Importer *importer, const Variable *variable);

// ---- row.c

// The table of the dimension, in the context's component. NULL when memory ran out.
DimensionTable *xmile_dimension_table(Context *context, const Dimension *dimension);
const char *xmile_loop_name(Context *context);
Row xmile_loop_over(Context *context, const Dimension *dimension);
// "i in A, j in B", for those of the rows that are loops.
Code xmile_loops(Context *context, const Row *rows, int count);
// "[i][north]"
const char *xmile_indices(Context *context, const Row *rows, int count);
// The number of the row, from 1.
Code xmile_position(Context *context, Row row);
// Whether the two have one name. At least one is a loop.
Code xmile_same_row(Context *context, Row a, Row b);
// Chooses among values, one for each element of the array, by the rows.
Code xmile_cases(Context *context, const Variable *array, const Row *rows, const Code *values,
                 Code gate);
// An `if` depends on both its branches, so one element of an array cannot read another through it.
// The filter of a sum leaves out what it does not take. For an array on a cycle this gives a loop
// of one row, to which a condition can be added; for any other variable it gives no text.
Code xmile_gate(Context *context);

// ---- subscript.c

// A variable's value, or with `input` its graphical function.
Code xmile_read(Context *context, const Syntax *node, const Code *input);
// The row that a dimension's name or an element's stands for. False after an error.
bool xmile_find_row(Context *context, const Syntax *node, Row *row);

// ---- translate.c

Code xmile_translate(Context *context, const Syntax *node);
Code xmile_translate_at_start(Context *context, const Syntax *node);
Code xmile_apply_curve(Context *context, const Variable *owner, const XmileCurve *curve,
                       Code input);

// ---- builtin.c

// What a function's value rests on, besides its arguments as they are now.
typedef enum {
    MEMORY_NONE,
    MEMORY_SHAPE,    // nothing, not even on them
    MEMORY_TIME,     // the time, or the past too
    MEMORY_STOCK,    // a stock that stands between it and its arguments
    MEMORY_SAMPLE,   // a value that an event keeps at each step
    MEMORY_PIPELINE, // the first argument as it was
} Memory;

typedef Code Translator(Context *context, const Syntax *call);

typedef struct Builtin {
    const char *key;
    int least, most;        // arguments
    const char *form;       // for xmile_compose, or for the translator to read
    Translator *translator; // NULL if the form says all
    Memory memory;
} Builtin;

const Builtin *xmile_find_builtin(const char *key, int argument_count);
// Says why there is no such function.
void xmile_refuse_call(Importer *importer, const Variable *owner, const Syntax *call);
// For one without arguments. NaN if it is no constant.
double xmile_builtin_value(const Importer *importer, const Builtin *builtin);
// OP_COUNT unless it is just one of our functions.
Op xmile_builtin_op(const Builtin *builtin);
Translator xmile_modulo;

// ---- aggregate.c, signal.c, smooth.c, memory.c

Translator xmile_aggregate, xmile_extreme, xmile_size, xmile_deviation, xmile_rank;
Translator xmile_step, xmile_pulse;
Translator xmile_chain, xmile_trend;
Translator xmile_initial, xmile_previous, xmile_pipeline;
// The time, a little ahead if rounding could make a step miss a moment.
Code xmile_now(Context *context);
// Whether the span is a whole number of steps.
bool xmile_is_on_step(const Importer *importer, double span);

// ---- place.c

// An input that its component has as a port or a parameter.
bool xmile_is_set_from_root(const Variable *variable);

// ---- table.c

// Puts an array of plain numbers in a table, and gives what reads it. No text for any other array.
Code xmile_tabulate(Context *context);
// A table of the numbers from 1 to `last`.
void xmile_define_range(Module *module, const char *name, const char *last);
void xmile_define_tables(Importer *importer, Module *module);
void xmile_define_lookups(Context *context);

#endif
