#include "ode/constraint.h"

#include "linalg/arrays.h"
#include "ode/label.h"

#include <math.h>

// The relative error of a value: rounding, or if it follows the stocks a multiple of `rtol`, which
// bounds only the error of one step. A stock that settles on a bound is not to stop the run.
static const double ROUNDING = 1e-12, RTOLS = 100, MOST_ERROR = 1e-3;

static Column bound_of(const Constraint *constraint, BoundSide side) {
    return side == BOUND_MIN ? constraint->min : constraint->max;
}

static double margin_at(const Constraint *constraint, BoundSide side, const double *values,
                        int row) {
    double gap = values[column_at(constraint->value, row)] -
                 values[column_at(bound_of(constraint, side), row)];
    return side == BOUND_MIN ? gap : -gap;
}

static bool is_run(Column column) {
    return !column.slots && column.stride == 1;
}

double constraint_margin(const Constraint *constraint, BoundSide side, const double *values) {
    Column bound = bound_of(constraint, side);
    double least = INFINITY, sign = side == BOUND_MIN ? 1 : -1;
    if (is_run(constraint->value) && column_is_uniform(bound))
        return array_least(sign, values + constraint->value.first, constraint->count) -
               sign * values[bound.first];
    for (int row = 0; row < constraint->count; row++) {
        double margin = margin_at(constraint, side, values, row);
        least = margin < least ? margin : least;
    }
    return least;
}

void constraint_raise_scales(const Constraint *constraint, const double *values, double *scales) {
    if (is_run(constraint->value))
        array_raise(scales, values + constraint->value.first, constraint->count);
    else
        for (int row = 0; row < constraint->count; row++)
            scales[row] = fmax(scales[row], fabs(values[column_at(constraint->value, row)]));
}

int constraint_find_breach(const Evaluator *evaluator, const Constraint *constraint, BoundSide side,
                           const double *scales) {
    Column bound = bound_of(constraint, side);
    double error = constraint->varies & VARIES_STATE
                       ? fmin(RTOLS * evaluator->kernel->system->run.rtol, MOST_ERROR) + ROUNDING
                       : ROUNDING;
    for (int row = 0; row < constraint->count && !column_is_none(bound); row++) {
        double margin = margin_at(constraint, side, evaluator->values, row);
        if (!(margin <= 0))
            continue;
        double scale =
            fmax(fabs(evaluator->values[column_at(bound, row)]), scales ? scales[row] : 0);
        if (constraint->excludes_min || margin < -constraint->slack - error * scale)
            return row;
    }
    return NONE;
}

static const char *demand(const Constraint *constraint, BoundSide side, const double *values,
                          int row) {
    if (constraint->excludes_min)
        return "above ";
    if (!column_is_none(constraint->min) && !column_is_none(constraint->max) &&
        values[column_at(constraint->min, row)] == values[column_at(constraint->max, row)])
        return "";
    return side == BOUND_MIN ? "at least " : "at most ";
}

static Label name_of(const Constraint *constraint, int row) {
    return label_instance((Instance){
        constraint->quantity, constraint->element == NONE ? NONE : constraint->element + row});
}

static Location place_of(const System *system, const Constraint *constraint, int slot) {
    return constraint->at.source ? constraint->at : system_slot_location(system, slot);
}

void constraint_warn(const Evaluator *evaluator, const Constraint *constraint, BoundSide side,
                     int row, const char *where, Log *log) {
    const double *values = evaluator->values;
    int slot = column_at(constraint->value, row);
    log_warning(log, place_of(evaluator->kernel->system, constraint, slot),
                "%s, %s'%s' is %s, but it must be %s%s", where, constraint->what,
                name_of(constraint, row).text, number_text(values[slot]).text,
                demand(constraint, side, values, row),
                number_text(values[column_at(bound_of(constraint, side), row)]).text);
    log_help(log, "a run would stop before it came there");
}

void constraint_report(const Evaluator *evaluator, const Constraint *constraint, BoundSide side,
                       int row, Log *log) {
    const System *system = evaluator->kernel->system;
    const double *values = evaluator->values;
    const Member *member = constraint->quantity->member;
    int slot = column_at(constraint->value, row);
    Label name = name_of(constraint, row);
    Location at = place_of(system, constraint, slot);
    NumberText bound = number_text_digits(values[column_at(bound_of(constraint, side), row)],
                                          NUMBER_RESULT_DIGITS);
    if (constraint->varies)
        log_error(log, at, "at time %s %s'%s' %s %s, %s", label_time(system, values).text,
                  constraint->what, name.text,
                  constraint->excludes_min ? "falls to"
                  : side == BOUND_MIN      ? "falls below"
                                           : "rises above",
                  bound.text,
                  constraint->excludes_min ? "but must stay above it"
                  : side == BOUND_MIN      ? "the least that it may be"
                                           : "the most that it may be");
    else
        log_error(log, at, "%s'%s' is %s, but it must be %s%s", constraint->what, name.text,
                  number_text_digits(values[slot], NUMBER_RESULT_DIGITS).text,
                  demand(constraint, side, values, row), bound.text);
    if (!*constraint->what) {
        log_note(log, (side == BOUND_MIN ? member->min : member->max)->at, "the bound is set here");
        log_help(log, "to hold it at the bound, give it as %s(%s, ...)",
                 side == BOUND_MIN ? "max" : "min", bound.text);
    } else if (member->branches.count > 0 && !constraint->excludes_min) {
        log_help(log, "shares lie from 0 to 1 and add to 1; one of them may be 'rest'");
    }
}
