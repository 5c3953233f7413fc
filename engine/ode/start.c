#include "ode/start.h"

#include "linalg/arrays.h"
#include "ode/audit.h"
#include "ode/chance_check.h"
#include "ode/constraint.h"
#include "ode/label.h"

#include <math.h>

static const double MOST_PERIODS = 1e9; // of one event in a run

typedef struct {
    const System *system;
    const double *values;
    bool has_errors, has_steady;
    Log *log;
} Checker;

// True if the slot reads another that is not finite, which then has an error of its own.
static bool inherits_fault(const Checker *checker, const Rule *rule, int row) {
    for (int j = 0; j < rule->formula.operand_count; j++) {
        int slot = column_at(rule->operands[j], row), owner = checker->system->owners[slot];
        const Rule *source = owner == NONE ? NULL : &checker->system->rules.items[owner];
        if (source && !isfinite(checker->values[slot]) &&
            (rule_defines(source, MEMBER_PARAMETER) || rule_defines(source, MEMBER_STOCK)))
            return true;
    }
    return false;
}

static void report_fault(const Checker *checker, const Rule *rule, int row) {
    Label name = label_slot(checker->system, rule->first + row);
    const Member *member = rule->quantity->member;
    if (member->kind == MEMBER_STOCK && rule->at.source == member->name.at.source &&
        rule->at.offset == member->name.at.offset) {
        log_error(checker->log, rule->at, "the stock '%s' has no initial value", name.text);
        log_help(checker->log, "only a stock that is steady can do without 'initial'");
        return;
    }
    log_error(checker->log, rule->at, "the %s '%s' is %s",
              member->kind == MEMBER_STOCK ? "initial value of" : "parameter", name.text,
              label_fault(checker->values[rule->first + row]));
    log_help(checker->log, "look for a division by 0, or the log or root of a negative number");
}

// Gives false after an error, so that one mistake is not told for every row.
static bool check_value(const Checker *checker, const Rule *rule, int row) {
    int slot = rule->first + row;
    double value = checker->values[slot];
    if (!isfinite(value) && !checker->has_errors && !inherits_fault(checker, rule, row))
        report_fault(checker, rule, row);
    if (!(value < 0) || slot >= checker->system->stock_count ||
        checker->system->negative[slot] == NEGATIVE_ALLOW)
        return isfinite(value);
    log_error(checker->log, rule->at, "the stock '%s' starts at %s, below zero",
              label_slot(checker->system, slot).text, number_text(value).text);
    log_help(checker->log, "if it may be negative, give it 'negative: allow'");
    return false;
}

static bool are_plainly_sound(const double *values, int count) {
    return array_is_finite(values, count) && !array_any_negative(values, count);
}

static void check_values(const Checker *checker) {
    for (int i = 0; i < checker->system->rules.count; i++) {
        const Rule *rule = &checker->system->rules.items[i];
        int row = 0;
        if ((rule_defines(rule, MEMBER_STOCK) || rule_defines(rule, MEMBER_PARAMETER)) &&
            !are_plainly_sound(checker->values + rule->first, rule->count))
            while (row < rule->count && check_value(checker, rule, row))
                row++;
    }
}

static double value_at(const Checker *checker, Column column, int row) {
    return column_is_none(column) ? NAN : checker->values[column_at(column, row)];
}

// What follows a stock that is still a guess is left for the run to check.
static bool is_guessed(const Checker *checker, Column column, int row) {
    return checker->has_steady && !column_is_none(column) &&
           checker->system->varies[column_at(column, row)] & VARIES_STATE;
}

static bool check_bounds(const Checker *checker, const Bounds *bounds, int element) {
    int slot = column_at(bounds->parameter->slots, element);
    double value = checker->values[slot];
    double min = value_at(checker, bounds->min, element),
           max = value_at(checker, bounds->max, element);
    if ((!(value < min) && !(value > max)) ||
        is_guessed(checker, bounds->parameter->slots, element) ||
        is_guessed(checker, value < min ? bounds->min : bounds->max, element))
        return true;
    const Member *member = bounds->parameter->member;
    log_error(checker->log, system_slot_location(checker->system, slot),
              "'%s' is %s, but it must be at %s %s",
              label_instance((Instance){bounds->parameter, element}).text,
              number_text_digits(value, NUMBER_EXACT_DIGITS).text, value < min ? "least" : "most",
              number_text_digits(value < min ? min : max, NUMBER_EXACT_DIGITS).text);
    log_note(checker->log, (value < min ? member->min : member->max)->at, "the bound is set here");
    return false;
}

static int count_to_check(const Bounds *bounds) {
    int count = bounds->parameter->domain->count;
    bool is_uniform = column_is_uniform(bounds->parameter->slots) &&
                      column_is_uniform(bounds->min) && column_is_uniform(bounds->max);
    return is_uniform && count > 1 ? 1 : count;
}

static bool check_time(const Checker *checker, const Event *event, int element, Column column,
                       const char *key) {
    if (column_is_none(column) || checker->has_errors ||
        isfinite(value_at(checker, column, element)))
        return true;
    log_error(checker->log, event->quantity->member->name.at, "'%s' of the event '%s' is %s", key,
              label_instance((Instance){event->quantity, element}).text,
              label_fault(value_at(checker, column, element)));
    return false;
}

static bool check_event(const Checker *checker, const Event *event, int element) {
    bool is_sound = check_time(checker, event, element, event->every, "every") &&
                    check_time(checker, event, element, event->until, "until");
    for (int k = 0; k < event->at.count; k++)
        is_sound &= check_time(checker, event, element, event->at.items[k], "at");
    const RunSettings *run = &checker->system->run;
    double every = value_at(checker, event->every, element);
    if (!(every <= 0) && !((run->stop - run->start) / every > MOST_PERIODS))
        return is_sound;
    log_error(checker->log, event->quantity->member->event->every->at,
              "'every' of the event '%s' is %s, but it must be %s",
              label_instance((Instance){event->quantity, element}).text, number_text(every).text,
              every <= 0 ? "above 0" : "at least a billionth of the run");
    return false;
}

// A lag that moves is checked as the run goes.
static void check_delay(const Checker *checker, const Delay *delay) {
    for (int row = 0; row < delay->count && !delay->lag_moves && !checker->has_errors; row++) {
        double lag = value_at(checker, delay->lag, row);
        if (!(lag >= 0)) {
            log_error(checker->log, delay->origin->at,
                      "the delay in '%s' is %s, but it must be 0 or more",
                      label_row(delay->origin, row).text, number_text(lag).text);
            return;
        }
    }
}

// One that varies is checked by the run.
static void check_constraint(const Evaluator *evaluator, const Constraint *constraint, Log *log) {
    for (BoundSide side = BOUND_MIN; side < BOUND_COUNT && !constraint->varies; side++) {
        int row = constraint_find_breach(evaluator, constraint, side, NULL);
        if (row != NONE)
            constraint_report(evaluator, constraint, side, row, log);
    }
}

static void check_totals(const Evaluator *evaluator, Log *log) {
    Arena arena = {0};
    Audit audit;
    int breach =
        audit_init_flows(&audit, evaluator, &arena, log) ? audit_find_breach(&audit) : NONE;
    if (breach != NONE)
        audit_report(&audit, breach, log);
    if (arena.failed)
        log_error(log, (Location){0}, "out of memory");
    arena_free(&arena);
}

bool start_check(Evaluator *evaluator, bool has_errors, Log *log) {
    const System *system = evaluator->kernel->system;
    Checker checker = {system, evaluator->values, has_errors, .log = log};
    int errors = log_error_count(log);
    evaluator_start(evaluator, NULL);
    checker.has_steady = system_has_steady(system, evaluator->values);
    checker.has_errors |= !chance_check_start(evaluator, has_errors, log);
    check_values(&checker);
    for (int i = 0; i < system->bounds.count; i++) {
        const Bounds *bounds = &system->bounds.items[i];
        int element = 0, count = count_to_check(bounds);
        while (element < count && check_bounds(&checker, bounds, element))
            element++;
    }
    for (int i = 0; i < system->events.count; i++) {
        int element = 0;
        while (element < system->events.items[i].quantity->domain->count &&
               check_event(&checker, &system->events.items[i], element))
            element++;
    }
    for (int i = 0; i < evaluator->kernel->delays.count; i++)
        check_delay(&checker, &evaluator->kernel->delays.items[i]);
    for (int i = 0; i < system->constraints.count; i++)
        check_constraint(evaluator, &system->constraints.items[i], log);
    if (!has_errors && log_error_count(log) == errors)
        check_totals(evaluator, log);
    return log_error_count(log) == errors;
}
