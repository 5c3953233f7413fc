// Follows the system's metrics through a run, between the rows and between the solver's steps.
#ifndef SIMULATE_METRIC_TRACKER_H
#define SIMULATE_METRIC_TRACKER_H

#include "linalg/quartic.h"
#include "stepper/cvode.h"

// What a run knows of one metric.
typedef struct {
    double result;                  // so far
    double peak;                    // the largest size that its curve has had
    double samples[QUARTIC_POINTS]; // of its curve, along the latest segment
    double conditions[QUARTIC_POINTS];
    Quartic fit;
    bool is_open; // the run may yet change the result
    bool is_blurred;
} MetricState;

typedef struct {
    Dynamics *dynamics;
    Log *log;
    MetricState *items;
    int count, open_count;
    double sampled_until; // the time of the last of the samples; NaN if there was a break since
    double splits_left;   // in this step
} MetricTracker;

// False when memory ran out.
bool metric_tracker_init(MetricTracker *tracker, Dynamics *dynamics, Arena *arena, Log *log);

// These fail if a metric is not finite.

// Takes in part of the solver's latest step.
pf_status metric_tracker_follow(MetricTracker *tracker, Solver *solver, double from, double to);
// Takes in the evaluator's values, as if they held for `duration`. Call it after every break.
pf_status metric_tracker_hold(MetricTracker *tracker, double time, double duration);
// Completes the results from the state at the stop time.
pf_status metric_tracker_close(MetricTracker *tracker, const double *state);

#endif
