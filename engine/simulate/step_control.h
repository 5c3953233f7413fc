// Gets one acceptable step from the stepper, however many tries recovery asks for.
#ifndef SIMULATE_STEP_CONTROL_H
#define SIMULATE_STEP_CONTROL_H

#include "patchflow.h"
#include "simulate/recovery/recovery.h"
#include "simulate/step_limiter.h"

// It must not move once it is set up.
typedef struct {
    ModelProblem problem;
    Stepper stepper;
    Recovery recovery;
    StepLimiter *limiter;
} StepControl;

// False when memory ran out. It must be freed either way.
bool step_control_init(StepControl *control, Dynamics *dynamics, StepLimiter *limiter, Log *log,
                       Arena *arena);
void step_control_free(StepControl *control);
// Steps from the request's state, which must not be the stepper's own.
pf_status step_control_step(StepControl *control, StepRequest request, DenseOutput *taken);

#endif
