// Iterates a discrete model.
#ifndef ANALYSE_ORBIT_H
#define ANALYSE_ORBIT_H

#include "analyse/continuation/scan.h"
#include "analyse/vector_field.h"

// Takes one step, and leaves the evaluator as it was before that. Gives NONE, or the first stock
// that went below zero or stopped being finite.
int orbit_step(VectorField *field, double *state);
// From the field's start. False when memory ran out.
bool orbit_find(VectorField *field, Orbit *orbit, Arena *arena);

#endif
