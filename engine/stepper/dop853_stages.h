// The arithmetic of DOP853 on whole arrays. Every entry gets the same operations in the same order,
// however many threads share them and however wide the processor's vectors are.
#ifndef STEPPER_DOP853_STAGES_H
#define STEPPER_DOP853_STAGES_H

#include "ode/problem.h"

enum {
    STAGES = 12,       // of a step; the next has the rates at its end
    DENSE_STAGES = 16, // with that one, and three more for the dense output
    RATE_ARRAYS = 12,  // stages share an array where one is no longer read
};

// The arrays are padded with zeros to whole cache lines.
typedef struct {
    const OdeProblem *problem;
    int length;    // of each, with the padding
    double step;   // its length in time
    double *start; // the state at its start
    double *end;   // and at its end
    double *input; // of the latest stage, or whatever else was last asked for
    double *rates[RATE_ARRAYS];
} Dop853Stages;

// False when memory ran out.
bool dop853_stages_init(Dop853Stages *stages, const OdeProblem *problem, Arena *arena);
// Evaluates the stages from `first` up to `end`, for a step from this time. False if a rate is not
// finite.
bool dop853_stages_evaluate(Dop853Stages *stages, double time, int first, int end);
// After STAGES of them: sets `end`, and gives its error in units of the tolerance.
double dop853_stages_finish(Dop853Stages *stages);
// The error of each unknown, as the embedded method of order 5 sees it.
const double *dop853_stages_errors(Dop853Stages *stages);
// After the finish: evaluates the rest of the DENSE_STAGES. False if a rate is not finite.
bool dop853_stages_extend(Dop853Stages *stages, double time);
// After that: the state at this share of the step.
const double *dop853_stages_interpolate(Dop853Stages *stages, double share);
// Makes the end the start, and the rates there, if they were evaluated, the first stage.
void dop853_stages_advance(Dop853Stages *stages);

#endif
