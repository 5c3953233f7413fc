// Turns dates and lengths of time into numbers, by the run's calendar.
#include "assemble/term/term.h"
#include "read/date.h"

#include <math.h>

static const Calendar *calendar_of(const Assembler *assembler) {
    return &assembler->system->run.calendar;
}

static Term *number_term(Assembler *assembler, const Expr *expr, double number) {
    return term_new(assembler, (Term){TERM_NUMBER, expr->at, .number = number, .text = expr->text,
                                      .is_time = expr->kind != EXPR_NUMBER});
}

Term *resolve_date(Assembler *assembler, const Expr *expr) {
    const Calendar *calendar = calendar_of(assembler);
    if (calendar->has_dates)
        return number_term(assembler, expr, calendar_time(calendar, expr_date(expr)));
    if (assembler->quiet || assembler->system->top->run.is_doubtful)
        return NULL;
    DateText iso = date_text(expr_date(expr), false);
    date_check_calendar(calendar, (Word){expr->text ? expr->text : iso.text, expr->at},
                        assembler->log);
    log_help(assembler->log, "if a subtraction is meant, put spaces round its signs");
    return NULL;
}

Term *resolve_number(Assembler *assembler, const Expr *expr) {
    if (expr->may_start_date && calendar_of(assembler)->unit != TIME_UNITLESS) {
        if (assembler_error(assembler, expr->at, "this may be a date, or arithmetic"))
            log_help(assembler->log, "%s", EXPR_DATE_REMEDY);
        return NULL;
    }
    if (expr->may_start_date && !assembler->quiet)
        date_warn_of_arithmetic(expr->at, assembler->log);
    return number_term(assembler, expr, expr->number);
}

static bool check_has_unit(Assembler *assembler, const Expr *period) {
    if (calendar_of(assembler)->unit != TIME_UNITLESS)
        return true;
    if (!assembler->system->top->run.is_doubtful &&
        assembler_error(assembler, period->at,
                        "'%s' is a length of time, but the run has no unit of time", period->text))
        log_help(assembler->log,
                 "give 'run' a 'unit': hour, day, week, month or year; to multiply, write '*'");
    return false;
}

Term *resolve_length(Assembler *assembler, const Expr *expr) {
    const Calendar *calendar = calendar_of(assembler);
    Period period = {expr->number, expr->unit};
    if (!check_has_unit(assembler, expr))
        return NULL;
    if (period_is_regular(period, calendar))
        return number_term(assembler, expr, period_length(period, calendar));
    if (assembler_error(assembler, expr->at,
                        "'%s' follows the calendar, so it can only be the whole of an 'every'",
                        expr->text))
        log_help(assembler->log, "write a plain number of %ss, or a date",
                 time_unit_name(calendar->unit));
    return NULL;
}

static bool check_period(Assembler *assembler, const Expr *expr, Period period) {
    const Calendar *calendar = calendar_of(assembler);
    double months = period.count * (period.unit == TIME_YEAR ? MONTHS_PER_YEAR : 1);
    if (period_is_regular(period, calendar))
        return true;
    if (!calendar->has_dates) {
        if (assembler_error(assembler, expr->at,
                            "'%s' follows the calendar, but the run has no dates", expr->text))
            log_help(assembler->log, "write 'start' in 'run' as a date, or give 'run' an 'origin'");
        return false;
    }
    if (time_unit_is_fixed(period.unit) || months == round(months))
        return true;
    if (assembler_error(assembler, expr->at, "'%s' is not a whole number of months", expr->text))
        log_help(assembler->log, "months differ in length, so write it in weeks or days");
    return false;
}

Term *resolve_every(Assembler *assembler, const Expr *expr, NameContext context, Period *period) {
    if (expr->kind != EXPR_PERIOD)
        return resolve_expr(assembler, expr, context);
    Period written = {expr->number, expr->unit};
    if (!check_has_unit(assembler, expr) || !check_period(assembler, expr, written))
        return NULL;
    if (calendar_of(assembler)->has_dates)
        *period = written;
    return number_term(assembler, expr, period_length(written, calendar_of(assembler)));
}
