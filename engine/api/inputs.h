// The numbers that each run of a model may choose anew.
#ifndef API_INPUTS_H
#define API_INPUTS_H

#include "api/model.h"

// Takes a model that is otherwise loaded, and gives it its `input_kernel` and `defaults`.
pf_status inputs_prepare(pf_model *model, Log *log);
// A value for each input of the `input_kernel`, ready for inputs_choose. NULL when memory ran out.
double *inputs_new(const pf_model *model, Arena *arena);
// Puts the caller's values in, or with NULL the defaults.
void inputs_choose(const pf_model *model, const double *given, double *values);
// False, after an error, if one is not finite.
bool inputs_check(const pf_model *model, const double *values, Log *log);

#endif
