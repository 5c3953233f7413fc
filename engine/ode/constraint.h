// Tests the values of a constraint against its bounds, as they stand in the evaluator.
#ifndef ODE_CONSTRAINT_H
#define ODE_CONSTRAINT_H

#include "kernel/evaluator.h"

typedef enum { BOUND_MIN, BOUND_MAX, BOUND_COUNT } BoundSide;

// The least distance of any row from that bound, which it must have. Negative if it is past it.
double constraint_margin(const Constraint *constraint, BoundSide side, const double *values);
// Raises each row's scale to the size of its value.
void constraint_raise_scales(const Constraint *constraint, const double *values, double *scales);
// The first row that is past that bound by more than the run's error, or NONE. `scales` is NULL, or
// has for each row the size that its error is relative to.
int constraint_find_breach(const Evaluator *evaluator, const Constraint *constraint, BoundSide side,
                           const double *scales);
void constraint_report(const Evaluator *evaluator, const Constraint *constraint, BoundSide side,
                       int row, Log *log);
// For a state that is not on the way of a run. `where` begins the message.
void constraint_warn(const Evaluator *evaluator, const Constraint *constraint, BoundSide side,
                     int row, const char *where, Log *log);

#endif
