#include "ode/root_functions.h"

#include <math.h>

// An empty stock stays so until its supply beats its demand by more than rounding.
static const double LEAST_SURPLUS = 1e-13;

static int limited_count(const RootFunctions *roots) {
    return roots->set == ROOTS_OF_STATE ? roots->dynamics->limiter.count : 0;
}

static bool watches(const RootFunctions *roots) {
    return roots->set == ROOTS_OF_STATE && roots->dynamics->kernel->watched.count > 0;
}

bool root_functions_init(RootFunctions *roots, Dynamics *dynamics, RootSet set, Arena *arena) {
    *roots = (RootFunctions){.dynamics = dynamics, .set = set};
    if (dynamics->is_discrete)
        return true;
    roots->count = limited_count(roots) + watches(roots);
    for (int i = 0; i < dynamics->kernel->switches.count; i++) {
        const Switch *each = &dynamics->kernel->switches.items[i];
        if (switch_is_scheduled(each) == (set == ROOTS_SCHEDULED) &&
            LIST_PUSH(arena, &roots->switches, each))
            roots->count += each->count;
    }
    roots->low = NEW_ARRAY(arena, double, roots->count);
    roots->high = NEW_ARRAY(arena, double, roots->count);
    return !arena->failed;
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

void root_functions_arm(RootFunctions *roots, double time, const double *state) {
    Dynamics *dynamics = roots->dynamics;
    int root = 0;
    for (int i = 0; i < roots->switches.count; i++)
        for (int row = 0; row < roots->switches.items[i]->count; row++, root++)
            find_range(&dynamics->evaluator, roots->switches.items[i], row, &roots->low[root],
                       &roots->high[root]);
    for (int i = 0; i < limited_count(roots); i++, root++) {
        bool is_empty = dynamics->limiter.stocks[i].is_limited;
        roots->low[root] = is_empty ? -INFINITY : 0;
        roots->high[root] = is_empty ? 0 : INFINITY;
    }
    if (watches(roots)) {
        roots->overdrawn = dynamics_count_overdrawn(dynamics, time, state);
        roots->high[root] = INFINITY;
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

// The value is the least of the watched stocks that are not exactly empty.
static void read_watched(const RootFunctions *roots, double time, const double *state,
                         double *value, bool *crossed) {
    const IntList *watched = &roots->dynamics->kernel->watched;
    *value = INFINITY;
    for (int i = 0; i < watched->count; i++)
        if (state[watched->items[i]] != 0 && state[watched->items[i]] < *value)
            *value = state[watched->items[i]];
    *crossed =
        *value < 0 && dynamics_count_overdrawn(roots->dynamics, time, state) > roots->overdrawn;
}

static void observe(const RootFunctions *roots, double time, const double *state) {
    Evaluator *evaluator = &roots->dynamics->evaluator;
    if (roots->set == ROOTS_OF_STATE) {
        dynamics_observe(roots->dynamics, time, state, NEEDED_BY_ROOTS);
        return;
    }
    evaluator->values[evaluator->kernel->system->time_slot] = time;
    evaluator_run(evaluator, &evaluator->kernel->run,
                  (Pass){.needed_by = NEEDED_BY_TIMED, .holds_modes = true});
}

void root_functions_evaluate(const RootFunctions *roots, double time, const double *state,
                             RootValues *reading) {
    Dynamics *dynamics = roots->dynamics;
    observe(roots, time, state);
    int root = 0;
    for (int i = 0; i < roots->switches.count; i++) {
        const Switch *each = roots->switches.items[i];
        for (int row = 0; row < each->count; row++, root++) {
            reading->values[root] = dynamics->evaluator.values[column_at(each->root, row)];
            reading->crossed[root] = has_crossed(roots, each, row, root, reading->values[root]);
        }
    }
    for (int i = 0; i < limited_count(roots); i++, root++)
        read_limited(dynamics, &dynamics->limiter.stocks[i], state, &reading->values[root],
                     &reading->crossed[root]);
    if (watches(roots))
        read_watched(roots, time, state, &reading->values[root], &reading->crossed[root]);
    reading->time = time;
    reading->any_crossed = false;
    for (root = 0; root < roots->count; root++)
        reading->any_crossed |= reading->crossed[root];
}

static int first_overdrawn(const Dynamics *dynamics) {
    const IntList *watched = &dynamics->kernel->watched;
    int i = 0;
    while (i + 1 < watched->count && dynamics->evaluator.values[watched->items[i]] > 0)
        i++;
    return watched->items[i];
}

const Switch *root_functions_source(const RootFunctions *roots, int root, int *row) {
    for (int i = 0; i < roots->switches.count; i++) {
        *row = root;
        if (root < roots->switches.items[i]->count)
            return roots->switches.items[i];
        root -= roots->switches.items[i]->count;
    }
    *row = root < limited_count(roots) ? roots->dynamics->limiter.stocks[root].stock
                                       : first_overdrawn(roots->dynamics);
    return NULL;
}
