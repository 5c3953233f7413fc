// Dates, and their place on a model's axis of time.
//
// A date is a count of seconds from the start of 1970, in the proleptic Gregorian calendar and
// without time zones or leap seconds. NaN is no date.
#ifndef BASE_CALENDAR_H
#define BASE_CALENDAR_H

#include <stdbool.h>

enum { SECONDS_PER_HOUR = 3600, SECONDS_PER_DAY = 86400, MONTHS_PER_YEAR = 12 };

typedef struct {
    int year, month, day; // the last two count from 1
    double second;        // of the day
} CivilDate;

// NaN if there is no such day.
double date_from_civil(CivilDate civil);
CivilDate date_to_civil(double date);
// The same day of a later month, or that month's last day if it is too short.
double date_add_months(double date, double months);
bool date_is_midnight(double date);

typedef struct {
    char text[40];
} DateText;

// ISO 8601. The time of day is left out at midnight, unless `with_time`. Empty for NaN.
DateText date_text(double date, bool with_time);

typedef enum { TIME_UNITLESS, TIME_HOUR, TIME_DAY, TIME_WEEK, TIME_MONTH, TIME_YEAR } TimeUnit;

// In the singular. Empty for TIME_UNITLESS.
const char *time_unit_name(TimeUnit unit);
// By its name in the singular or the plural; otherwise TIME_UNITLESS.
TimeUnit time_unit_find(const char *name, int length);
// On average, with a year of 365.25 days.
double time_unit_seconds(TimeUnit unit);
// True for the units that are always equally long.
bool time_unit_is_fixed(TimeUnit unit);

// What a model's times mean. A zeroed one gives them no meaning.
typedef struct {
    TimeUnit unit;
    bool has_dates;   // times and dates can be converted
    bool shows_dates; // the run starts at a date, so results give dates too
    double origin;    // the date of time 0; where the unit is the year, it has no bearing on times
} Calendar;

// The calendar must have dates.
double calendar_time(const Calendar *calendar, double date);
// To the nearest second. NaN without dates, or more than 100 million years away.
double calendar_date(const Calendar *calendar, double time);
// A time for people: its date if the calendar shows dates, and otherwise so many digits.
DateText calendar_text(const Calendar *calendar, double time, int digits);

// A length of time as it is written: 2 weeks. A zeroed one is none.
typedef struct {
    double count;
    TimeUnit unit;
} Period;

// In the calendar's unit, on average.
double period_length(Period period, const Calendar *calendar);
// True if it has that length wherever it starts.
bool period_is_regular(Period period, const Calendar *calendar);
// The time k periods after `first`, or NaN if that has no date.
double period_nth(Period period, const Calendar *calendar, double first, double k);

#endif
