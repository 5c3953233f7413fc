#include "simulate/step_control.h"

#include "stepper/local_time.h"

bool step_control_init(StepControl *control, Dynamics *dynamics, StepLimiter *limiter, Log *log,
                       Arena *arena) {
    control->limiter = limiter;
    return model_problem_init(&control->problem, dynamics, arena) &&
           recovery_init(&control->recovery, &control->problem, &control->stepper, log, arena) &&
           local_time_init(&control->stepper, dynamics->settings->method, &control->problem.ode,
                           arena);
}

void step_control_free(StepControl *control) {
    stepper_free(&control->stepper);
}

pf_status step_control_step(StepControl *control, StepRequest request, DenseOutput *taken) {
    RecoveryAction action = RECOVERY_ACCEPT;
    recovery_prepare(&control->recovery, &request);
    while (action != RECOVERY_FAIL) {
        if ((request.is_restart || action == RECOVERY_RETRY) &&
            !stepper_restart(&control->stepper, request.time, request.state))
            return PF_ERROR_MEMORY;
        StepResult result = stepper_step(&control->stepper, request.limit, request.max_step, taken);
        if (result == STEP_NO_MEMORY)
            return PF_ERROR_MEMORY;
        action =
            result == STEP_TAKEN && step_limiter_rejects(control->limiter, taken, &request.max_step)
                ? RECOVERY_RETRY
                : recovery_review(&control->recovery, result, taken, &request);
        if (action == RECOVERY_ACCEPT)
            return PF_OK;
    }
    return PF_ERROR_NUMERICS;
}
