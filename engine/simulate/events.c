#include "simulate/events.h"

#include "ode/failure.h"
#include "ode/label.h"
#include "simulate/chance/whole.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_FIRINGS = 1000, NAMES_SHOWN = 10 }; // of one event at one instant
static const double ROUNDING = 1e-12;           // of what a stock held, if an event overdraws it

// Firings come ever faster once they have gone all but this share of the way to their end.
static const double LAST_SHARE = 1e-4;

// One element of one event, about to fire.
typedef struct {
    Events *events;
    Instance instance;
    double *state;
    EventEntry *entry; // the next to fill in
} Firing;

static const System *system_of(const Events *events) {
    return events->dynamics->kernel->system;
}

static const Event *event_at(const Events *events, int instance, int *element) {
    EventInstance found = system_of(events)->event_order.items[instance];
    *element = found.element;
    return &system_of(events)->events.items[found.event];
}

static Instance instance_of(const Event *event, int row) {
    return (Instance){event->quantity, event->elements.items ? event->elements.items[row] : row};
}

static void add_entries(Events *events, int instance) {
    int element;
    const Event *event = event_at(events, instance, &element);
    events->states[instance] =
        (EventState){.first_entry = events->entries.count, .zeno = {NAN, NAN, NAN, NAN}};
    if (!column_is_none(event->when))
        (void)LIST_PUSH(events->arena, &events->conditional, instance);
    for (int k = 0; k < 2 * event->actions.count; k++) {
        const Action *action = &event->actions.items[k / 2];
        EventEntry entry = {.event = instance_of(event, element),
                            .stock = column_at(k % 2 ? action->to : action->from, element)};
        if (entry.stock != NONE && entry.stock < system_of(events)->stock_count)
            (void)LIST_PUSH(events->arena, &events->entries, entry);
    }
}

bool events_init(Events *events, Dynamics *dynamics, Arena *arena, Log *log) {
    const System *system = dynamics->kernel->system;
    int count = system->event_order.count;
    *events = (Events){dynamics, arena, log, .states = NEW_ARRAY(arena, EventState, count),
                       .has_warned = NEW_ARRAY(arena, bool, system->events.count)};
    contacts_init(&events->contacts, dynamics, log, arena);
    for (int instance = 0; instance < count && !arena->failed; instance++)
        add_entries(events, instance);
    return !arena->failed && event_queue_init(&events->queue, &dynamics->evaluator, arena) &&
           (count == 0 || refresher_init(&events->refresher, &dynamics->evaluator, arena));
}

// Gives the stock its new value, and adds the change to `total`.
static pf_status change(Firing *firing, int stock, double value, double *total) {
    Evaluator *evaluator = &firing->events->dynamics->evaluator;
    double lowest = evaluator->kernel->lowest[stock];
    bool is_refused = evaluator->kernel->system->negative[stock] == NEGATIVE_ERROR &&
                      value < -ROUNDING * fabs(evaluator->values[stock]);
    if (!isfinite(value) || is_refused)
        return failure_in_event(evaluator, firing->instance, stock, value, firing->events->log);
    *total += fmax(value, lowest) - firing->state[stock];
    evaluator->values[stock] = firing->state[stock] = fmax(value, lowest);
    return PF_OK;
}

static double rounded(const Firing *firing, double value) {
    Events *events = firing->events;
    return whole_round_event(&events->dynamics->evaluator, firing->instance, value,
                             &events->has_rounded, events->log);
}

// A stock with `negative: prevent` gives no more than it has.
static pf_status move(Firing *firing, int from, int to, double amount) {
    const Evaluator *evaluator = &firing->events->dynamics->evaluator;
    int giver = amount < 0 ? to : from;
    const System *system = evaluator->kernel->system;
    bool is_whole = system_is_counted(system, from) || system_is_counted(system, to);
    amount = is_whole ? rounded(firing, amount) : amount;
    if ((system->negative[giver] == NEGATIVE_PREVENT ||
         (is_whole && system->chance.counting[giver] == COUNTING_LIMITED)) &&
        fabs(amount) > evaluator->values[giver])
        amount =
            copysign(is_whole ? floor(evaluator->values[giver]) : evaluator->values[giver], amount);
    pf_status status =
        change(firing, from, evaluator->values[from] - amount, &firing->entry++->moved);
    return status ? status
                  : change(firing, to, evaluator->values[to] + amount, &firing->entry++->moved);
}

static pf_status set(Firing *firing, int slot, double value) {
    Evaluator *evaluator = &firing->events->dynamics->evaluator;
    value = system_is_counted(evaluator->kernel->system, slot) ? rounded(firing, value) : value;
    if (slot < evaluator->kernel->system->stock_count)
        return change(firing, slot, value, &firing->entry++->set);
    if (!isfinite(value))
        return failure_in_event(evaluator, firing->instance, slot, value, firing->events->log);
    evaluator->values[slot] = value;
    return PF_OK;
}

static pf_status fire(Events *events, int instance, const double *amounts, double *state) {
    int element;
    const Event *event = event_at(events, instance, &element);
    Firing firing = {events, .instance = instance_of(event, element)};
    firing.entry =
        events->entries.items ? &events->entries.items[events->states[instance].first_entry] : NULL;
    firing.state = state;
    pf_status status = PF_OK;
    for (int k = 0; k < event->actions.count && status == PF_OK; k++) {
        int from = column_at(event->actions.items[k].from, element),
            to = column_at(event->actions.items[k].to, element);
        status = from == NONE ? set(&firing, to, amounts[k]) : move(&firing, from, to, amounts[k]);
    }
    events->fired++;
    return status;
}

// Appends the amounts of these rows, as the state stands. False when memory ran out.
static bool read_amounts(Events *events, const int *instances, int count) {
    refresher_invalidate(&events->refresher);
    // A flow that holds a stock at a threshold has a mean that its formula does not give.
    const Blends *blends = &events->dynamics->sliding.blends;
    for (int i = 0; i < blends->items.count; i++)
        refresher_keep(&events->refresher, blends->items.items[i].slot);
    for (int i = 0, element; i < count; i++) {
        const Event *event = event_at(events, instances[i], &element);
        for (int k = 0; k < event->actions.count; k++) {
            double amount = refresher_value(&events->refresher,
                                            column_at(event->actions.items[k].value, element));
            (void)LIST_PUSH(events->arena, &events->amounts, amount);
        }
    }
    return !events->arena->failed;
}

static void warn_of_order(Events *events, int instance) {
    int element;
    const Event *event = event_at(events, instance, &element);
    bool *has_warned = &events->has_warned[system_of(events)->event_order.items[instance].event];
    if (*has_warned)
        return;
    *has_warned = true;
    log_warning(events->log, event->quantity->member->name.at,
                "at time %s '%s' reads what an earlier row of the event has just written",
                label_time(system_of(events), events->dynamics->evaluator.values).text,
                label_instance(instance_of(event, element)).text);
    log_help(events->log, "give it 'together: true' for all rows to read first, or 'together: "
                          "false' if they are to take turns");
}

// Fires the rows of one event. If it does not say how, they take turns, but are also read
// beforehand to see if that matters.
static pf_status fire_rows(Events *events, const int *instances, int count, double *state) {
    const Event *event = event_at(events, instances[0], &(int){0});
    Together together = event->quantity->member->event->together;
    bool compares = together == TOGETHER_UNSTATED && count > 1;
    bool is_located = !column_is_none(event->when) && !events->dynamics->is_discrete;
    snapper_apply(&events->dynamics->snapper, is_located ? SNAP_AHEAD : SNAP_NEAREST);
    events->amounts.count = 0;
    if ((compares || together == TOGETHER_TRUE) && !read_amounts(events, instances, count))
        return PF_ERROR_MEMORY;
    int width = event->actions.count, read_ahead = events->amounts.count;
    pf_status status = PF_OK;
    for (int i = 0; i < count && status == PF_OK; i++) {
        events->amounts.count = read_ahead;
        if (together != TOGETHER_TRUE && !read_amounts(events, &instances[i], 1))
            return PF_ERROR_MEMORY;
        const double *own =
            &events->amounts.items[together == TOGETHER_TRUE ? i * width : read_ahead];
        for (int k = 0; compares && k < width; k++)
            if (fabs(own[k] - events->amounts.items[i * width + k]) > ROUNDING * fabs(own[k]))
                warn_of_order(events, instances[i]);
        status = fire(events, instances[i], own, state);
    }
    return status;
}

// Gaps that shrink by a steady factor all point to one finite time, which the run cannot get past.
static bool is_converging(ZenoMonitor *zeno, double time) {
    double gap = time - zeno->latest;
    if (gap == 0)
        return false;
    double left = gap < zeno->gap ? gap * gap / (zeno->gap - gap) : NAN;
    bool is_steady = fabs(time + left - zeno->end) < 0.1 * gap;
    *zeno =
        (ZenoMonitor){time, gap, is_steady ? zeno->since : zeno->latest - zeno->gap, time + left};
    return is_steady && left < LAST_SHARE * (time - zeno->since);
}

static pf_status add_triggered(Events *events, double time) {
    const Evaluator *evaluator = &events->dynamics->evaluator;
    for (int i = 0, element; i < events->conditional.count; i++) {
        int instance = events->conditional.items[i];
        const Event *event = event_at(events, instance, &element);
        double condition = evaluator->values[column_at(event->when, element)];
        if (isnan(condition))
            return failure_in_condition(evaluator, instance_of(event, element), events->log);
        bool has_turned = condition != 0 && !events->states[instance].was_true;
        events->states[instance].was_true = condition != 0;
        if (has_turned && !event_queue_has_expired(&events->queue, instance, time)) {
            if (is_converging(&events->states[instance].zeno, time))
                return failure_ever_faster(evaluator, instance_of(event, element), events->log);
            events->states[instance].firings++;
            (void)LIST_PUSH(events->arena, &events->due, instance);
        }
    }
    return events->arena->failed ? PF_ERROR_MEMORY : PF_OK;
}

static pf_status report_endless_chain(const Events *events, double time) {
    Text names = {0};
    Location at = {0};
    for (int instance = 0, shown = 0, element; instance < system_of(events)->event_order.count;
         instance++) {
        if (events->states[instance].firings < NAMES_SHOWN || shown++ >= NAMES_SHOWN)
            continue;
        const Event *event = event_at(events, instance, &element);
        at = at.source ? at : event->quantity->member->name.at;
        text_append(&names, names.length ? ", '" : "'");
        quantity_name(event->quantity, instance_of(event, element).element, &names);
        text_append_char(&names, '\'');
    }
    log_error(events->log, at, "at time %s these events set each other off without end: %s",
              number_text(time).text, text_string(&names));
    log_help(events->log, "let one of them leave a state in which the next one's 'when' is false");
    text_free(&names);
    return PF_ERROR_NUMERICS;
}

static int compare_instances(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

// A row that is due again, as by chance within one discrete step, reads what it left the last time.
static pf_status fire_due(Events *events, double time, double *state) {
    qsort(events->due.items, (size_t)events->due.count, sizeof(int), compare_instances);
    pf_status status = PF_OK;
    const EventInstance *order = system_of(events)->event_order.items;
    const int *due = events->due.items;
    for (int first = 0, end = 0; first < events->due.count && status == PF_OK; first = end) {
        bool is_endless = false;
        for (; end < events->due.count && order[due[end]].event == order[due[first]].event &&
               (end == first || due[end] != due[end - 1]);
             end++)
            is_endless |= events->states[due[end]].firings > MOST_FIRINGS;
        status = is_endless ? report_endless_chain(events, time)
                            : fire_rows(events, due + first, end - first, state);
    }
    snapper_apply(&events->dynamics->snapper, SNAP_NONE);
    events->due.count = 0;
    return status;
}

pf_status events_fire(Events *events, double time, double *state) {
    for (int i = 0; i < events->conditional.count; i++)
        events->states[events->conditional.items[i]].firings = 0;
    for (int instance; (instance = event_queue_take(&events->queue, time)) != NONE;)
        if (!LIST_PUSH(events->arena, &events->due, instance))
            return PF_ERROR_MEMORY;
    for (;;) {
        Dynamics *dynamics = events->dynamics;
        if (!dynamics->is_discrete && (events->due.count > 0 || events->conditional.count > 0))
            snapper_measure(&dynamics->snapper, time, state);
        if (!contacts_update_modes(&events->contacts, time, state))
            return PF_ERROR_MEMORY;
        if (events->conditional.count > 0)
            dynamics_evaluate_conditions(dynamics, time, state);
        pf_status status = add_triggered(events, time);
        if (status != PF_OK || events->due.count == 0)
            return status;
        status = fire_due(events, time, state);
        if (status != PF_OK)
            return status;
    }
}
