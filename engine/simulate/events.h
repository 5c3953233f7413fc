// Fires the events that are due at one instant, and those that they set off.
#ifndef SIMULATE_EVENTS_H
#define SIMULATE_EVENTS_H

#include "kernel/refresh.h"
#include "ode/dynamics.h"
#include "simulate/contacts/contacts.h"
#include "simulate/event_queue.h"
#include "simulate/run.h"

// Watches the times at which a condition turns true for Zeno behaviour: endless firings in a
// finite time.
typedef struct {
    double latest, gap; // since the one before
    double since, end;  // from when the gaps have been shrinking, and towards what time
} ZenoMonitor;

// What a run knows of one element of one event.
typedef struct {
    bool was_true; // its `when`
    int firings;   // at this instant, if it has a `when`
    int first_entry;
    ZenoMonitor zeno;
} EventState;

typedef struct {
    Dynamics *dynamics;
    Arena *arena;
    Log *log;
    Contacts contacts;
    EventQueue queue;
    Refresher refresher;
    EventState *states;  // in the system's event_order
    IntList conditional; // the instances that have a `when`
    IntList due;
    LIST(double) amounts;     // of the actions of the rows about to fire
    LIST(EventEntry) entries; // for the ledger
    bool *has_warned;         // for each event, that its rows read what others wrote
    bool has_rounded;         // and warned of it
    long fired;
} Events;

// After the start. False when memory ran out.
bool events_init(Events *events, Dynamics *dynamics, Arena *arena, Log *log);

// Leaves the modes and values as they are for the state after all the events.
pf_status events_fire(Events *events, double time, double *state);

#endif
