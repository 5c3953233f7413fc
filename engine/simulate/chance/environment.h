// One run's random inputs. Behind each element stands a standard normal z, which follows
// z' = r z + sqrt(1 - r^2) e for the autocorrelation r, and whose innovations e are correlated in
// space. The value is the same quantile of the stated distribution: a Gaussian copula.
#ifndef SIMULATE_CHANCE_ENVIRONMENT_H
#define SIMULATE_CHANCE_ENVIRONMENT_H

#include "kernel/evaluator.h"

typedef struct {
    double turn, time; // of the next draw
} NextDraw;

typedef struct {
    Evaluator *evaluator;
    uint64_t *keys;                            // for each of the system's draws
    double *variates, *innovations, *gathered; // likewise
    NextDraw *next;                            // for each random input
    double next_time;                          // the first of those; infinite if there is none
} Environment;

// Before the start: gives the evaluator its first variates. False when memory ran out.
bool environment_init(Environment *environment, Evaluator *evaluator, RunSeed seed, Arena *arena);
// Makes the draws that are due by this time, the first time just after the start. True if any were.
bool environment_update(Environment *environment, double time);

#endif
