// One run's values of a scalar program.
#ifndef KERNEL_SCALAR_CELLS_H
#define KERNEL_SCALAR_CELLS_H

#include "base/vectorised.h"
#include "kernel/scalar/bounds.h"
#include "kernel/scalar/scalar.h"

#include <math.h>

typedef struct {
    const ScalarProgram *program;
    const Lookup *const *lookups;
    double *values; // for each cell, and for NONE
    // If this is set, a timed cell has bounds over the span of the time's own, and a timed
    // propensity is an upper bound. Otherwise time is a number like any other.
    Interval *bounds;
    long *stamps, stamp; // for each timed cell, when cells_at_time last gave it a value
    unsigned raised;     // the flags of the watches
} Cells;

// False when memory ran out.
bool cells_init(Cells *cells, const Kernel *kernel, bool has_bounds, Arena *arena);
// Takes the stocks, and from the evaluator's values the imports. True if that changes anything that
// the reactions read. The moving operations are then still to be run.
bool cells_load(Cells *cells, const double *state, int stock_count, const double *values);
// The value of a timed cell at one time.
double cells_at_time(Cells *cells, int cell, double time);
// For any operation.
void cells_operate(Cells *cells, const ScalarOp *op);

// How often a reaction occurs. NaN stays NaN.
static inline double propensity(double rate, double giver) {
    return giver < 1 && rate > 0 && rate < INFINITY ? 0 : fabs(rate);
}

static inline double cells_sum(const double group[SCALAR_FAN]) {
    return (group[0] + group[1]) + (group[2] + group[3]);
}

INLINED void cells_run(Cells *cells, const ScalarOp *op, int count) {
    double *values = cells->values;
    for (const ScalarOp *end = op + count; op < end; op++) {
        const double *a = &values[op->a];
        int code = op->code;
        if (code == SCALAR_MASS_ACTION)
            values[op->out] = fabs(values[op->c] = *a * values[op->b]);
        else if (code == SCALAR_SUM)
            values[op->out] = cells_sum(a);
        else if (op->is_timed || (code > OP_DIVIDE && code != SCALAR_PROPENSITY))
            cells_operate(cells, op);
        else if (code == OP_MULTIPLY)
            values[op->out] = *a * values[op->b];
        else if (code == SCALAR_PROPENSITY)
            values[op->out] = propensity(*a, values[op->b]);
        else if (code == OP_ADD)
            values[op->out] = *a + values[op->b];
        else if (code == OP_DIVIDE)
            values[op->out] = *a / values[op->b];
        else
            values[op->out] = *a - values[op->b];
    }
}

INLINED void cells_run_all(Cells *cells) {
    cells_run(cells, cells->program->moving.items, cells->program->moving.count);
}

#endif
