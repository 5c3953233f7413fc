#include "simulate/event_queue.h"

#include "ode/times.h"

#include <math.h>

static const Event *event_of(const Agenda *agenda, int instance) {
    const System *system = agenda->machine->kernel->system;
    return &system->events.items[system->event_order.items[instance].event];
}

static double value_of(const Agenda *agenda, int instance, Column column) {
    const System *system = agenda->machine->kernel->system;
    return agenda->machine->values[column_at(column, system->event_order.items[instance].element)];
}

static double slack(const Agenda *agenda, double time) {
    return times_slack(&agenda->machine->kernel->system->run, time);
}

bool agenda_has_expired(const Agenda *agenda, int instance, double time) {
    Column until = event_of(agenda, instance)->until;
    return !column_is_none(until) && time - slack(agenda, time) > value_of(agenda, instance, until);
}

static void sift_down(Agenda *agenda, int place) {
    Appointment *heap = agenda->heap.items, moving = heap[place];
    for (int child; (child = 2 * place + 1) < agenda->heap.count; place = child) {
        child += child + 1 < agenda->heap.count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= moving.time)
            break;
        heap[place] = heap[child];
    }
    heap[place] = moving;
}

static bool is_before_start(const Agenda *agenda, double time) {
    return time + slack(agenda, time) < agenda->machine->kernel->system->run.start;
}

static bool add(Agenda *agenda, Appointment appointment, Arena *arena) {
    if (is_before_start(agenda, appointment.time) ||
        agenda_has_expired(agenda, appointment.instance, appointment.time))
        return true;
    return LIST_PUSH(arena, &agenda->heap, appointment);
}

static void set_turn(Appointment *appointment, double turn) {
    appointment->turn = turn;
    appointment->time = times_nth(appointment->first, appointment->every, turn);
}

static Appointment first_of_series(const Agenda *agenda, int instance) {
    const Event *event = event_of(agenda, instance);
    double start = agenda->machine->kernel->system->run.start;
    Appointment series = {.instance = instance, .every = value_of(agenda, instance, event->every)};
    series.first = event->at.count ? value_of(agenda, instance, event->at.items[0]) : start;
    set_turn(&series, event->at.count ? fmax(0, floor((start - series.first) / series.every)) : 1);
    if (is_before_start(agenda, series.time))
        set_turn(&series, series.turn + 1);
    return series;
}

bool agenda_init(Agenda *agenda, const Machine *machine, Arena *arena) {
    *agenda = (Agenda){.machine = machine};
    for (int instance = 0; instance < machine->kernel->system->event_order.count; instance++) {
        const Event *event = event_of(agenda, instance);
        bool repeats = !column_is_none(event->every);
        if (repeats && !add(agenda, first_of_series(agenda, instance), arena))
            return false;
        for (int k = 0; !repeats && k < event->at.count; k++)
            if (!add(agenda,
                     (Appointment){.time = value_of(agenda, instance, event->at.items[k]),
                                   .instance = instance},
                     arena))
                return false;
    }
    for (int place = agenda->heap.count / 2 - 1; place >= 0; place--)
        sift_down(agenda, place);
    return true;
}

double agenda_next_time(const Agenda *agenda) {
    return agenda->heap.count ? agenda->heap.items[0].time : INFINITY;
}

int agenda_take(Agenda *agenda, double time) {
    if (agenda_next_time(agenda) > time + slack(agenda, time))
        return NONE;
    Appointment *next = &agenda->heap.items[0];
    int instance = next->instance;
    if (next->every > 0)
        set_turn(next, next->turn + 1);
    if (next->every == 0 || agenda_has_expired(agenda, instance, next->time))
        *next = agenda->heap.items[--agenda->heap.count];
    sift_down(agenda, 0);
    return instance;
}
