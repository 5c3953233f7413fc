// What an XMILE file says, and the passes that turn it into YAML.
//
// Each use of a submodel or a macro is read into a Module of its own, so that every variable is
// one thing with one equation. A module becomes a component. But a component can be given only
// stocks and constants, so what reads any other input is "lifted": it is written at the top level,
// with the module's name before its own.
#ifndef EXCHANGE_XMILE_MODEL_H
#define EXCHANGE_XMILE_MODEL_H

#include "exchange/common/xml.h"
#include "exchange/common/yaml_writer.h"
#include "exchange/xmile/name.h"
#include "exchange/xmile/syntax.h"

enum {
    XMILE_MAX_VARIABLES = 200000, // with those of every use of a module or a macro
    XMILE_MAX_ELEMENTS = 1000000, // of one array
    XMILE_MAX_DIMENSIONS = 8,     // of one array
    XMILE_MAX_MODULE_DEPTH = 30,
};

#define XMILE_REMEDY "in Stella or iThink save it as .stmx; in Vensim export it as XMILE"

typedef struct Dimension {
    const char *label, *name;
    int size;
    bool is_numbered;
    StringList elements; // the names of the rows, unless it is numbered
    Map by_key;
} Dimension;

// A graphical function.
typedef struct XmileCurve {
    double *x, *y;
    int count;
    bool is_discrete, extrapolates;
    const char *name;
} XmileCurve;

// What an array, or one of its elements, is. Any of these may be NULL.
typedef struct {
    Syntax *equation;
    XmileCurve *curve; // the value is then this function of the equation
    Syntax *start;     // stands for the value while starting values are worked out
} Clause;

typedef enum { KIND_AUXILIARY, KIND_FLOW, KIND_STOCK, KIND_CURVE, KIND_MODULE } VariableKind;

typedef struct Variable Variable;
typedef struct Module Module;
typedef LIST(Variable *) VariableList;

struct Variable {
    VariableKind kind;
    const char *label, *doc, *unit;
    const Tag *tag; // NULL for one that the file only implies
    Location at;
    Module *module;
    Module *inner; // if it is a module
    int index;     // among the importer's
    const Dimension *dimensions[XMILE_MAX_DIMENSIONS];
    int rank, size;
    Clause clause;
    Clause *elements; // NULL if the one clause applies to all; row by row
    bool has_start;   // in any clause
    bool is_non_negative;
    bool is_input;  // its equation is given from outside its module
    bool is_broken; // it is left out, as after an error

    // From xmile_join_flows on.
    Variable *from, *to;
    Syntax *limit; // what is left for a flow after those with priority over it

    // From xmile_order on.
    bool is_constant, is_on_cycle;
    double value; // NaN unless it is a constant that is simple to work out

    // From xmile_place on.
    bool is_lifted, is_port;
    bool differs_at_start;  // it has a start, or reads something that has
    const char *name;       // in the component where it is written
    const char *start_name; // of its value at the start, once something has read that
};

typedef enum { CLOCK_START, CLOCK_STOP, CLOCK_STEP, CLOCK_COUNT } Clock;

// A dimension as a table of one component.
typedef struct {
    const Dimension *dimension;
    bool has_positions;
    VariableList columns; // arrays of plain numbers
} DimensionTable;

struct Module {
    const Tag *tag;   // the <model> or <macro>
    Variable *holder; // in the module around it; NULL for the root
    int depth;
    bool is_macro;
    VariableList variables;
    Map by_key;

    YamlSections yaml;
    LIST(DimensionTable *) tables;
    Map table_index;
    bool reads_clock[CLOCK_COUNT];
    YamlItem *part; // its entry in the YAML of the module around it
};

typedef struct {
    const char *text; // as an expression
    double value;
    const char *name; // of the parameter that holds it
    bool is_declared; // that parameter is one of the file's own
} ClockSetting;

typedef struct {
    Arena *arena;
    Log *log;
    const Tag *document, *specs; // the latter is the <sim_specs> in force
    bool is_vensim, is_isee, is_euler;
    ClockSetting clock[CLOCK_COUNT];
    const char *every;

    LIST(Dimension *) dimensions;
    LIST(const Tag *) definitions; // submodels and macros
    Map dimension_index, model_index, macro_index;
    Map element_owner; // the first dimension with an element of that key

    LIST(Module *) modules; // the root first, and each before those inside it
    Map module_index;       // the first variable of each key that holds a module
    VariableList variables;
    size_t spent; // bytes of equations and arrays, which modules and macros can multiply
    bool is_too_large;

    Map names; // that are taken in any component
    StringList loop_names;
    VariableList wanted_starts;
    bool has_own_stocks; // that the file does not have
} Importer;

// ---- The passes, in order

// False if there is nothing to go on with.
bool xmile_read_document(Importer *importer, const Tag *document);
// Gives the inputs of modules their equations.
void xmile_connect(Importer *importer);
// Looks up the names in equations, and reads a module for each call of a macro.
void xmile_resolve(Importer *importer);
// Gives flows their ends and their limits.
void xmile_join_flows(Importer *importer);
// Finds cycles and constants.
void xmile_order(Importer *importer);
// Decides where each variable is written, and under what name.
void xmile_place(Importer *importer);
// Fills in the YAML of each module.
void xmile_define(Importer *importer);
void xmile_write(Importer *importer, Text *yaml);

// ---- model.c

bool xmile_gave_up(const Importer *importer);
// Counts work against a limit. False once the importer has given up.
bool xmile_spend(Importer *importer, size_t bytes, Location at);
// NULL once the importer has given up. It is not yet found by its name.
Variable *xmile_add_variable(Importer *importer, Module *module, VariableKind kind,
                             const char *label, Location at);
void xmile_copy_shape(Variable *to, const Variable *from);
Variable *xmile_find(const Module *module, const char *key);
// What a dotted name stands for, as seen from the module, or NULL.
Variable *xmile_find_path(const Importer *importer, const Module *module, const Syntax *name);
Syntax *xmile_reference(Importer *importer, Variable *variable, Location at);
Syntax *xmile_parse(Importer *importer, Word text, const char *owner);
Module *xmile_root(const Importer *importer);
// The module in whose component the variable is written.
Module *xmile_home(const Importer *importer, const Variable *variable);
// Calls `visit` on the root of each tree that the variable has, but for its starts.
typedef void Visitor(void *context, Syntax *tree);
void xmile_each_tree(const Variable *variable, Visitor *visit, void *context);
void xmile_each_start(const Variable *variable, Visitor *visit, void *context);
// Calls `visit` on each argument and subscript.
void xmile_each_child(const Syntax *node, Visitor *visit, void *context);

// ---- dimension.c

void xmile_read_dimensions(Importer *importer);
// Reads the <dimensions> of a variable. False after an error.
bool xmile_read_shape(Importer *importer, Variable *variable);
const Dimension *xmile_find_dimension(const Importer *importer, const char *key);
// By name or by number. NONE if there is no such element.
int xmile_find_element(const Dimension *dimension, const char *key);
const char *xmile_element_name(Importer *importer, const Dimension *dimension, int element);
// The element of `to` with the same name as that of `from`, or NONE.
int xmile_same_element(Importer *importer, const Dimension *from, int element, const Dimension *to);
bool xmile_is_subrange(Importer *importer, const Dimension *part, const Dimension *whole);
// Which element of its dimension `axis` the array has at that place.
int xmile_element_at(const Variable *array, int place, int axis);

// ---- read.c, clause.c, curve.c

// Reads a <model> or a <macro>. NULL after an error.
Module *xmile_read_module(Importer *importer, const Tag *tag, Variable *holder);
void xmile_read_clauses(Importer *importer, Variable *variable);
// NULL after an error.
XmileCurve *xmile_read_curve(Importer *importer, const Tag *tag, const char *owner);

// ---- resolve.c, macro.c

// Resolves a tree that belongs to the variable, as seen from the variable's module.
void xmile_resolve_tree(Importer *importer, Variable *variable, Syntax *tree);
// The <macro> that the call is of, or NULL.
const Tag *xmile_find_macro(Importer *importer, const Syntax *call);
// The variable that holds the result of a call whose arguments are resolved. NULL after an error.
Variable *xmile_expand_macro(Importer *importer, const Tag *macro, Variable *caller, Syntax *call);

// ---- order.c

bool xmile_is_constant(const Syntax *node);
// NaN unless it is a constant that is simple to work out.
double xmile_value(const Importer *importer, const Syntax *node);
// A DELAY with a starting value, through which a variable may depend on itself.
bool xmile_breaks_cycle(const Syntax *node);

// ---- flows.c

// Lets the outflows of the stock be scaled down together, and warns of it.
void xmile_waive_priority(Importer *importer, const Variable *stock, const char *reason);

#endif
