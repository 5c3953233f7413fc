// How much error each stock may have in a step: rtol times its size, plus a floor.
//
// Unless the user gives `atol`, the floor is next to nothing, so that a population is followed
// however low it falls. A stock has a real floor only while relative control is impossible, and
// that floor is taken from the model's own sizes, so it does not depend on the unit of counting.
#ifndef ODE_TOLERANCE_H
#define ODE_TOLERANCE_H

#include "ode/dynamics.h"

// Below about this, a double cannot be held to a relative tolerance.
#define UNDERFLOW_LIMIT 1e-290

typedef struct {
    Dynamics *dynamics;
    bool is_automatic;
    double least;           // of any floor: `atol`, or next to nothing
    double *floors;         // for the whole state
    double *peaks;          // the largest size that each stock was seen to have
    double *high_times;     // when it was last anywhere near that
    double *low_times;      // when it first went below zero after that, or infinity
    unsigned char *reasons; // why each stock has its floor
    double fed_until;       // when the stocks that began empty have had time to fill
    double blurred_until;   // when the latest blur is well behind
    double foreign_size;    // stands in for the size of a group that is wholly empty
    int *groups;            // of stocks joined by flows
    double *probe, *gross;  // scratch
} Tolerance;

bool tolerance_init(Tolerance *tolerance, Dynamics *dynamics, Arena *arena);
// The reciprocals of the allowed errors.
void tolerance_weights(const Tolerance *tolerance, const double *state, double *weights);
// The same, but a stock that has sunk below a floor raised for it goes by its own size.
void tolerance_fine_weights(const Tolerance *tolerance, const double *state, double *weights);

// True if the stock has no floor to speak of.
bool tolerance_is_relative(const Tolerance *tolerance, int stock);

// Gives floors to the stocks that are empty. Call it whenever the solver starts afresh.
void tolerance_restart(Tolerance *tolerance, double time, const double *state);
// Drops the floor of a stock that has been given a new value.
void tolerance_forget(Tolerance *tolerance, int stock);
// Drops the floors that are no longer needed. Call it every few steps.
void tolerance_review(Tolerance *tolerance, double time, const double *state);
// For when steps have shrunk to the resolution of time: allows each stock the error that a shift in
// time by `blur` would make.
void tolerance_blur(Tolerance *tolerance, double time, const double *state, double blur);
// For when steps are tiny because a stock has sunk into the rounding errors of its own flows.
// `errors` are those of the latest step.
void tolerance_admit_noise(Tolerance *tolerance, double time, const double *state,
                           const double *errors);
// Raises a stock's floor until it has outgrown it, unless the user gave `atol`.
void tolerance_raise(Tolerance *tolerance, int stock, double floor);

#endif
