// Keeps the history that `delay` reads, for as long as the longest delay needs it.
#ifndef SIMULATE_DELAY_RECORDER_H
#define SIMULATE_DELAY_RECORDER_H

#include "stepper/cvode.h"

typedef struct {
    Dynamics *dynamics;
    int count;       // of channels; with none, every function here does nothing
    double *samples; // HISTORY_TERMS for each channel
    double *latest;  // for each channel
    double *peaks;
    double cosines[HISTORY_TERMS][HISTORY_TERMS];
} DelayRecorder;

// Opens the history with the values at the start. False when memory ran out.
bool delay_recorder_init(DelayRecorder *recorder, Dynamics *dynamics, const double *state,
                         Arena *arena);

// The longest step from here that reads only the past, and strides over none of its detail. Gives
// NaN, after an error, if a delay is negative.
double delay_recorder_longest_step(DelayRecorder *recorder, double time, const double *state,
                                   Log *log);
// Records part of the solver's latest step. False when memory ran out.
bool delay_recorder_record(DelayRecorder *recorder, Solver *solver, double from, double to);
// Records a straight line from the values noted last to those now in the evaluator.
bool delay_recorder_record_line(DelayRecorder *recorder, double from, double to);

// Notes the values just before a jump, and says after it whether any has jumped.
void delay_recorder_note(DelayRecorder *recorder, double time, const double *state);
bool delay_recorder_has_jumped(const DelayRecorder *recorder);

#endif
