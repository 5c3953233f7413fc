// A bound is no root function, since it changes no rate. So it costs no restart, and the lanes of a
// pack need not reach theirs together.
#include "simulate/monitor.h"

#include "linalg/bracket.h"

#include <math.h>

enum { LAST = QUARTIC_POINTS - 1 };

static const Evaluator *evaluator_of(const Monitor *monitor) {
    return &monitor->dynamics->evaluator;
}

static void add_constraint(Monitor *monitor, const Constraint *constraint, Arena *arena) {
    const Column bounds[] = {[BOUND_MIN] = constraint->min, [BOUND_MAX] = constraint->max};
    double *scales = NEW_ARRAY(arena, double, constraint->count);
    monitor->varies |= constraint->varies;
    for (BoundSide side = BOUND_MIN; side < BOUND_COUNT; side++)
        if (!column_is_none(bounds[side]))
            (void)LIST_PUSH(arena, &monitor->bounds,
                            ((WatchedBound){constraint, side, .scales = scales}));
}

static void list_event(Audit *audit, int instance, const void *context) {
    const Events *events = context;
    bool is_last = instance + 1 == audit->evaluator->kernel->system->event_order.count;
    int end = is_last ? events->entries.count : events->states[instance + 1].first_entry;
    for (int i = events->states[instance].first_entry; i < end; i++) {
        const EventEntry *entry = &events->entries.items[i];
        audit_add(audit, entry->event, &entry->moved, NONE, entry->stock);
        audit_add(audit, entry->event, &entry->set, NONE, entry->stock);
    }
}

bool monitor_init(Monitor *monitor, const Events *events, Arena *arena, Log *log) {
    *monitor = (Monitor){events->dynamics, .log = log};
    const System *system = monitor->dynamics->kernel->system;
    for (int i = 0; i < system->constraints.count; i++)
        if (system->constraints.items[i].varies)
            add_constraint(monitor, &system->constraints.items[i], arena);
    return audit_init_flows(&monitor->flows, evaluator_of(monitor), arena, log) &&
           audit_init_events(&monitor->events, evaluator_of(monitor), list_event, events, arena,
                             log);
}

// ---- At one time

// The first row that breaks the bound, given their least margin, or NONE.
static int breach_at(const Monitor *monitor, const WatchedBound *bound, double margin) {
    if (margin > 0 || (margin == 0 && !bound->constraint->excludes_min))
        return NONE;
    return constraint_find_breach(evaluator_of(monitor), bound->constraint, bound->side,
                                  bound->scales);
}

static int find_breach(const Monitor *monitor, const WatchedBound *bound) {
    return breach_at(
        monitor, bound,
        constraint_margin(bound->constraint, bound->side, evaluator_of(monitor)->values));
}

// Keeps the margins as that sample. True if a bound is broken.
static bool take_margins(Monitor *monitor, int point) {
    const double *values = evaluator_of(monitor)->values;
    bool is_broken = false;
    for (int i = 0; i < monitor->bounds.count; i++) {
        WatchedBound *bound = &monitor->bounds.items[i];
        bound->margins[point] = constraint_margin(bound->constraint, bound->side, values);
        is_broken = is_broken || breach_at(monitor, bound, bound->margins[point]) != NONE;
        if (point == LAST)
            constraint_raise_scales(bound->constraint, values, bound->scales);
    }
    return is_broken;
}

static pf_status report_any(const Monitor *monitor) {
    for (int i = 0; i < monitor->bounds.count; i++) {
        const WatchedBound *bound = &monitor->bounds.items[i];
        int row = find_breach(monitor, bound);
        if (row != NONE) {
            constraint_report(evaluator_of(monitor), bound->constraint, bound->side, row,
                              monitor->log);
            return PF_ERROR_NUMERICS;
        }
    }
    const Audit *audits[] = {&monitor->events, &monitor->flows};
    for (int i = 0; i < COUNT_OF(audits); i++) {
        int breach = audit_find_breach(audits[i]);
        if (breach != NONE) {
            audit_report(audits[i], breach, monitor->log);
            return PF_ERROR_NUMERICS;
        }
    }
    return PF_OK;
}

pf_status monitor_pass_break(Monitor *monitor) {
    (void)take_margins(monitor, LAST);
    return report_any(monitor);
}

pf_status monitor_report(Monitor *monitor, double time, const double *state) {
    monitor->has_breach = false;
    dynamics_observe(monitor->dynamics, time, state, NEEDED_BY_CONSTRAINTS | NEEDED_BY_RATES);
    return report_any(monitor);
}

// ---- Within a step

// What follows only the time needs no state, which for a large model is most of the cost.
static void observe_bounds(const Monitor *monitor, double time) {
    Dynamics *dynamics = monitor->dynamics;
    if (monitor->varies & VARIES_STATE) {
        dynamics_observe(dynamics, time, dense_output_at(monitor->step, time),
                         NEEDED_BY_CONSTRAINTS);
        return;
    }
    dynamics->evaluator.values[dynamics->kernel->system->time_slot] = time;
    evaluator_run(&dynamics->evaluator, &dynamics->kernel->run,
                  (Pass){.needed_by = NEEDED_BY_CONSTRAINTS, .holds_modes = true});
}

static double breaks_bound(void *context, double time) {
    const Monitor *monitor = context;
    observe_bounds(monitor, time);
    for (int i = 0; i < monitor->bounds.count; i++)
        if (find_breach(monitor, &monitor->bounds.items[i]) != NONE)
            return true;
    return false;
}

static double breaks_total(void *context, double time) {
    const Monitor *monitor = context;
    dynamics_observe(monitor->dynamics, time, dense_output_at(monitor->step, time),
                     NEEDED_BY_RATES);
    return audit_find_breach(&monitor->flows) != NONE;
}

static double time_at(const Monitor *monitor, double until, double x) {
    double from = monitor->step->from;
    return x == 1 ? until : from + (x + 1) / 2 * (until - from);
}

// A time at which a bound is broken, or NaN. A value may pass one and return between two samples.
static double find_broken_bound(Monitor *monitor, double until) {
    for (int i = 0; i < monitor->bounds.count; i++)
        monitor->bounds.items[i].margins[0] = monitor->bounds.items[i].margins[LAST];
    for (int point = 1; point <= LAST; point++) {
        double time = time_at(monitor, until, QUARTIC_NODES[point]);
        observe_bounds(monitor, time);
        if (take_margins(monitor, point))
            return time;
    }
    for (int i = 0; i < monitor->bounds.count; i++) {
        Quartic fit = quartic_fit(monitor->bounds.items[i].margins);
        double x = quartic_peak(&fit, -1), time = time_at(monitor, until, x);
        if (fabs(x) < 1 && quartic_at(&fit, x) < fabs(fit.terms[LAST]) &&
            breaks_bound(monitor, time) > 0)
            return time;
    }
    return NAN;
}

static void locate(Monitor *monitor, BracketFunction *breaks, double broken, double *until) {
    Bracket bracket = {monitor->step->from, broken};
    *until = bracket_bisect(breaks, monitor, bracket, BRACKET_TO_ROUNDING).after;
    monitor->has_breach = true;
}

// A flow that leaks is followed by the solver, so the ends of the steps show it.
bool monitor_follow(Monitor *monitor, const DenseOutput *step, double *until) {
    if (monitor->dynamics->is_discrete || *until <= step->from)
        return false;
    monitor->step = step;
    double broken =
        monitor->varies & (VARIES_TIME | VARIES_STATE) ? find_broken_bound(monitor, *until) : NAN;
    if (!isnan(broken))
        locate(monitor, breaks_bound, broken, until);
    if (monitor->flows.totals.count > 0 && breaks_total(monitor, *until) > 0)
        locate(monitor, breaks_total, *until, until);
    return monitor->has_breach;
}
