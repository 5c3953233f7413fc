#include "simulate/chance/whole.h"

#include "ode/label.h"

#include <math.h>

static const double ROUNDING = 1e-12; // of a count: it is whole but for arithmetic, as 0.1 * 30 is

static bool is_whole(double value) {
    return !(fabs(value - round(value)) > ROUNDING * fmax(1, fabs(value)));
}

void whole_round_start(Evaluator *evaluator, Log *log) {
    const System *system = evaluator->kernel->system;
    bool has_warned = false;
    for (int stock = 0; system->chance.counting && stock < system->stock_count; stock++) {
        double value = evaluator->values[stock];
        if (!system_is_counted(system, stock))
            continue;
        evaluator->values[stock] = round(value);
        if (has_warned || is_whole(value))
            continue;
        has_warned = true;
        log_warning(log, system_slot_location(system, stock),
                    "the stock '%s' starts at %s, which is rounded to %s, since %s counts whole "
                    "individuals",
                    label_slot(system, stock).text,
                    number_text_digits(value, NUMBER_RESULT_DIGITS).text,
                    number_text_digits(round(value), NUMBER_RESULT_DIGITS).text,
                    method_name(system->run.method));
        log_help(
            log,
            "write round(...), or give it 'continuous: true'; other stocks are rounded likewise");
    }
}

double whole_round_event(const Evaluator *evaluator, Instance event, double value, bool *has_warned,
                         Log *log) {
    if (!*has_warned && !is_whole(value)) {
        *has_warned = true;
        log_warning(log, event.quantity->member->name.at,
                    "at time %s the event '%s' gives %s individuals, which is rounded to %s",
                    label_time(evaluator->kernel->system, evaluator->values).text,
                    label_instance(event).text,
                    number_text_digits(value, NUMBER_RESULT_DIGITS).text,
                    number_text_digits(round(value), NUMBER_RESULT_DIGITS).text);
        log_help(log, "write round(...), or give the stock 'continuous: true'");
    }
    return round(value);
}

pf_status whole_check(const System *system, double time, const double *state, Log *log) {
    for (int stock = 0; stock < system->stock_count; stock++) {
        double value = state[stock];
        if (fabs(value) <= MOST_INDIVIDUALS ||
            (isfinite(value) && !system_is_counted(system, stock)))
            continue;
        log_error(log, system_slot_location(system, stock), "by time %s the stock '%s' is %s",
                  calendar_text(&system->run.calendar, time, NUMBER_MESSAGE_DIGITS).text,
                  label_slot(system, stock).text,
                  isfinite(value) ? "past 2^53, the most that can be counted" : label_fault(value));
        log_help(log, isfinite(value) ? "limit its growth, or give it 'continuous: true'"
                                      : "look at the 'amount' of its flows");
        return PF_ERROR_NUMERICS;
    }
    return PF_OK;
}
