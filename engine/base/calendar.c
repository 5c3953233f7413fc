#include "base/calendar.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { EPOCH_YEAR = 1970, LEAP_DAYS_BEFORE_EPOCH = 477 };
static const double MEAN_YEAR = 365.2425 * SECONDS_PER_DAY; // of the Gregorian calendar
static const double FARTHEST_YEAR = 1e8;                    // its seconds are still exact

// ---- Dates

static bool is_leap(int year) {
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static int days_in_month(int year, int month) {
    static const int DAYS[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return DAYS[month - 1] + (month == 2 && is_leap(year));
}

static double year_start(double year) {
    double leap_days = floor((year - 1) / 4) - floor((year - 1) / 100) + floor((year - 1) / 400);
    return (365 * (year - EPOCH_YEAR) + leap_days - LEAP_DAYS_BEFORE_EPOCH) * SECONDS_PER_DAY;
}

static double year_of(double date) {
    double year = EPOCH_YEAR + floor(date / MEAN_YEAR);
    return year - (date < year_start(year)) + (date >= year_start(year + 1));
}

double date_from_civil(CivilDate civil) {
    if (civil.month < 1 || civil.month > MONTHS_PER_YEAR || civil.day < 1 ||
        civil.day > days_in_month(civil.year, civil.month))
        return NAN;
    double days = civil.day - 1;
    for (int month = 1; month < civil.month; month++)
        days += days_in_month(civil.year, month);
    return year_start(civil.year) + days * SECONDS_PER_DAY + civil.second;
}

CivilDate date_to_civil(double date) {
    CivilDate civil = {.year = (int)year_of(date), .month = 1};
    double seconds = date - year_start(civil.year), days = floor(seconds / SECONDS_PER_DAY);
    civil.second = seconds - days * SECONDS_PER_DAY;
    civil.day = (int)days + 1;
    while (civil.month < MONTHS_PER_YEAR && civil.day > days_in_month(civil.year, civil.month))
        civil.day -= days_in_month(civil.year, civil.month++);
    return civil;
}

static bool is_in_reach(double date) {
    return fabs(date) < FARTHEST_YEAR * MEAN_YEAR;
}

double date_add_months(double date, double months) {
    if (!is_in_reach(date) || !(fabs(months) < FARTHEST_YEAR * MONTHS_PER_YEAR))
        return NAN;
    CivilDate civil = date_to_civil(date);
    double month = civil.month - 1 + months, years = floor(month / MONTHS_PER_YEAR);
    civil.year += (int)years;
    civil.month = (int)(month - years * MONTHS_PER_YEAR) + 1;
    int last = days_in_month(civil.year, civil.month);
    civil.day = civil.day < last ? civil.day : last;
    return date_from_civil(civil);
}

bool date_is_midnight(double date) {
    return fmod(date, SECONDS_PER_DAY) == 0;
}

DateText date_text(double date, bool with_time) {
    DateText out = {""};
    if (!is_in_reach(date))
        return out;
    CivilDate civil = date_to_civil(round(date));
    int second = (int)civil.second;
    int length =
        snprintf(out.text, sizeof out.text, "%.4d-%02d-%02d", civil.year, civil.month, civil.day);
    if (with_time || second != 0)
        (void)snprintf(out.text + length, sizeof out.text - (size_t)length, "T%02d:%02d:%02d",
                       second / SECONDS_PER_HOUR, second / 60 % 60, second % 60);
    return out;
}

// ---- Units

static const struct {
    const char *name;
    double seconds;
} UNITS[] = {
    [TIME_UNITLESS] = {"", NAN},
    [TIME_HOUR] = {"hour", SECONDS_PER_HOUR},
    [TIME_DAY] = {"day", SECONDS_PER_DAY},
    [TIME_WEEK] = {"week", 7.0 * SECONDS_PER_DAY},
    [TIME_MONTH] = {"month", 365.25 * SECONDS_PER_DAY / MONTHS_PER_YEAR},
    [TIME_YEAR] = {"year", 365.25 * SECONDS_PER_DAY},
};

const char *time_unit_name(TimeUnit unit) {
    return UNITS[unit].name;
}

TimeUnit time_unit_find(const char *name, int length) {
    size_t singular = (size_t)length - (length > 0 && name[length - 1] == 's');
    for (int unit = TIME_HOUR; unit <= TIME_YEAR; unit++)
        if (strlen(UNITS[unit].name) == singular && strncmp(UNITS[unit].name, name, singular) == 0)
            return (TimeUnit)unit;
    return TIME_UNITLESS;
}

double time_unit_seconds(TimeUnit unit) {
    return UNITS[unit].seconds;
}

bool time_unit_is_fixed(TimeUnit unit) {
    return unit >= TIME_HOUR && unit <= TIME_WEEK;
}

// ---- Times

// The date of a whole time, in months or years.
static double unit_start(const Calendar *calendar, double whole) {
    return calendar->unit == TIME_YEAR ? year_start(whole)
                                       : date_add_months(calendar->origin, whole);
}

static double whole_units(const Calendar *calendar, double date) {
    if (calendar->unit == TIME_YEAR)
        return year_of(date);
    CivilDate from = date_to_civil(calendar->origin), to = date_to_civil(date);
    double months = (double)MONTHS_PER_YEAR * (to.year - from.year) + to.month - from.month;
    return months - (date < unit_start(calendar, months));
}

double calendar_time(const Calendar *calendar, double date) {
    if (!is_in_reach(date))
        return NAN;
    if (time_unit_is_fixed(calendar->unit))
        return (date - calendar->origin) / time_unit_seconds(calendar->unit);
    double whole = whole_units(calendar, date), begin = unit_start(calendar, whole);
    return whole + (date - begin) / (unit_start(calendar, whole + 1) - begin);
}

double calendar_date(const Calendar *calendar, double time) {
    if (!calendar->has_dates)
        return NAN;
    double date = calendar->origin + time * time_unit_seconds(calendar->unit);
    if (!time_unit_is_fixed(calendar->unit)) {
        double whole = floor(time), begin = unit_start(calendar, whole);
        date = begin + (time - whole) * (unit_start(calendar, whole + 1) - begin);
    }
    return is_in_reach(date) ? round(date) : NAN;
}

DateText calendar_text(const Calendar *calendar, double time, int digits) {
    DateText out = date_text(calendar->shows_dates ? calendar_date(calendar, time) : NAN, false);
    if (!*out.text)
        number_format(out.text, time, digits);
    return out;
}

// ---- Periods

double period_length(Period period, const Calendar *calendar) {
    return period.count * time_unit_seconds(period.unit) / time_unit_seconds(calendar->unit);
}

bool period_is_regular(Period period, const Calendar *calendar) {
    if (time_unit_is_fixed(period.unit))
        return time_unit_is_fixed(calendar->unit);
    return calendar->unit == TIME_MONTH && !calendar->has_dates;
}

double period_nth(Period period, const Calendar *calendar, double first, double k) {
    double date = calendar_date(calendar, first);
    if (k == 0 && !isnan(date))
        return first;
    if (time_unit_is_fixed(period.unit))
        return calendar_time(calendar, date + k * (period.count * time_unit_seconds(period.unit)));
    double months = period.count * (period.unit == TIME_YEAR ? MONTHS_PER_YEAR : 1);
    return calendar_time(calendar, date_add_months(date, k * round(months)));
}
