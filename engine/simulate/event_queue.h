// The times at which events with `at` or `every` are still to fire.
#ifndef SIMULATE_EVENT_QUEUE_H
#define SIMULATE_EVENT_QUEUE_H

#include "kernel/evaluator.h"

typedef struct {
    double time;
    int instance; // in the system's event_order
    // Of an event with `every`, whose time is first + turn * every. Otherwise `every` is 0.
    double first, every, turn;
} Appointment;

typedef struct {
    const Machine *machine;
    LIST(Appointment) heap;
} Agenda;

// After the start, since the times may depend on parameters. False when memory ran out.
bool agenda_init(Agenda *agenda, const Machine *machine, Arena *arena);
// Infinite if there is none.
double agenda_next_time(const Agenda *agenda);
// Removes an appointment that is due by this time, and gives its instance; or NONE.
int agenda_take(Agenda *agenda, double time);
// True if the instance's `until` lies before this time.
bool agenda_has_expired(const Agenda *agenda, int instance, double time);

#endif
