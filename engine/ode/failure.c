#include "ode/failure.h"

#include "ode/label.h"

#include <math.h>

enum { NAMES_SHOWN = 6 }; // in one message

static const System *system_of(const Evaluator *evaluator) {
    return evaluator->kernel->system;
}

static DateText now(const Evaluator *evaluator) {
    const System *system = system_of(evaluator);
    return calendar_text(&system->run.calendar, evaluator->values[system->time_slot],
                         NUMBER_MESSAGE_DIGITS);
}

static const Rule *rule_of(const Evaluator *evaluator, int slot) {
    int owner = system_of(evaluator)->owners[slot];
    return owner == NONE ? NULL : &system_of(evaluator)->rules.items[owner];
}

static Location declared_at(const Evaluator *evaluator, int slot) {
    const Rule *rule = rule_of(evaluator, slot);
    return rule ? rule->quantity->member->name.at : (Location){0};
}

// A slot that this one reads and that is not finite either, or NONE.
static int faulty_input(const Evaluator *evaluator, int slot) {
    const Rule *rule = rule_of(evaluator, slot);
    if (!rule || rule_defines(rule, MEMBER_STOCK))
        return NONE;
    int row = slot - rule->first;
    for (int j = 0; j < rule_operand_count(rule); j++)
        for (int k = rule_operand_row(rule, row); k < rule_operand_row(rule, row + 1); k++) {
            int input = column_at(rule->operands[j], k);
            if (rule_of(evaluator, input) && !isfinite(evaluator->values[input]))
                return input;
        }
    return NONE;
}

static void help_with_inputs(const Evaluator *evaluator, int slot, Log *log) {
    const Rule *rule = rule_of(evaluator, slot);
    Text inputs = {0};
    for (int j = 0; rule && j < rule->formula.operand_count && j < NAMES_SHOWN; j++) {
        int input = column_at(rule->operands[j], slot - rule->first);
        if (rule_of(evaluator, input) && rule_of(evaluator, input)->element != NONE)
            text_printf(&inputs, "%s%s = %s", inputs.length ? ", " : "",
                        label_slot(system_of(evaluator), input).text,
                        number_text(evaluator->values[input]).text);
    }
    if (inputs.length)
        log_help(log, "there %s", text_string(&inputs));
    text_free(&inputs);
}

pf_status failure_not_finite(const Evaluator *evaluator, Log *log) {
    const System *system = system_of(evaluator);
    int first = 0, largest = 0;
    while (first < system->stock_count + system->flow_count && isfinite(evaluator->values[first]))
        first++;
    for (int stock = 0; stock < system->stock_count; stock++)
        largest =
            fabs(evaluator->values[stock]) > fabs(evaluator->values[largest]) ? stock : largest;
    if (first < system->stock_count)
        return failure_blow_up(evaluator, first, log);
    if (first == system->stock_count + system->flow_count ||
        fabs(evaluator->values[largest]) > 1e150)
        return failure_blow_up(evaluator, largest, log);
    int cause = first;
    while (faulty_input(evaluator, cause) != NONE)
        cause = faulty_input(evaluator, cause);
    log_error(log, system_slot_location(system, cause), "at time %s '%s' is %s",
              now(evaluator).text, label_slot(system, cause).text,
              label_fault(evaluator->values[cause]));
    if (cause != first)
        log_help(log, "the flow '%s' depends on it", label_slot(system, first).text);
    help_with_inputs(evaluator, cause, log);
    log_help(log, "look for a division by 0, which ratio(a, b) allows, or the log or root of a "
                  "negative number");
    return PF_ERROR_NUMERICS;
}

// 1 if the flow leads into the stock, -1 if out of it, or 0.
static int way_of(const Evaluator *evaluator, int flow, int stock) {
    const Rule *rule = rule_of(evaluator, flow);
    return (column_at(rule->to, flow - rule->first) == stock) -
           (column_at(rule->from, flow - rule->first) == stock);
}

// Lists the flows that take from the stock, or with `sign` 1 those that add to it.
static void list_flows(const Evaluator *evaluator, int stock, int sign, Text *names) {
    const System *system = system_of(evaluator);
    for (int slot = system->stock_count, shown = 0; slot < system->stock_count + system->flow_count;
         slot++) {
        if (sign * way_of(evaluator, slot, stock) * evaluator->values[slot] > 0 &&
            shown++ <= NAMES_SHOWN)
            text_printf(names,
                        shown > NAMES_SHOWN ? ", ..."
                        : shown > 1         ? ", '%s'"
                                            : "'%s'",
                        label_slot(system, slot).text);
    }
}

pf_status failure_negative(const Evaluator *evaluator, int stock, Log *log) {
    const System *system = system_of(evaluator);
    Text drains = {0};
    list_flows(evaluator, stock, -1, &drains);
    log_error(log, declared_at(evaluator, stock), "at time %s the stock '%s' falls below zero%s%s",
              now(evaluator).text, label_slot(system, stock).text,
              drains.length ? ", drained by " : "", text_string(&drains));
    log_help(log, "%s, or give it 'negative: prevent' to hold it at zero, or 'negative: allow'",
             method_is(system->run.method, TRAIT_DISCRETE)
                 ? "take a shorter 'dt'"
                 : "make those rates vanish with the stock");
    text_free(&drains);
    return PF_ERROR_NUMERICS;
}

pf_status failure_blow_up(const Evaluator *evaluator, int stock, Log *log) {
    Text feeds = {0};
    list_flows(evaluator, stock, evaluator->values[stock] < 0 ? -1 : 1, &feeds);
    log_error(log, declared_at(evaluator, stock),
              "at time %s the stock '%s' blows up: it has reached %s%s%s", now(evaluator).text,
              label_slot(system_of(evaluator), stock).text,
              number_text(evaluator->values[stock]).text, feeds.length ? ", driven by " : "",
              text_string(&feeds));
    log_help(log, "add something that limits its growth, or stop the run earlier");
    text_free(&feeds);
    return PF_ERROR_NUMERICS;
}

pf_status failure_pole(const Evaluator *evaluator, int stock, Log *log) {
    const System *system = system_of(evaluator);
    int worst = NONE;
    for (int slot = system->stock_count; slot < system->stock_count + system->flow_count; slot++)
        if (way_of(evaluator, slot, stock) &&
            (worst == NONE || fabs(evaluator->values[slot]) > fabs(evaluator->values[worst])))
            worst = slot;
    log_error(log, system_slot_location(system, worst),
              "at time %s the rate of '%s' becomes infinite, and '%s' cannot be followed",
              now(evaluator).text, label_slot(system, worst).text, label_slot(system, stock).text);
    help_with_inputs(evaluator, worst, log);
    log_help(log, "look for a divisor that reaches 0 there, or stop the run earlier");
    return PF_ERROR_NUMERICS;
}

pf_status failure_stuck(const Evaluator *evaluator, int stock, Log *log) {
    log_error(log, declared_at(evaluator, stock),
              "at time %s the stock '%s', now %s, changes too abruptly to be followed",
              now(evaluator).text, label_slot(system_of(evaluator), stock).text,
              number_text(evaluator->values[stock]).text);
    log_help(
        log,
        "look for a rate that becomes infinite there; otherwise try %sa larger --rtol or an --atol",
        method_is(system_of(evaluator)->run.method, TRAIT_IMPLICIT) ? "" : "--method bdf, ");
    return PF_ERROR_NUMERICS;
}

pf_status failure_chatter(const Evaluator *evaluator, const Switch *source, int row, Log *log) {
    if (source)
        log_error(log, source->origin->at,
                  "at time %s a condition in '%s' chatters: it turns on and off without end",
                  now(evaluator).text, label_row(source->origin, row).text);
    else
        log_error(log, declared_at(evaluator, row),
                  "at time %s the stock '%s' chatters: it runs empty and fills without end",
                  now(evaluator).text, label_slot(system_of(evaluator), row).text);
    log_help(log,
             "each side of the threshold drives the state back to it; soften the jump into a steep "
             "slope, or let events switch at two thresholds that lie apart");
    return PF_ERROR_NUMERICS;
}

pf_status failure_in_event(const Evaluator *evaluator, Instance event, int stock, double value,
                           Log *log) {
    log_error(log, event.quantity->member->name.at,
              "at time %s the event '%s' would make the %s '%s' %s%s", now(evaluator).text,
              label_instance(event).text,
              stock < system_of(evaluator)->stock_count ? "stock" : "parameter",
              label_slot(system_of(evaluator), stock).text, isfinite(value) ? "negative: " : "",
              isfinite(value) ? number_text(value).text : label_fault(value));
    if (isfinite(value))
        log_help(log, "limit the amount with min(...), or give the stock 'negative: prevent' or "
                      "'negative: allow'");
    return PF_ERROR_NUMERICS;
}

pf_status failure_ever_faster(const Evaluator *evaluator, Instance event, Log *log) {
    log_error(log, event.quantity->member->name.at,
              "at time %s the event '%s' chatters: it fires ever faster, without end",
              now(evaluator).text, label_instance(event).text);
    log_help(log, "stop the run earlier, or let the motion end once it is small enough");
    return PF_ERROR_NUMERICS;
}

pf_status failure_in_condition(const Evaluator *evaluator, Instance event, Log *log) {
    log_error(log, event.quantity->member->event->when->at,
              "at time %s the condition of the event '%s' is %s", now(evaluator).text,
              label_instance(event).text, label_fault(NAN));
    log_help(log,
             "look for 0 / 0, which ratio(a, b) allows, or the log or root of a negative number");
    return PF_ERROR_NUMERICS;
}

pf_status failure_in_delay(const Evaluator *evaluator, const Delay *delay, int row, Log *log) {
    log_error(log, delay->origin->at,
              "at time %s the delay in '%s' is %s, but it must be 0 or more", now(evaluator).text,
              label_row(delay->origin, row).text,
              number_text(evaluator->values[column_at(delay->lag, row)]).text);
    return PF_ERROR_NUMERICS;
}

pf_status failure_step_limit(double time, double limit, Log *log) {
    log_error(log, (Location){0},
              "stopped at time %s by the limit of %lld steps, which --max-steps raises",
              number_text(time).text, (long long)limit);
    return PF_ERROR_NUMERICS;
}
