#include "simulate/event_queue.h"

#include "ode/times.h"

#include <float.h>
#include <math.h>

static const Event *event_of(const EventQueue *queue, int instance) {
    const System *system = queue->evaluator->kernel->system;
    return &system->events.items[system->event_order.items[instance].event];
}

static double value_of(const EventQueue *queue, int instance, Column column) {
    const System *system = queue->evaluator->kernel->system;
    return queue->evaluator->values[column_at(column, system->event_order.items[instance].element)];
}

static double slack(const EventQueue *queue, double time) {
    return times_slack(&queue->evaluator->kernel->system->run, time);
}

bool event_queue_has_expired(const EventQueue *queue, int instance, double time) {
    Column until = event_of(queue, instance)->until;
    return !column_is_none(until) && time - slack(queue, time) > value_of(queue, instance, until);
}

static void sift_down(EventQueue *queue, int place) {
    TimedEvent *heap = queue->heap.items, moving = heap[place];
    for (int child; (child = 2 * place + 1) < queue->heap.count; place = child) {
        child += child + 1 < queue->heap.count && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= moving.time)
            break;
        heap[place] = heap[child];
    }
    heap[place] = moving;
}

static bool is_before_start(const EventQueue *queue, double time) {
    return time + slack(queue, time) < queue->evaluator->kernel->system->run.start;
}

static bool add(EventQueue *queue, TimedEvent timed, Arena *arena) {
    if (is_before_start(queue, timed.time) ||
        event_queue_has_expired(queue, timed.instance, timed.time))
        return true;
    return LIST_PUSH(arena, &queue->heap, timed);
}

static void set_turn(const EventQueue *queue, TimedEvent *timed, double turn) {
    timed->turn = turn;
    timed->time = times_nth_period(&queue->evaluator->kernel->system->run,
                                   event_of(queue, timed->instance)->period, timed->first,
                                   timed->every, turn);
}

// Bisects between the series' turn, which is before the start, and one that is not.
static void skip_to_start(const EventQueue *queue, TimedEvent *series, double late) {
    double early = series->turn;
    late = ceil(late);
    for (int i = 0; i < DBL_MANT_DIG && late - early > 1; i++) {
        set_turn(queue, series, floor((early + late) / 2));
        *(is_before_start(queue, series->time) ? &early : &late) = series->turn;
    }
    set_turn(queue, series, late);
}

static TimedEvent first_of_series(const EventQueue *queue, int instance) {
    const Event *event = event_of(queue, instance);
    double start = queue->evaluator->kernel->system->run.start;
    TimedEvent series = {.instance = instance, .every = value_of(queue, instance, event->every)};
    series.first = event->at.count ? value_of(queue, instance, event->at.items[0]) : start;
    set_turn(queue, &series, event->at.count ? 0 : 1);
    if (is_before_start(queue, series.time))
        skip_to_start(queue, &series, 2 * (start - series.first) / series.every + 2);
    return series;
}

bool event_queue_init(EventQueue *queue, const Evaluator *evaluator, Arena *arena) {
    *queue = (EventQueue){.evaluator = evaluator};
    for (int instance = 0; instance < evaluator->kernel->system->event_order.count; instance++) {
        const Event *event = event_of(queue, instance);
        bool repeats = !column_is_none(event->every);
        if (repeats && !add(queue, first_of_series(queue, instance), arena))
            return false;
        for (int k = 0; !repeats && k < event->at.count; k++)
            if (!add(queue,
                     (TimedEvent){.time = value_of(queue, instance, event->at.items[k]),
                                  .instance = instance},
                     arena))
                return false;
    }
    for (int place = queue->heap.count / 2 - 1; place >= 0; place--)
        sift_down(queue, place);
    return true;
}

double event_queue_next_time(const EventQueue *queue) {
    return queue->heap.count ? queue->heap.items[0].time : INFINITY;
}

int event_queue_take(EventQueue *queue, double time) {
    if (event_queue_next_time(queue) > time + slack(queue, time))
        return NONE;
    TimedEvent *next = &queue->heap.items[0];
    int instance = next->instance;
    if (next->every > 0)
        set_turn(queue, next, next->turn + 1);
    if (next->every == 0 || event_queue_has_expired(queue, instance, next->time))
        *next = queue->heap.items[--queue->heap.count];
    sift_down(queue, 0);
    return instance;
}
