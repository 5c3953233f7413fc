// Keeps the history that `delay` reads, for as long as the longest delay needs it: the method of
// steps, with the delayed values as piecewise Chebyshev interpolants. Discrete time has lines.
//
// A step may be longer than a very short lag. It then reads a prediction (history_recent), which is
// compared with what the step goes on to record. That error is controlled as the solver's own is.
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
    double *thens; // for each channel, the time that the start of the latest step read
    double longest_lag;
    double safe_step;  // one that is no longer reads only the history; 0 if any lag varies
    double reach;      // how long a step may be that overlaps its lags
    double retry_step; // the limit for the step that is taken again, or infinity
    struct Prediction *predictions; // for each channel
    double cosines[HISTORY_TERMS][HISTORY_TERMS];
} DelayRecorder;

// Opens the history with the values at the start. False when memory ran out.
bool delay_recorder_init(DelayRecorder *recorder, Dynamics *dynamics, double *state, Arena *arena);

// The longest step from here that the delays allow, and that strides over no detail of the past.
// Gives NaN, after an error, if a delay is negative.
double delay_recorder_max_step(DelayRecorder *recorder, double time, const double *state, Log *log);
// Records the step up to a time. It fails if the step must be taken again, shorter.
StepResult delay_recorder_follow(DelayRecorder *recorder, const DenseOutput *step, double until);
// Call these around the modes' update and the events. `is_new` says that the break is more than an
// echo of an earlier one, which is smoother and starts no epoch unless it makes something jump.
// The second gives false when memory ran out.
void delay_recorder_before_break(DelayRecorder *recorder, double time, const double *state);
bool delay_recorder_after_break(DelayRecorder *recorder, double time, bool is_new);

#endif
