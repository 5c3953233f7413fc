// What the two ways of integrating share: where a run stands, and what it is made of.
#ifndef SIMULATE_COURSE_H
#define SIMULATE_COURSE_H

#include "simulate/delay_recorder.h"
#include "simulate/events.h"
#include "simulate/metric_tracker.h"

typedef struct {
    Arena arena;
    Log *log;
    Dynamics dynamics;
    Events events;
    DelayRecorder recorder;
    MetricTracker tracker;
    double time;
    double *state;
    pf_progress *progress;
    void *progress_context;
} Course;

// Tells the caller how far the run has come. False if it is to stop.
static inline bool course_report(const Course *course) {
    const RunSettings *settings = course->dynamics.settings;
    return !course->progress ||
           course->progress(course->progress_context,
                            (course->time - settings->start) / (settings->stop - settings->start));
}

#endif
