// Takes a frame across a jump in the rates. A disturbed trajectory meets the jump a little earlier
// or later, and so is disturbed further by the change in the rates times that delay. This is the
// saltation matrix (Aizerman and Gantmakher 1958; Müller 1995).
#ifndef ANALYSE_LYAPUNOV_SALTATION_H
#define ANALYSE_LYAPUNOV_SALTATION_H

#include "analyse/lyapunov/frame.h"
#include "stepper/stepper.h"

typedef struct {
    Frame *frame;
    Evaluator *evaluator;
    int count;            // of modes
    double *modes;        // as they are held
    const Switch *source; // with `row`, one that has changed
    int row;
    double *before, *after; // the rates
    double *moved;
    double last_time, last_step;
    int quick_jumps; // in a row
} Saltation;

// Sets the modes for the frame's state. False when memory ran out.
bool saltation_init(Saltation *saltation, Frame *frame, Arena *arena);
// True if the frame's state lies beyond a jump.
bool saltation_is_due(Saltation *saltation);
// Takes the frame back to the jump within the step, and across it.
pf_status saltation_cross(Saltation *saltation, const DenseOutput *step);

#endif
