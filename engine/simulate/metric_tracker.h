// Follows the system's metrics through a run, between the rows and between the solver's steps, by
// adaptive Chebyshev interpolation of the dense output.
#ifndef SIMULATE_METRIC_TRACKER_H
#define SIMULATE_METRIC_TRACKER_H

#include "linalg/quartic.h"
#include "ode/dynamics.h"
#include "patchflow.h"
#include "stepper/stepper.h"

// What a run knows of one metric.
typedef struct {
    double result;                  // so far
    double peak;                    // the largest size that its curve has had
    double held;                    // if stepwise, its value since the latest jump
    double samples[QUARTIC_POINTS]; // of its curve, along the latest segment
    double conditions[QUARTIC_POINTS];
    Quartic fit;
    bool is_open; // the run may yet change the result
    bool has_warned;
} MetricState;

typedef struct {
    Dynamics *dynamics;
    const RunSettings *settings;
    Log *log;
    MetricState *items;
    int count, open_count;
    double sampled_until; // the time of the last of the samples; NaN if there was a break since
    double splits_left;   // in this step
    bool is_stepwise;     // the metrics change only at breaks and at the jumps that it is told of
    double held_since;
} MetricTracker;

// False when memory ran out.
bool metric_tracker_init(MetricTracker *tracker, Dynamics *dynamics, Arena *arena, Log *log);

// If it is stepwise, takes in the evaluator's values after a jump. False if one is not finite.
bool metric_tracker_take_jump(MetricTracker *tracker, double time);

// These fail if a metric is not finite.

// Takes in the step up to a time.
pf_status metric_tracker_follow(MetricTracker *tracker, const DenseOutput *step, double until);
// Takes in the evaluator's values after a break. In discrete time they hold until the next.
pf_status metric_tracker_pass_break(MetricTracker *tracker, double time);
// Completes the results from the state at the stop time.
pf_status metric_tracker_close(MetricTracker *tracker, const double *state);

#endif
