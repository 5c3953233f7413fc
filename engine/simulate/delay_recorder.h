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
} Recorder;

// Opens the history with the values at the start. False when memory ran out.
bool recorder_init(Recorder *recorder, Dynamics *dynamics, const double *state, Arena *arena);

// The longest step from here that reads only the past, and strides over none of its detail. Gives
// NaN, after an error, if a delay is negative.
double recorder_longest_step(Recorder *recorder, double time, const double *state, Log *log);
// Records part of the solver's latest step. False when memory ran out.
bool recorder_record(Recorder *recorder, Solver *solver, double from, double to);
// Records a straight line from the values noted last to those now in the machine.
bool recorder_record_line(Recorder *recorder, double from, double to);

// Notes the values just before a jump, and says after it whether any has jumped.
void recorder_note(Recorder *recorder, double time, const double *state);
bool recorder_has_jumped(const Recorder *recorder);

#endif
