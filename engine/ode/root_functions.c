#include "ode/root_functions.h"

#include <float.h>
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
    roots->began_on_edge = NEW_ARRAY(arena, bool, roots->count);
    return !arena->failed;
}

bool root_functions_new_values(const RootFunctions *roots, RootValues *reading, Arena *arena) {
    *reading = (RootValues){.values = NEW_ARRAY(arena, double, roots->count),
                            .crossed = NEW_ARRAY(arena, bool, roots->count)};
    return reading->values && reading->crossed;
}

double root_functions_mode(const Kernel *kernel, const Switch *each, double value) {
    if (each->test.kind == NODE_PIECE)
        return lookup_piece(kernel->system->lookups.items[each->test.index], value);
    return op_apply(each->test.op, value, 0, 0);
}

void root_functions_range(const Kernel *kernel, const Switch *each, double mode, double *low,
                          double *high) {
    Op op = each->test.op;
    *low = -INFINITY;
    *high = INFINITY;
    if (isnan(mode))
        return;
    if (each->test.kind == NODE_PIECE) {
        lookup_piece_bounds(kernel->system->lookups.items[each->test.index], mode, low, high);
    } else if (op_is_comparison(op)) {
        bool is_above = (mode != 0) == (op == OP_GREATER || op == OP_GREATER_EQUAL);
        *(is_above ? low : high) = 0;
    } else {
        *low = mode - (op == OP_FLOOR ? 0 : op == OP_CEIL ? 1 : 0.5);
        *high = *low + 1;
    }
}

// While a switch slides, its surface's share stands in for its root function.
static void arm_switch(RootFunctions *roots, const Switch *each, int row, int root) {
    const Evaluator *evaluator = &roots->dynamics->evaluator;
    const Blend *blend = blends_find(&roots->dynamics->sliding.blends, each->mode + row);
    double value = evaluator->values[column_at(each->root, row)];
    double *low = &roots->low[root], *high = &roots->high[root];
    if (blend && blend->is_source) {
        *low = 0;
        *high = 1;
    } else if (each->test.kind == NODE_EPOCH || switch_tests_equality(each)) {
        *low = switch_tests_equality(each) && value >= 0 ? 0 : -INFINITY;
        *high = switch_tests_equality(each) && value <= 0 ? 0 : INFINITY;
    } else {
        root_functions_range(evaluator->kernel, each, evaluator->values[each->mode + row], low,
                             high);
    }
    roots->began_on_edge[root] = value == *low || value == *high;
}

void root_functions_arm(RootFunctions *roots, double time, const double *state) {
    Dynamics *dynamics = roots->dynamics;
    int root = 0;
    for (int i = 0; i < roots->switches.count; i++)
        for (int row = 0; row < roots->switches.items[i]->count; row++, root++)
            arm_switch(roots, roots->switches.items[i], row, root);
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

// A lag that grows as time does rests on one moment, which may be that of a jump, to within
// rounding.
static bool has_left_epoch(const Evaluator *evaluator, double then, double epoch) {
    double slack = 2 * DBL_EPSILON * fabs(evaluator->values[evaluator->kernel->system->time_slot]);
    double now_in = history_epoch(&evaluator->history, then);
    return now_in != epoch &&
           history_epoch(&evaluator->history, then + (now_in > epoch ? -slack : slack)) != epoch;
}

// Well inside its range a root function has not crossed. At the edge, the switch's own test
// decides. A root function of == that has gone right through zero has crossed too, though the test
// is false on both sides.
static bool has_crossed(const RootFunctions *roots, const Switch *each, int row, int root,
                        double value) {
    const Evaluator *evaluator = &roots->dynamics->evaluator;
    double mode = evaluator->values[each->mode + row];
    if (each->test.kind == NODE_EPOCH)
        return has_left_epoch(evaluator, value, mode);
    if (isnan(value) || isnan(mode))
        return isnan(value) != isnan(mode);
    if (value != roots->low[root] && value != roots->high[root])
        return value < roots->low[root] || value > roots->high[root];
    return root_functions_mode(evaluator->kernel, each, value) != mode;
}

static void read_switch(const RootFunctions *roots, const Switch *each, int row, int root,
                        RootValues *reading) {
    const Blends *blends = &roots->dynamics->sliding.blends;
    const Blend *blend = blends_find(blends, each->mode + row);
    double *value = &reading->values[root];
    if (blend && blend->is_source) {
        *value = blends->shares.items[blend->surfaces[0]];
        reading->crossed[root] = *value < 0 || *value > 1;
    } else if (blend && blends_is_free_mode(blends, blend)) {
        *value = NAN;
        reading->crossed[root] = false;
    } else {
        *value = roots->dynamics->evaluator.values[column_at(each->root, row)];
        reading->crossed[root] = has_crossed(roots, each, row, root, *value);
    }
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
        for (int row = 0; row < each->count; row++, root++)
            read_switch(roots, each, row, root, reading);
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
