// A rule gives values to a run of slots: one definition, for all its instances at once.
#ifndef ASSEMBLE_RULE_H
#define ASSEMBLE_RULE_H

#include "assemble/formula.h"
#include "assemble/quantity.h"

typedef enum {
    RULE_FORMULA, // row i is `formula` on row i of each operand
    RULE_DATA,    // row i is data[i]
    // Row i combines the rows from offsets[i] to offsets[i + 1] of the only operand.
    RULE_SUM,
    RULE_MEAN,
    RULE_MIN,
    RULE_MAX,
} RuleKind;

// What a value changes with. With none of these it is constant.
enum {
    VARIES_PHASE = 1, // `initializing`
    VARIES_TIME = 2,
    VARIES_STATE = 4,
    VARIES_AT_EVENTS = 8, // a random draw, or a parameter that an event sets after its rule has
    VARIES_IN_RUN = VARIES_TIME | VARIES_STATE | VARIES_AT_EVENTS,
};

typedef struct {
    RuleKind kind;
    int first, count; // row i sets the slot first + i
    Formula formula;
    const Column *operands;
    const int *offsets;
    const double *data;
    Column from, to; // the stocks at a flow's ends, or NONE
    unsigned varies;
    bool is_counted; // a flow that moves in jumps, and so is no part of the differential equation
    // What it defines: row i is element `element + i`. If `element` is NONE it only serves that
    // definition, as a cell, an aggregate or a bound does, and its slots have no names.
    const Quantity *quantity;
    int element;
    Location at;
} Rule;

static inline bool rule_is_aggregate(const Rule *rule) {
    return rule->kind >= RULE_SUM;
}

static inline bool rule_defines(const Rule *rule, MemberKind kind) {
    return rule->element != NONE && rule->quantity->kind == kind;
}

int rule_operand_count(const Rule *rule);
// The first row of the operands that this row reads. With the rule's count, the end of them all.
int rule_operand_row(const Rule *rule, int row);
// The union of the flags of all the slots that it reads.
unsigned rule_reads(const Rule *rule, const unsigned char *flags);
// "sum", "mean", "min" or "max".
const char *rule_aggregate_name(RuleKind kind);

// Adds the rules that this one reads from to `inputs`, each once. `owners` gives each slot's rule.
// `seen` has an entry for each rule, and none may yet equal `stamp`.
bool rule_list_inputs(const Rule *rule, const int *owners, int *seen, int stamp, IntList *inputs,
                      Arena *arena);

#endif
