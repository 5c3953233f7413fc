// Keeps the solver going: chooses its method and tends its tolerances.
#ifndef SIMULATE_PACE_H
#define SIMULATE_PACE_H

#include "simulate/stiffness.h"

typedef struct {
    Solver *solver;
    Log *log;
    Stiffness stiffness;
    Method method; // for the next step
    long method_changes;
    long steps;
    double window_start; // of the steps that are watched for crawling
    long window_rejections;
    int rescues; // in a row, with little progress since `rescue_time`
    double rescue_time;
    double wary_until, wary_step; // up to that time, steps are no longer than that
    bool is_stuck;
    bool has_warned_of_depth;
} Pace;

bool pace_init(Pace *pace, Solver *solver, Log *log, Arena *arena);
// Takes one step from the state. With `is_afresh` that is not where the latest step ended.
pf_status pace_step(Pace *pace, double time, const double *state, bool is_afresh, double limit,
                    double longest);

#endif
