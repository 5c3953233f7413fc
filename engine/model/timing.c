#include "model/timing.h"

#include <math.h>
#include <string.h>

TimeUnit timing_parse_unit(Word word, Log *log) {
    TimeUnit unit = time_unit_find(word.text, (int)strlen(word.text));
    if (unit == TIME_UNITLESS) {
        log_error(log, word.at, "the unit of time cannot be '%s'", word.text);
        log_help(log, "write hour, day, week, month or year");
    }
    return unit;
}

const Expr *timing_check_origin(const Expr *origin, Log *log) {
    if (!origin || !isnan(expr_date(origin)))
        return origin;
    if (origin->kind != EXPR_INVALID) {
        log_error(log, origin->at, "'origin' must be a date, not '%s'", origin->text);
        log_help(log, "write the date of time 0, as in 2020-01-01");
    }
    return NULL;
}

// What a name is declared as, through any chain of names. Other expressions stay as they are.
static const Expr *declared(const Component *top, const Expr *expr) {
    for (int step = 0; expr && expr_is_name(expr) && step < COMPONENT_MAX_DEPTH; step++) {
        int member = map_get(&top->member_index, expr->path.steps[0].name.text);
        expr = member == NONE ? NULL : top->members.items[member].value;
    }
    return expr;
}

static double declared_date(const Component *top, const Expr *expr) {
    expr = declared(top, expr);
    return expr ? expr_date(expr) : NAN;
}

// True for a date, with or without something added to it.
static bool is_dated(const Component *top, const Expr *expr) {
    for (int step = 0; (expr = declared(top, expr)) && step < EXPR_MAX_DEPTH; step++) {
        if (!isnan(expr_date(expr)))
            return true;
        if (expr->kind != EXPR_OPERATOR || (expr->op != OP_ADD && expr->op != OP_SUBTRACT))
            break;
        expr = expr->args[0];
    }
    return false;
}

Calendar timing_calendar(const Component *top, const RunSpec *flags) {
    const RunSpec *keys = &top->run;
    const Expr *origin = flags->origin  ? flags->origin
                         : keys->origin ? keys->origin
                         : keys->start  ? keys->start
                                        : flags->start;
    Calendar calendar = {.unit = flags->unit != TIME_UNITLESS ? flags->unit : keys->unit};
    double date = declared_date(top, origin);
    calendar.origin = isnan(date) ? 0 : date;
    calendar.has_dates =
        calendar.unit == TIME_YEAR || (calendar.unit != TIME_UNITLESS && !isnan(date));
    calendar.shows_dates =
        calendar.has_dates && (is_dated(top, keys->start) || is_dated(top, flags->start));
    return calendar;
}
