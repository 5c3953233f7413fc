// Owns every change to an absolute tolerance, and every step that is taken again. It has three
// rules:
//
// 1. Where relative control is impossible, raise a tolerance to what time or rounding can resolve,
//    and lower it afterwards (tolerance.h).
// 2. Reject a step that overshoots zero (negatives.h).
// 3. Refuse to cross a pole or a blow-up (singularity.h).
#ifndef SIMULATE_RECOVERY_RECOVERY_H
#define SIMULATE_RECOVERY_RECOVERY_H

#include "simulate/recovery/negatives.h"
#include "simulate/recovery/singularity.h"
#include "simulate/recovery/underflow.h"

typedef enum { RECOVERY_ACCEPT, RECOVERY_RETRY, RECOVERY_FAIL } RecoveryAction;

typedef struct {
    double time;
    const double *state;
    bool is_restart; // this is not where the latest step ended, or the rates have jumped
    double limit, max_step;
} StepRequest;

// It must not move once it is set up.
typedef struct {
    ModelProblem *problem;
    const RunSettings *settings;
    const Stepper *stepper;
    Log *log;
    Tolerance tolerance;
    Negatives negatives;
    Singularity singularity;
    Underflow underflow;

    long steps;
    double window_start; // of the steps that are watched for crawling
    long window_rejections;
    double break_time; // of the latest restart that was not asked for here
    int attempts;      // to get going again, with little progress since `attempt_time`
    double attempt_time;
    bool is_redoing;                   // a step that overshot
    double overshoot_time, short_step; // up to where that step ended, none is longer than this
} Recovery;

// Gives the problem its absolute tolerances. False when memory ran out.
bool recovery_init(Recovery *recovery, ModelProblem *problem, const Stepper *stepper, Log *log,
                   Arena *arena);

// Call it before each step. It may shorten the request's `max_step`.
void recovery_prepare(Recovery *recovery, StepRequest *request);
// So may this. RECOVERY_RETRY asks for a restart from the request's state, and RECOVERY_FAIL comes
// after an error in the log.
RecoveryAction recovery_review(Recovery *recovery, StepResult result, const DenseOutput *taken,
                               StepRequest *request);

// Call it when an event has given a stock a new value.
void recovery_forget(Recovery *recovery, int stock);
// A stock that may not be negative and truly is, or NONE.
int recovery_find_negative(Recovery *recovery, double time, const double *state);

#endif
