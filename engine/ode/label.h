// Names for messages, as values that need no freeing.
#ifndef ODE_LABEL_H
#define ODE_LABEL_H

#include "assemble/system.h"

typedef struct {
    char text[256]; // a longer name is cut short
} Label;

Label label_slot(const System *system, int slot);
Label label_instance(Instance instance);
Label label_row(const Rule *origin, int row);
// The time in the evaluator's values, as a date if the run has dates.
Label label_time(const System *system, const double *values);
// What is wrong with a value that is not finite.
const char *label_fault(double value);

#endif
