// An assembled model. Every value has a numbered slot, and rules say how each slot is computed.
// It never changes, and is shared between runs.
#ifndef ASSEMBLE_SYSTEM_H
#define ASSEMBLE_SYSTEM_H

#include "assemble/chance.h"
#include "assemble/rule.h"

#include <math.h>

// For each element, a set has `to`, which may be a parameter, and a move has both ends.
typedef struct {
    Column from, to, value;
} Action;

// Each column has a row for each element of the quantity, and is NONE if it was left out.
typedef struct {
    const Quantity *quantity;
    LIST(Column) at;
    Column every, until, when;
    Column rate;
    Period period; // if it follows the calendar; `every` is then its mean length
    LIST(Action) actions;
    IntList elements; // in a part of a system, which has only some: the element of each row
} Event;

static inline int event_row_count(const Event *event) {
    return event->elements.items ? event->elements.count : event->quantity->domain->count;
}

typedef struct {
    int event, element;
} EventInstance;

typedef struct {
    const Quantity *parameter;
    Column min, max; // or NONE
} Bounds;

// A value that must stay within bounds: a parameter that varies, a share, the width of a pulse.
// Row i belongs to element `element + i` of the quantity, unless `element` is NONE.
typedef struct {
    const Quantity *quantity;
    int element, count;
    Column value, min, max; // a bound may be NONE
    double slack;           // by which the value may pass a bound
    bool excludes_min;
    unsigned varies;
    const char *what; // leads up to the quantity's name in a message
    Location at;
} Constraint;

// An ordinary flow, whose rate is its share of the split flow's.
typedef struct {
    const Quantity *flow;
    Column share;
} FlowBranch;

// A flow with several destinations. All have the same elements, and the same `from`.
typedef struct {
    const Quantity *whole;
    Column rate; // as asked for, before a stock that is empty limits it
    LIST(FlowBranch) branches;
} SplitFlow;

// A list of numbers for each row: those of row i run from items[offsets[i]] to items[offsets[i +
// 1]].
typedef struct {
    const int *offsets, *items;
} RowLists;

// A weighted sum of stocks, with what has promised to conserve each of its elements.
typedef struct {
    const Quantity *quantity;
    RowLists flows;  // slots
    RowLists events; // places in the system's `event_order`
} Total;

typedef struct {
    const Quantity *quantity;
    int element;
} Instance;

typedef struct {
    int slot;          // no rule gives it a value
    double value;      // unless a run chooses another
    bool sets_initial; // it sets a stock's starting value
    // A table, a filter, an index or a run setting reads it, so no run may choose another value.
    bool shapes;
} Input;

typedef enum {
    METRIC_FINAL,
    METRIC_MIN,
    METRIC_MAX,
    METRIC_MEAN,
    METRIC_INTEGRAL,
    METRIC_FIRST, // the time at which the value is first true
    METRIC_EVER,  // only of a MetricSpec: it becomes a METRIC_FIRST with `is_ever`
} MetricKind;

// One number that sums up a value over a whole run.
typedef struct {
    MetricKind kind;
    const Quantity *quantity; // for its name
    int slot;
    // What is followed along the run: the value itself, or for METRIC_FIRST one that is positive
    // where the condition holds, and passes through zero where it turns.
    int curve;
    bool is_ever; // the result says only whether there was such a time
} Metric;

// Where one of the system's lookups comes from: a declaration, or a built-in name.
typedef struct {
    const Quantity *quantity;
    const char *built_in;
} LookupSource;

typedef struct {
    double start, stop; // `stop` is NaN if the model gives none
    double every, dt;   // `dt` is NaN unless the method is discrete
    double rtol, atol;  // `atol` is NaN if the model gives none
    double max_steps;   // NaN unless a flag gives it
    Method method;
    RunSeed seed;
    Calendar calendar;
    Period period; // of rows that follow the calendar; `every` is then its mean length
} RunSettings;

typedef struct {
    const Quantity *quantity;
    const char *text;
} InferredUnit;

typedef struct {
    const Component *top;
    LIST(const Quantity *) quantities; // in the order declared; a part comes before its contents

    // Stocks have the first slots, so a stock's slot is also its place in the state vector.
    int stock_count, slot_count;
    int time_slot, initializing_slot;
    int missing_slot; // always NaN: what a branch that is not taken reads instead of a missing row
    int flow_count;
    // So many of the last stocks are derivatives of the others, in whole sets of one for each.
    int sensitivity_count;

    // Each comes after the rules that it reads from. A stock's rule gives its `initial`.
    LIST(Rule) rules;
    const int *owners;           // for each slot its rule, or NONE
    const unsigned char *varies; // for each slot

    // For each stock.
    const unsigned char *negative; // a Negative
    const char *const *units;      // or NULL
    const int *steady;             // the slot that says if it starts steady, or NONE

    LIST(const Lookup *) lookups;
    LIST(LookupSource) lookup_sources; // one for each
    LIST(Event) events;
    LIST(EventInstance) event_order; // as declared, and a part's instances one after the other
    LIST(Bounds) bounds;
    LIST(Constraint) constraints;
    LIST(SplitFlow) split_flows;
    LIST(Total) totals;
    LIST(Instance) columns; // the selection
    LIST(Input) inputs;
    LIST(Metric) metrics;
    ChanceModel chance;
    RunSettings run;
    bool has_checked_units;
    LIST(InferredUnit) inferred_units; // of the quantities whose units are then known
    bool has_lanes;                    // it is several scenarios, made by system_in_lanes
} System;

// The rule that gives the slot its value, or NULL.
static inline const Rule *system_rule(const System *system, int slot) {
    return system->owners[slot] == NONE ? NULL : &system->rules.items[system->owners[slot]];
}

// True for a parameter that follows something which changes during the run.
static inline bool system_is_driven(const System *system, int slot) {
    const Rule *rule = system_rule(system, slot);
    return rule && rule_defines(rule, MEMBER_PARAMETER) && rule->varies & VARIES_IN_RUN;
}

// The same for any of its elements.
bool system_has_driven(const System *system, const Quantity *quantity);

// True if it has a stochastic method, a random input or an event with a rate.
bool system_has_chance(const System *system);
// True if the stock, or whatever else is in that slot, is held to whole numbers.
static inline bool system_is_counted(const System *system, int slot) {
    return system->chance.counting && slot != NONE && slot < system->stock_count &&
           system->chance.counting[slot];
}

// How many digits of a result to write. A count has all of its own.
static inline int system_result_digits(const System *system, double value) {
    bool is_count =
        system->chance.counting && fabs(value) <= MOST_INDIVIDUALS && value == floor(value);
    return is_count ? NUMBER_EXACT_DIGITS + 1 : NUMBER_RESULT_DIGITS;
}

// Whether the stock, or any stock, starts steady, given the starting value of each slot.
bool system_is_steady(const System *system, const double *values, int stock);
bool system_has_steady(const System *system, const double *values);

// Appends the name of the stock, flow, variable or parameter in that slot, or of the one it serves.
// Gives the whole text.
const char *system_slot_name(const System *system, int slot, Text *name);
// The member of its family that a NODE_LOOKUP of the rule calls in that row. 0 if there is none.
int system_lookup_member(const System *system, const Rule *rule, int row, const Node *call);
// Where the value in that slot is written.
Location system_slot_location(const System *system, int slot);

#endif
