// Keeps the history that `delay` reads, for as long as the longest delay needs it: the method of
// steps, with the delayed values as piecewise Chebyshev interpolants. Discrete time has lines.
#ifndef SIMULATE_DELAY_RECORDER_H
#define SIMULATE_DELAY_RECORDER_H

#include "ode/dynamics.h"
#include "stepper/stepper.h"

typedef struct {
    Dynamics *dynamics;
    const RunSettings *settings;
    int count;       // of channels; with none, every function here does nothing
    double *samples; // HISTORY_TERMS for each channel
    double *latest;  // for each channel: before the break, or in discrete time at the last
    double latest_time;
    double *peaks;
    double cosines[HISTORY_TERMS][HISTORY_TERMS];
} DelayRecorder;

// Opens the history with the values at the start. False when memory ran out.
bool delay_recorder_init(DelayRecorder *recorder, Dynamics *dynamics, double *state, Arena *arena);

// The longest step from here that reads only the past, and strides over none of its detail. Gives
// NaN, after an error, if a delay is negative.
double delay_recorder_max_step(DelayRecorder *recorder, double time, const double *state, Log *log);
// Records the step up to a time. This and the last give false when memory ran out.
bool delay_recorder_follow(DelayRecorder *recorder, const DenseOutput *step, double until);
// Call these around the modes' update and the events. `is_new` says that the break is more than an
// echo of an earlier one, which is smoother and starts no epoch unless it makes something jump.
void delay_recorder_before_break(DelayRecorder *recorder, double time, const double *state);
bool delay_recorder_after_break(DelayRecorder *recorder, double time, bool is_new);

#endif
