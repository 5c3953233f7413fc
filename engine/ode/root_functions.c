#include "ode/root_functions.h"

#include <math.h>

// An empty stock stays so until its supply beats its demand by more than rounding.
static const double LEAST_SURPLUS = 1e-13;

bool guards_init(Guards *guards, Dynamics *dynamics, Arena *arena) {
    int count = dynamics->throttle.count;
    for (int i = 0; i < dynamics->kernel->switches.count; i++)
        count += dynamics->kernel->switches.items[i].count;
    *guards =
        (Guards){dynamics, count, NEW_ARRAY(arena, double, count), NEW_ARRAY(arena, double, count)};
    return guards->low && guards->high;
}

bool guards_new_reading(const Guards *guards, Reading *reading, Arena *arena) {
    *reading = (Reading){.values = NEW_ARRAY(arena, double, guards->count),
                         .crossed = NEW_ARRAY(arena, bool, guards->count)};
    return reading->values && reading->crossed;
}

static void range_around_zero(double guard, double *low, double *high) {
    *low = guard >= 0 ? 0 : -INFINITY;
    *high = guard <= 0 ? 0 : INFINITY;
}

static void find_range(const Machine *machine, const Switch *each, int row, double *low,
                       double *high) {
    double latch = machine->values[each->latch + row];
    Op op = each->test.op;
    *low = -INFINITY;
    *high = INFINITY;
    if (isnan(latch) || each->test.kind == NODE_EPOCH)
        return;
    if (each->test.kind == NODE_PIECE) {
        lookup_piece_bounds(machine->kernel->system->lookups.items[each->test.index], latch, low,
                            high);
    } else if (op == OP_EQUAL || op == OP_NOT_EQUAL) {
        range_around_zero(machine->values[column_at(each->guard, row)], low, high);
    } else if (op_is_comparison(op)) {
        bool is_above = (latch != 0) == (op == OP_GREATER || op == OP_GREATER_EQUAL);
        *(is_above ? low : high) = 0;
    } else {
        *low = latch - (op == OP_FLOOR ? 0 : op == OP_CEIL ? 1 : 0.5);
        *high = *low + 1;
    }
}

void guards_arm(Guards *guards) {
    const Dynamics *dynamics = guards->dynamics;
    int guard = 0;
    for (int i = 0; i < dynamics->kernel->switches.count; i++)
        for (int row = 0; row < dynamics->kernel->switches.items[i].count; row++, guard++)
            find_range(&dynamics->machine, &dynamics->kernel->switches.items[i], row,
                       &guards->low[guard], &guards->high[guard]);
    for (int i = 0; i < dynamics->throttle.count; i++, guard++) {
        bool is_empty = dynamics->throttle.reservoirs[i].is_limited;
        guards->low[guard] = is_empty ? -INFINITY : 0;
        guards->high[guard] = is_empty ? 0 : INFINITY;
    }
}

// Well inside its range a guard has not crossed. At the edge, the switch's own test decides. A
// guard of == that has gone right through zero has crossed too, though the test is false on both
// sides.
static bool has_crossed(const Guards *guards, const Switch *each, int row, int guard,
                        double value) {
    const Machine *machine = &guards->dynamics->machine;
    double latch = machine->values[each->latch + row];
    if (each->test.kind == NODE_EPOCH)
        return history_epoch(&machine->history, value) != latch;
    if (isnan(value) || isnan(latch))
        return isnan(value) != isnan(latch);
    if (value != guards->low[guard] && value != guards->high[guard])
        return value < guards->low[guard] || value > guards->high[guard];
    if (each->test.kind == NODE_PIECE)
        return lookup_piece(machine->kernel->system->lookups.items[each->test.index], value) !=
               latch;
    return op_apply(each->test.op, value, 0, 0) != latch;
}

// Noise below zero is not a stock running empty unless something does drain it.
static void read_reservoir(Dynamics *dynamics, Reservoir *reservoir, const double *state,
                           double *value, bool *crossed) {
    double surplus = throttle_surplus(&dynamics->throttle, &dynamics->machine, reservoir);
    *value = reservoir->is_limited ? surplus - LEAST_SURPLUS * reservoir->demand
                                   : state[reservoir->stock];
    *crossed = reservoir->is_limited ? *value > 0 : *value < 0 && surplus < 0;
}

void guards_read(const Guards *guards, double time, const double *state, Reading *reading) {
    Dynamics *dynamics = guards->dynamics;
    dynamics_observe(dynamics, time, state, NEEDED_BY_GUARDS);
    int guard = 0;
    for (int i = 0; i < dynamics->kernel->switches.count; i++) {
        const Switch *each = &dynamics->kernel->switches.items[i];
        for (int row = 0; row < each->count; row++, guard++) {
            reading->values[guard] = dynamics->machine.values[column_at(each->guard, row)];
            reading->crossed[guard] = has_crossed(guards, each, row, guard, reading->values[guard]);
        }
    }
    for (int i = 0; i < dynamics->throttle.count; i++, guard++)
        read_reservoir(dynamics, &dynamics->throttle.reservoirs[i], state, &reading->values[guard],
                       &reading->crossed[guard]);
    reading->time = time;
    reading->any_crossed = false;
    for (guard = 0; guard < guards->count; guard++)
        reading->any_crossed |= reading->crossed[guard];
}

const Switch *guards_source(const Guards *guards, int guard, int *row) {
    const Kernel *kernel = guards->dynamics->kernel;
    for (int i = 0; i < kernel->switches.count; i++) {
        *row = guard;
        if (guard < kernel->switches.items[i].count)
            return &kernel->switches.items[i];
        guard -= kernel->switches.items[i].count;
    }
    *row = guards->dynamics->throttle.reservoirs[guard].stock;
    return NULL;
}

bool guards_have_news(const Guards *guards, const Reading *reading) {
    for (int guard = 0, row; guard < guards->count; guard++) {
        const Switch *source = reading->crossed[guard] ? guards_source(guards, guard, &row) : NULL;
        if (reading->crossed[guard] && (!source || source->test.kind != NODE_EPOCH))
            return true;
    }
    return false;
}
