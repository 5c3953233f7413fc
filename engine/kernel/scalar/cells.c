#include "kernel/scalar/cells.h"

bool cells_init(Cells *cells, const Kernel *kernel, bool has_bounds, Arena *arena) {
    const ScalarProgram *program = kernel->jumps;
    double *values = NEW_ARRAY(arena, double, program->cell_count + 1);
    *cells = (Cells){.program = program, .lookups = kernel->system->lookups.items};
    if (has_bounds) {
        cells->bounds = NEW_ARRAY(arena, Interval, program->cell_count);
        cells->stamps = NEW_ARRAY(arena, long, program->cell_count);
    }
    if (arena->failed)
        return false;
    values[0] = INFINITY;
    cells->values = values + 1;
    for (int i = 0; i < program->numbers.count; i++)
        cells->values[program->numbers.items[i].cell] = program->numbers.items[i].number;
    return true;
}

// True if it differs from what was there.
static bool store(double *cell, double value) {
    bool differs = *cell != value && !(isnan(*cell) && isnan(value));
    *cell = value;
    return differs;
}

bool cells_load(Cells *cells, const double *state, int stock_count, const double *values) {
    const ScalarProgram *program = cells->program;
    bool differs = false;
    for (int stock = 0; stock < stock_count; stock++)
        differs |= store(&cells->values[stock], state[stock]);
    for (int i = 0; i < program->imports.count; i++) {
        CellSlot import = program->imports.items[i];
        differs |= store(&cells->values[import.cell], values[import.slot]) &&
                   i < program->rate_import_count;
    }
    cells_run(cells, program->setup.items, program->setup.count);
    return differs;
}

static void compute(Cells *cells, const ScalarOp *op) {
    double *values = cells->values, a = values[op->a];
    if (op->code == SCALAR_WATCH)
        cells->raised |= store(&values[op->out], a) ? (unsigned)op->b : 0;
    else if (op->code == SCALAR_LOOKUP)
        values[op->out] = lookup_member_value(cells->lookups[op->b], a, values[op->c]);
    else
        values[op->out] = op_apply((Op)op->code, a, values[op->b], values[op->c]);
}

static bool is_timed(const Cells *cells, int cell) {
    return cell == cells->program->time_cell || cells->program->timed_ops[cell] != NONE;
}

static Interval bounds_of(const Cells *cells, int cell) {
    return is_timed(cells, cell) ? cells->bounds[cell]
                                 : (Interval){cells->values[cell], cells->values[cell]};
}

static void enclose(Cells *cells, const ScalarOp *op) {
    Interval a = bounds_of(cells, op->a);
    if (op->code == SCALAR_PROPENSITY)
        cells->values[op->out] = op_apply(OP_MAX, propensity(a.low, cells->values[op->b]),
                                          propensity(a.high, cells->values[op->b]), 0);
    else if (op->code == SCALAR_LOOKUP)
        cells->bounds[op->out] =
            bounds_of_lookup(lookup_member(cells->lookups[op->b], cells->values[op->c]), a);
    else if (op->code == OP_MULTIPLY && op->a == op->b)
        cells->bounds[op->out] = interval_square(a);
    else
        cells->bounds[op->out] =
            bounds_apply((Op)op->code, a, bounds_of(cells, op->b), bounds_of(cells, op->c));
}

void cells_operate(Cells *cells, const ScalarOp *op) {
    if (op->is_timed && cells->bounds)
        enclose(cells, op);
    else
        compute(cells, op);
}

static void refresh(Cells *cells, int cell) {
    int index = cells->program->timed_ops[cell];
    if (index == NONE || cells->stamps[cell] == cells->stamp)
        return;
    const ScalarOp *op = &cells->program->moving.items[index];
    refresh(cells, op->a);
    refresh(cells, op->code == SCALAR_LOOKUP ? NONE : op->b);
    refresh(cells, op->c);
    compute(cells, op);
    cells->stamps[cell] = cells->stamp;
}

double cells_at_time(Cells *cells, int cell, double time) {
    cells->values[cells->program->time_cell] = time;
    cells->stamp++;
    refresh(cells, cell);
    return cells->values[cell];
}
