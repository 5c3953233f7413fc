#include "ode/root_functions.h"

#include <math.h>

// An empty stock stays so until its supply beats its demand by more than rounding.
static const double LEAST_SURPLUS = 1e-13;

bool root_functions_init(RootFunctions *roots, Dynamics *dynamics, Arena *arena) {
    int count = dynamics->limiter.count;
    for (int i = 0; i < dynamics->kernel->switches.count; i++)
        count += dynamics->kernel->switches.items[i].count;
    count = dynamics->is_discrete ? 0 : count;
    *roots = (RootFunctions){dynamics, count, NEW_ARRAY(arena, double, count),
                             NEW_ARRAY(arena, double, count)};
    return roots->low && roots->high;
}

bool root_functions_new_values(const RootFunctions *roots, RootValues *reading, Arena *arena) {
    *reading = (RootValues){.values = NEW_ARRAY(arena, double, roots->count),
                            .crossed = NEW_ARRAY(arena, bool, roots->count)};
    return reading->values && reading->crossed;
}

static void range_around_zero(double root, double *low, double *high) {
    *low = root >= 0 ? 0 : -INFINITY;
    *high = root <= 0 ? 0 : INFINITY;
}

static void find_range(const Evaluator *evaluator, const Switch *each, int row, double *low,
                       double *high) {
    double mode = evaluator->values[each->mode + row];
    Op op = each->test.op;
    *low = -INFINITY;
    *high = INFINITY;
    if (isnan(mode) || each->test.kind == NODE_EPOCH)
        return;
    if (each->test.kind == NODE_PIECE) {
        lookup_piece_bounds(evaluator->kernel->system->lookups.items[each->test.index], mode, low,
                            high);
    } else if (op == OP_EQUAL || op == OP_NOT_EQUAL) {
        range_around_zero(evaluator->values[column_at(each->root, row)], low, high);
    } else if (op_is_comparison(op)) {
        bool is_above = (mode != 0) == (op == OP_GREATER || op == OP_GREATER_EQUAL);
        *(is_above ? low : high) = 0;
    } else {
        *low = mode - (op == OP_FLOOR ? 0 : op == OP_CEIL ? 1 : 0.5);
        *high = *low + 1;
    }
}

void root_functions_arm(RootFunctions *roots) {
    const Dynamics *dynamics = roots->dynamics;
    int root = 0;
    for (int i = 0; i < dynamics->kernel->switches.count; i++)
        for (int row = 0; row < dynamics->kernel->switches.items[i].count; row++, root++)
            find_range(&dynamics->evaluator, &dynamics->kernel->switches.items[i], row,
                       &roots->low[root], &roots->high[root]);
    for (int i = 0; i < dynamics->limiter.count; i++, root++) {
        bool is_empty = dynamics->limiter.stocks[i].is_limited;
        roots->low[root] = is_empty ? -INFINITY : 0;
        roots->high[root] = is_empty ? 0 : INFINITY;
    }
}

// Well inside its range a root function has not crossed. At the edge, the switch's own test
// decides. A root function of == that has gone right through zero has crossed too, though the test
// is false on both sides.
static bool has_crossed(const RootFunctions *roots, const Switch *each, int row, int root,
                        double value) {
    const Evaluator *evaluator = &roots->dynamics->evaluator;
    double mode = evaluator->values[each->mode + row];
    if (each->test.kind == NODE_EPOCH)
        return history_epoch(&evaluator->history, value) != mode;
    if (isnan(value) || isnan(mode))
        return isnan(value) != isnan(mode);
    if (value != roots->low[root] && value != roots->high[root])
        return value < roots->low[root] || value > roots->high[root];
    if (each->test.kind == NODE_PIECE)
        return lookup_piece(evaluator->kernel->system->lookups.items[each->test.index], value) !=
               mode;
    return op_apply(each->test.op, value, 0, 0) != mode;
}

// Noise below zero is not a stock running empty unless something does drain it.
static void read_limited(Dynamics *dynamics, LimitedStock *limited, const double *state,
                         double *value, bool *crossed) {
    double surplus = flux_limiter_surplus(&dynamics->limiter, &dynamics->evaluator, limited);
    *value =
        limited->is_limited ? surplus - LEAST_SURPLUS * limited->demand : state[limited->stock];
    *crossed = limited->is_limited ? *value > 0 : *value < 0 && surplus < 0;
}

void root_functions_evaluate(const RootFunctions *roots, double time, const double *state,
                             RootValues *reading) {
    Dynamics *dynamics = roots->dynamics;
    dynamics_observe(dynamics, time, state, NEEDED_BY_ROOTS);
    int root = 0;
    for (int i = 0; i < dynamics->kernel->switches.count; i++) {
        const Switch *each = &dynamics->kernel->switches.items[i];
        for (int row = 0; row < each->count; row++, root++) {
            reading->values[root] = dynamics->evaluator.values[column_at(each->root, row)];
            reading->crossed[root] = has_crossed(roots, each, row, root, reading->values[root]);
        }
    }
    for (int i = 0; i < dynamics->limiter.count; i++, root++)
        read_limited(dynamics, &dynamics->limiter.stocks[i], state, &reading->values[root],
                     &reading->crossed[root]);
    reading->time = time;
    reading->any_crossed = false;
    for (root = 0; root < roots->count; root++)
        reading->any_crossed |= reading->crossed[root];
}

const Switch *root_functions_source(const RootFunctions *roots, int root, int *row) {
    const Kernel *kernel = roots->dynamics->kernel;
    for (int i = 0; i < kernel->switches.count; i++) {
        *row = root;
        if (root < kernel->switches.items[i].count)
            return &kernel->switches.items[i];
        root -= kernel->switches.items[i].count;
    }
    *row = roots->dynamics->limiter.stocks[root].stock;
    return NULL;
}
