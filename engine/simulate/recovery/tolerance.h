// The error that each stock may have in a step is rtol times its size, plus its absolute tolerance.
//
// Unless the user gives `atol`, that is next to nothing, so that a population is followed however
// low it falls. A stock has a real one only while relative control is impossible, and it is taken
// from the model's own sizes, so it does not depend on the unit of counting.
#ifndef SIMULATE_RECOVERY_TOLERANCE_H
#define SIMULATE_RECOVERY_TOLERANCE_H

#include "ode/dynamics.h"
#include "ode/problem.h"

typedef struct {
    Dynamics *dynamics;
    const RunSettings *settings;
    int count; // of stocks
    bool is_automatic;
    double rtol, least_atol;
    double *atol;                  // for the whole state
    unsigned char *reasons;        // why each stock has its own
    double *peaks;                 // the largest size that each stock was seen to have
    double *high_times;            // when it was last anywhere near that
    double *low_times;             // when it first went below zero after that, or infinity
    double shifted_until;          // when the latest shift in time is well behind
    double turnover;               // the quickest, at the latest restart
    int remote_count;              // of stocks far down a chain that has yet to fill
    double *probe, *rates, *gross; // scratch
} Tolerance;

// False when memory ran out.
bool tolerance_init(Tolerance *tolerance, Dynamics *dynamics, Arena *arena);
// Keeps the peaks up to date, and nothing else.
void tolerance_note_sizes(Tolerance *tolerance, double time, const double *state);

// Allows the stocks that are about to fill from nothing a slight shift in time. Call it at a break.
void tolerance_restart(Tolerance *tolerance, double time, const double *state);
// Drops that of a stock that has been given a new value.
void tolerance_forget(Tolerance *tolerance, int stock);
// Drops those that are no longer needed. Call it every few steps.
void tolerance_review(Tolerance *tolerance, double time, const double *state);
// For when steps have shrunk to the resolution of time: allows each stock the error that this shift
// in time would make.
void tolerance_allow_shift(Tolerance *tolerance, double time, const double *state, double shift);
// Call it after each step. A stock that is waiting for a chain to fill, and is fed too faintly ever
// to outgrow its tolerance, gets one to match. True if one was empty `before` the step, which must
// then be taken again.
bool tolerance_follow_faint(Tolerance *tolerance, double time, const double *state,
                            const double *before);
// For when steps are tiny because a stock has sunk into the rounding errors of its own flows.
// `errors` are those of the latest step.
void tolerance_allow_rounding(Tolerance *tolerance, double time, const double *state,
                              const double *errors);
// Raises a stock's tolerance until it has outgrown it, unless the user gave `atol`.
void tolerance_raise(Tolerance *tolerance, int stock, double atol);

#endif
