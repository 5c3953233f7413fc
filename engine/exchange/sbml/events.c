// Events keep their order through priorities, and read their values as they fire. A trigger counts
// as false before the start, so one that is true there fires.
//
// We fire events in rounds: all that are due, and only then look at the conditions again. SBML
// looks after every event. Where that could matter, each event raises a flag that holds back every
// condition, and an event of the lowest priority lowers it. A trigger that was held back would seem
// to turn true again, so firing disarms it until its condition is false between rounds.
#include "exchange/sbml/ids.h"
#include "exchange/sbml/math.h"
#include "exchange/sbml/parts.h"
#include "ode/times.h"

#include <math.h>

#define BETWEEN_ROUNDS MATH_APPLY("lt", MATH_ID(SBML_FIRING) MATH_NUMBER(0.5))

// Of a period: a turn that misses the start or `until` by no more than this does so by rounding.
static const double SLACK = 1e-9;
static const double NEVER = 1e100; // a time; not every simulator takes an infinite one

// One element of an event.
typedef struct {
    const Event *event;
    int element;
    SbmlEventIds ids;
    int priority;
    int when, every, until; // slots, or NONE
} EventElement;

static EventElement instance_at(const Sbml *sbml, int index) {
    const System *system = sbml->system;
    const Event *event = &system->events.items[system->event_order.items[index].event];
    int element = system->event_order.items[index].element;
    return (EventElement){event,
                          element,
                          sbml->event_ids[index],
                          .priority = system->event_order.count - index,
                          .when = column_at(event->when, element),
                          .every = column_at(event->every, element),
                          .until = column_at(event->until, element)};
}

static int time_at(EventElement instance, int index) {
    return column_at(instance.event->at.items[index], instance.element);
}

static const char *name_of(Sbml *sbml, EventElement instance) {
    return quantity_name(instance.event->quantity, instance.element, out_scratch(sbml->out));
}

static bool watches_stocks(const Sbml *sbml, EventElement instance) {
    return instance.when != NONE &&
           sbml->system->varies[instance.when] & (VARIES_STATE | VARIES_AT_EVENTS);
}

// 3 * 0.1 is not 0.3, and SBML orders only events whose times are equal to the last bit. So where a
// period has no exact binary form, times are rounded to as many digits as results have.
static double ticks_for(const Sbml *sbml, EventElement instance) {
    const double exact = 1024; // a multiple of 1 / 1024 adds up without rounding
    const RunSettings *run = &sbml->system->run;
    if (instance.every == NONE)
        return 0;
    double origin = instance.event->at.count ? sbml->values[time_at(instance, 0)] : run->start;
    double every = sbml->values[instance.every];
    if (fmod(every * exact, 1) == 0 && fmod(origin * exact, 1) == 0)
        return 0;
    double span = fmax(fmax(fabs(run->start), fabs(run->stop)), every);
    return pow(10, NUMBER_RESULT_DIGITS - ceil(log10(span)));
}

void sbml_plan_events(Sbml *sbml) {
    int count = sbml->system->event_order.count;
    sbml->event_ids = NEW_ARRAY(&sbml->out->arena, SbmlEventIds, count);
    for (int i = 0; i < count && out_is_ok(sbml->out); i++) {
        EventElement instance = instance_at(sbml, i);
        SbmlEventIds *ids = &sbml->event_ids[i];
        bool needs_rounds = count > 1 && watches_stocks(sbml, instance);
        sbml->has_rounds |= needs_rounds;
        sbml->ticks = count > 1 ? fmax(sbml->ticks, ticks_for(sbml, instance)) : 0;
        ids->event = sbml_new_id(sbml, name_of(sbml, instance), "");
        if (needs_rounds || instance.every != NONE)
            ids->memory = sbml_new_id(sbml, ids->event, needs_rounds ? "_armed" : "_turn");
    }
}

// ---- Turns that follow the calendar. SBML has none, so those of the run are listed.

bool sbml_lists_turns(const System *system, const Event *event) {
    return event->period.count > 0 && !period_is_regular(event->period, &system->run.calendar);
}

static double turn_time(const Sbml *sbml, EventElement instance, long turn) {
    const RunSettings *run = &sbml->system->run;
    double first = instance.event->at.count ? sbml->values[time_at(instance, 0)] : run->start;
    return times_nth_period(run, instance.event->period, first, sbml->values[instance.every],
                            (double)turn);
}

static long first_turn(const Sbml *sbml, EventElement instance) {
    const RunSettings *run = &sbml->system->run;
    long turn = instance.event->at.count ? 0 : 1;
    while (sbml_lists_turns(sbml->system, instance.event) &&
           turn_time(sbml, instance, turn) < run->start - times_slack(run, run->start))
        turn++;
    return turn;
}

// The time of the next turn. The one after the stop is listed too, and none follows it.
static void write_listed_turn(Sbml *sbml, EventElement instance) {
    sbml_put(sbml, "<piecewise>");
    double time = -INFINITY;
    for (long turn = first_turn(sbml, instance);
         time <= sbml->system->run.stop && out_is_ok(sbml->out); turn++) {
        time = turn_time(sbml, instance, turn);
        sbml_put(sbml,
                 "<piece>$n" MATH_APPLY("lt", MATH_APPLY("abs", MATH_APPLY("minus", "$i$n"))
                                                  MATH_NUMBER(0.5)) "</piece>",
                 time, instance.ids.memory, (double)turn);
    }
    sbml_put(sbml, "<otherwise>$n</otherwise></piecewise>", NEVER);
}

// ---- What events remember

void sbml_write_event_parameters(Sbml *sbml) {
    if (sbml->has_rounds)
        sbml_write_own_parameter(sbml, SBML_FIRING, 0,
                                 "1 while simultaneous events fire. Conditions wait for the last.");
    for (int i = 0; i < sbml->system->event_order.count; i++) {
        EventElement instance = instance_at(sbml, i);
        if (instance.every != NONE)
            sbml_write_own_parameter(sbml, instance.ids.memory, (double)first_turn(sbml, instance),
                                     "The number of periods after which the event fires next.");
        else if (instance.ids.memory)
            sbml_write_own_parameter(sbml, instance.ids.memory, 1,
                                     "0 from the event's firing until its condition is false.");
    }
}

static bool may_precede_start(const Sbml *sbml, int time) {
    return sbml->slot_ids[time] || !sbml_is_literal(sbml, time) ||
           sbml->values[time] < sbml->system->run.start;
}

// A series skips the turns that come before the start.
void sbml_write_first_turns(Sbml *sbml) {
    for (int i = 0; i < sbml->system->event_order.count; i++) {
        EventElement instance = instance_at(sbml, i);
        if (instance.every == NONE || !instance.event->at.count ||
            sbml_lists_turns(sbml->system, instance.event) ||
            !may_precede_start(sbml, time_at(instance, 0)))
            continue;
        sbml_enter_with_math(sbml, "initialAssignment", "symbol", instance.ids.memory);
        sbml_put(sbml, "<apply><max/><cn>0</cn><apply><ceiling/>");
        sbml_put(sbml,
                 MATH_APPLY("minus", MATH_APPLY("divide", MATH_APPLY("minus", "$n$v") "$v") "$n"),
                 sbml->system->run.start, time_at(instance, 0), instance.every, SLACK);
        sbml_put(sbml, "</apply></apply>");
        sbml_leave_math(sbml, "initialAssignment");
    }
}

// A rate of 0 makes each part of the state, which is all that libRoadRunner's reset() puts back.
void sbml_write_event_rules(Sbml *sbml) {
    for (int i = 0; i < sbml->system->event_order.count; i++)
        if (sbml->event_ids[i].memory)
            sbml_math(sbml, "rateRule", "variable", sbml->event_ids[i].memory, MATH_NUMBER(0));
}

// ---- Triggers

static void write_when(Sbml *sbml, EventElement instance) {
    bool has_more = instance.ids.memory || instance.until != NONE;
    sbml_put(sbml, has_more ? "<apply><and/>$c" : "$c", instance.when);
    if (instance.until != NONE)
        sbml_put(sbml, MATH_APPLY("leq", "$v$v"), sbml->system->time_slot, instance.until);
    if (instance.ids.memory)
        sbml_put(sbml, MATH_APPLY("gt", "$i" MATH_NUMBER(0.5)) BETWEEN_ROUNDS, instance.ids.memory);
    sbml_put(sbml, has_more ? "</apply>" : "");
}

static void write_origin(Sbml *sbml, EventElement instance) {
    if (instance.event->at.count)
        sbml_put(sbml, "$v", time_at(instance, 0));
    else
        sbml_put(sbml, "$n", sbml->system->run.start);
}

// Between these two goes the time at which an event is due.
static void enter_due(Sbml *sbml) {
    sbml_put(sbml, "<apply><geq/>$v", sbml->system->time_slot);
    if (sbml->ticks > 0)
        sbml_put(sbml, "<apply><divide/><apply><floor/><apply><plus/><apply><times/>");
}

static void leave_due(Sbml *sbml) {
    if (sbml->ticks > 0)
        sbml_put(sbml, "$n</apply>" MATH_NUMBER(0.5) "</apply></apply>$n</apply>", sbml->ticks,
                 sbml->ticks);
    sbml_put(sbml, "</apply>");
}

static void write_every_listed(Sbml *sbml, EventElement instance) {
    sbml_put(sbml, instance.until != NONE ? "<apply><and/>" : "");
    enter_due(sbml);
    write_listed_turn(sbml, instance);
    leave_due(sbml);
    if (instance.until == NONE)
        return;
    sbml_put(sbml, "<apply><geq/>$v", instance.until);
    write_listed_turn(sbml, instance);
    sbml_put(sbml, "</apply></apply>");
}

static void write_every(Sbml *sbml, EventElement instance) {
    sbml_put(sbml, instance.until != NONE ? "<apply><and/>" : "");
    enter_due(sbml);
    sbml_put(sbml, "<apply><plus/>");
    write_origin(sbml, instance);
    sbml_put(sbml, MATH_APPLY("times", "$i$v") "</apply>", instance.ids.memory, instance.every);
    leave_due(sbml);
    if (instance.until == NONE)
        return;
    sbml_put(sbml, "<apply><geq/>$v<apply><plus/>", instance.until);
    write_origin(sbml, instance);
    sbml_put(sbml, MATH_APPLY("times", MATH_APPLY("minus", "$i$n") "$v") "</apply></apply></apply>",
             instance.ids.memory, SLACK, instance.every);
}

static void write_at(Sbml *sbml, EventElement instance, int time) {
    bool may_be_early = may_precede_start(sbml, time);
    bool has_more = may_be_early || instance.until != NONE;
    sbml_put(sbml, has_more ? "<apply><and/>" : "");
    enter_due(sbml);
    sbml_put(sbml, "$v", time);
    leave_due(sbml);
    if (may_be_early)
        sbml_put(sbml, MATH_APPLY("geq", "$v$n"), time, sbml->system->run.start);
    if (instance.until != NONE)
        sbml_put(sbml, MATH_APPLY("leq", "$v$v"), time, instance.until);
    sbml_put(sbml, has_more ? "</apply>" : "");
}

// ---- Events. Each is written as: enter_event, its trigger, enter_assignments, those, leave_event.

static void enter_event(Sbml *sbml, const char *id, const char *name, const char *doc) {
    sbml_begin(sbml, "event");
    sbml_attribute(sbml, "id", id);
    if (name)
        sbml_attribute(sbml, "name", name);
    sbml_attribute(sbml, "useValuesFromTriggerTime", "false");
    sbml_enter_with_notes(sbml, doc, NULL);
    sbml_enter_with_math(sbml, "trigger initialValue=\"false\" persistent=\"true\"", NULL, NULL);
}

static void enter_assignments(Sbml *sbml, int priority) {
    sbml_leave_math(sbml, "trigger");
    sbml_math(sbml, "priority", NULL, NULL, "$n", (double)priority);
    sbml_enter_list(sbml, "listOfEventAssignments");
}

static void leave_event(Sbml *sbml) {
    sbml_leave_list(sbml, "listOfEventAssignments");
    sbml_leave(sbml, "event");
}

// `value` is a pattern that may mention the id once.
static void write_assignment(Sbml *sbml, const char *id, const char *value) {
    sbml_math(sbml, "eventAssignment", "variable", id, value, id);
}

// A list of times has an event for each. `index` is that of the time.
static void write_event(Sbml *sbml, EventElement instance, int index) {
    const char *id = index ? sbml_new_id(sbml, instance.ids.event, "") : instance.ids.event;
    enter_event(sbml, id, name_of(sbml, instance), instance.event->quantity->member->doc);
    if (instance.when != NONE)
        write_when(sbml, instance);
    else if (sbml_lists_turns(sbml->system, instance.event))
        write_every_listed(sbml, instance);
    else if (instance.every != NONE)
        write_every(sbml, instance);
    else
        write_at(sbml, instance, time_at(instance, index));
    enter_assignments(sbml, instance.priority);
    sbml_write_actions(sbml, instance.event, instance.element);
    if (instance.every != NONE)
        write_assignment(sbml, instance.ids.memory, MATH_APPLY("plus", "$i" MATH_NUMBER(1)));
    else if (instance.ids.memory)
        write_assignment(sbml, instance.ids.memory, MATH_NUMBER(0));
    if (sbml->has_rounds)
        write_assignment(sbml, SBML_FIRING, MATH_NUMBER(1));
    leave_event(sbml);
}

static void write_rearming(Sbml *sbml, EventElement instance) {
    enter_event(sbml, sbml_new_id(sbml, instance.ids.event, "_rearm"), NULL, NULL);
    sbml_put(sbml,
             MATH_APPLY("and", MATH_APPLY("not", "$c") MATH_APPLY("lt", "$i" MATH_NUMBER(0.5))
                                   BETWEEN_ROUNDS),
             instance.when, instance.ids.memory);
    enter_assignments(sbml, sbml->system->event_order.count + instance.priority);
    write_assignment(sbml, instance.ids.memory, MATH_NUMBER(1));
    leave_event(sbml);
}

static void write_end_of_round(Sbml *sbml) {
    enter_event(sbml, SBML_END_OF_ROUND, NULL, NULL);
    sbml_put(sbml, MATH_APPLY("not", BETWEEN_ROUNDS));
    enter_assignments(sbml, 0);
    write_assignment(sbml, SBML_FIRING, MATH_NUMBER(0));
    leave_event(sbml);
}

void sbml_write_events(Sbml *sbml) {
    for (int i = 0; i < sbml->system->event_order.count && out_is_ok(sbml->out); i++) {
        EventElement instance = instance_at(sbml, i);
        bool is_list = instance.when == NONE && instance.every == NONE;
        for (int k = 0; k < (is_list ? instance.event->at.count : 1); k++)
            write_event(sbml, instance, k);
        if (instance.when != NONE && instance.ids.memory)
            write_rearming(sbml, instance);
    }
    if (sbml->has_rounds)
        write_end_of_round(sbml);
}
