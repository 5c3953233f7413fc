// Iterates a discrete model.
#ifndef ANALYSE_ORBIT_H
#define ANALYSE_ORBIT_H

#include "analyse/continuation/scan.h"
#include "analyse/field.h"

// Takes one step, and leaves the evaluator as it was before that. Gives NONE, or the first stock
// that went below zero or stopped being finite.
int orbit_step(Field *field, double *state);
// From the field's start. False when memory ran out.
bool orbit_find(Field *field, Orbit *orbit, Arena *arena);

#endif
