// What the files that split a formula share.
#ifndef KERNEL_SPLIT_SPLITTER_H
#define KERNEL_SPLIT_SPLITTER_H

#include "kernel/compiler.h"

// Slots with the kind of node that reads them.
typedef struct {
    Column column;
    NodeKind kind;
} Value;

// A condition of an enclosing `if`. While its branch is not taken, the switches there are idle.
typedef struct Gate {
    Value condition;
    bool holds;
    unsigned varies;
    const struct Gate *outer;
} Gate;

typedef struct {
    unsigned varies;
    bool has_feedback;
    bool has_switch;
    bool differs; // from row to row
} Trait;

typedef struct {
    Compiler *compiler;
    const Rule *rule;
    const Node *nodes; // of its formula, as rewritten
    int count;
    Trait *traits;
} Splitter;

// Where in the formula a switch stands.
typedef struct {
    int node; // whose value changes with whatever the root function does
    const Gate *gate;
} Site;

bool split_moves(const Splitter *splitter, int node);
bool split_is_bare_condition(const Splitter *splitter, const Node *node, int position);
FormulaBuilder split_new_builder(const Splitter *splitter);
int split_read(FormulaBuilder *builder, Value value);
Value split_store_data(const Splitter *splitter, const double *data, int count);
Value split_store(const Splitter *splitter, const FormulaBuilder *builder, Role role);
int split_copy_fixed(const Splitter *splitter, FormulaBuilder *builder, int index);
Value split_extract(const Splitter *splitter, int index, const Gate *gate);
int split_emit(const Splitter *splitter, FormulaBuilder *builder, int index, const Gate *gate);
Value split_mode_on(const Splitter *splitter, Value value, Node test, Site site);
int split_emit_unary_switch(const Splitter *splitter, FormulaBuilder *builder, Site site);
int split_emit_binary_switch(const Splitter *splitter, FormulaBuilder *builder, Site site);
Value split_extract_condition(const Splitter *splitter, const Node *node, int position,
                              const Gate *gate);
int split_emit_gated_if(const Splitter *splitter, FormulaBuilder *builder, const Node *node,
                        const Gate *outer);
int split_emit_delay(const Splitter *splitter, FormulaBuilder *builder, const Node *node);

#endif
