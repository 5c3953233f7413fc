// The ticks of a calendar axis: on whole hours, days, months or years.
#include "draw/figure/scale.h"

#include "base/arena.h"

#include <math.h>
#include <stdio.h>

static const Period STEPS[] = {
    {1.0 / 60, TIME_HOUR}, {0.25, TIME_HOUR}, {1, TIME_HOUR},   {3, TIME_HOUR},    {6, TIME_HOUR},
    {12, TIME_HOUR},       {1, TIME_DAY},     {2, TIME_DAY},    {1, TIME_WEEK},    {2, TIME_WEEK},
    {1, TIME_MONTH},       {2, TIME_MONTH},   {3, TIME_MONTH},  {6, TIME_MONTH},   {1, TIME_YEAR},
    {2, TIME_YEAR},        {5, TIME_YEAR},    {10, TIME_YEAR},  {20, TIME_YEAR},   {50, TIME_YEAR},
    {100, TIME_YEAR},      {200, TIME_YEAR},  {500, TIME_YEAR}, {1000, TIME_YEAR},
};

static const double A_MONDAY = 4.0 * SECONDS_PER_DAY; // 5 January 1970

static double seconds_in(Period step) {
    return step.count * time_unit_seconds(step.unit);
}

static double nth_tick(Period step, double n) {
    if (time_unit_is_fixed(step.unit))
        return A_MONDAY + n * round(seconds_in(step));
    double months = step.count * (step.unit == TIME_YEAR ? MONTHS_PER_YEAR : 1);
    return date_add_months(date_from_civil((CivilDate){2000, 1, 1, 0}), n * months);
}

// Among hours, the first tick and each midnight tell the day.
static void write_date(Tick *tick, double date, TimeUnit unit, bool is_first) {
    CivilDate civil = date_to_civil(date);
    const char *month = &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * (civil.month - 1)];
    int minute = (int)civil.second / 60;
    if (unit == TIME_YEAR)
        (void)snprintf(tick->text, TICK_TEXT_SIZE, "%d", civil.year);
    else if (unit == TIME_MONTH)
        (void)snprintf(tick->text, TICK_TEXT_SIZE, "%.3s %d", month, civil.year);
    else if (minute == 0)
        (void)snprintf(tick->text, TICK_TEXT_SIZE, "%d %.3s %d", civil.day, month, civil.year);
    else if (is_first)
        (void)snprintf(tick->text, TICK_TEXT_SIZE, "%d %.3s %02d:%02d", civil.day, month,
                       minute / 60, minute % 60);
    else
        (void)snprintf(tick->text, TICK_TEXT_SIZE, "%02d:%02d", minute / 60, minute % 60);
}

static void add_ticks(const Scale *scale, Period step, double first, double last, Ticks *ticks) {
    double n = floor((first - nth_tick(step, 0)) / seconds_in(step)) - 1;
    ticks->count = 0;
    for (double date; ticks->count < MAX_TICKS && (date = nth_tick(step, n++)) <= last;) {
        if (date < first)
            continue;
        Tick *tick = &ticks->items[ticks->count++];
        *tick = (Tick){.share = scale_share(scale, calendar_time(&scale->calendar, date))};
        write_date(tick, date, step.unit, ticks->count == 1);
    }
}

bool scale_date_ticks(const Scale *scale, int most, Ticks *ticks) {
    double first = calendar_date(&scale->calendar, scale->low);
    double last = calendar_date(&scale->calendar, scale->high);
    int step = 0;
    while (step < COUNT_OF(STEPS) && !((last - first) / seconds_in(STEPS[step]) <= most + 0.5))
        step++;
    if (step == COUNT_OF(STEPS))
        return false;
    // One tick alone gives no scale.
    do
        add_ticks(scale, STEPS[step], first, last, ticks);
    while (ticks->count < 2 && --step >= 0);
    return ticks->count >= 2;
}
