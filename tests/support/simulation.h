// A model run from text, for tests that compare it with a closed form.
#ifndef TESTS_SUPPORT_SIMULATION_H
#define TESTS_SUPPORT_SIMULATION_H

#include "simulate/run.h"
#include "support/built.h"

typedef struct {
    Built built;
    Run *run;
} Simulation;

// How many methods have TRAIT_ADAPTIVE, and each of them.
int simulation_method_count(void);
Method simulation_method(int index);

Simulation simulation_open(const char *yaml, Method method);
void simulation_close(Simulation *simulation);
// PF_DONE, or the failure.
pf_status simulation_finish(const Simulation *simulation);
// A column's value. Fails the test if the run does not get there, or logs anything.
double simulation_value(const Simulation *simulation, double time, int column);

#endif
