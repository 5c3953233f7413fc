// The times at which events with `at` or `every` are still to fire.
#ifndef SIMULATE_EVENT_QUEUE_H
#define SIMULATE_EVENT_QUEUE_H

#include "kernel/evaluator.h"

typedef struct {
    double time;
    int instance; // in the system's event_order
    // Of an event with `every`, whose time is first + turn * every. Otherwise `every` is 0.
    double first, every, turn;
} TimedEvent;

typedef struct {
    const Evaluator *evaluator;
    LIST(TimedEvent) heap;
} EventQueue;

// After the start, since the times may depend on parameters. False when memory ran out.
bool event_queue_init(EventQueue *queue, const Evaluator *evaluator, Arena *arena);
// Infinite if there is none.
double event_queue_next_time(const EventQueue *queue);
// Removes an event that is due by this time, and gives its instance; or NONE.
int event_queue_take(EventQueue *queue, double time);
// True if the instance's `until` lies before this time.
bool event_queue_has_expired(const EventQueue *queue, int instance, double time);

#endif
