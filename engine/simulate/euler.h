// Euler's method with a fixed step, for discrete-time models. Events fire at the first step that is
// not before their time, and between steps the stocks move in straight lines.
#ifndef SIMULATE_EULER_H
#define SIMULATE_EULER_H

#include "simulate/course.h"

typedef struct {
    Course *course;
    double *rates, *between, *peaks;
    double share; // of `dt`, in the latest step
    long steps;
    bool has_rates; // for the course's time
} Euler;

// False when memory ran out.
bool euler_init(Euler *euler, Course *course);
// Gives the state at a time, after any events there. Times must not go back.
pf_status euler_state_at(Euler *euler, double time, const double **state);

#endif
