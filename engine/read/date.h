// Dates as people and spreadsheets spell them.
#ifndef READ_DATE_H
#define READ_DATE_H

#include "base/calendar.h"
#include "base/log.h"

// A set of these says how three numbers may be read.
enum { DATE_DMY = 1, DATE_MDY = 2, DATE_YMD = 4, DATE_ANY_ORDER = 7 };

typedef struct {
    int length; // of the text; 0 if it does not start with the form of a date
    // In the order written, with any name of a month as its number. A day that is left out is 1.
    int fields[3];
    int orders;    // that the form allows; a single one where it leaves no doubt
    double second; // of the day, in UTC if an offset is given
    char mark;     // between the first two fields
    bool has_day, has_month_name, has_short_year;
    bool is_padded; // some field has a leading zero
} DateSpelling;

// Reads what the text starts with: 2020-03-23, 2020-03, 23/03/2020, 3/23/20, 23.03.2020,
// 23-Mar-2020, March 23, 2020 or Mar-20, with or without a time of day.
DateSpelling date_scan(const char *text);
// The same, but of length 0 unless that is the whole text, which may be as loose as `date_tidy`
// allows.
DateSpelling date_spelling(const char *text);
// Read in the one of `orders` that its form allows; if it allows none, in its own only order.
// NaN if there is no such day, or if the orders disagree.
double date_value(const DateSpelling *spelling, int orders);
// The orders that a column can have if this is one of its cells: all, unless it rules some out.
int date_orders_allowed(const char *text);
// The date in a cell, given the orders that its column allows. NaN if there is none, after an
// error unless `log` is NULL.
double date_read_cell(Word cell, int orders, Log *log);
// The same for what must be an ISO date, as in YAML.
double date_read_iso(Word word, Log *log);
// NaN unless the whole text is an ISO date.
double date_parse_iso(const char *text);
// False for a year that makes arithmetic likelier than a date, as in 1/24/3600 and 5000-10.
bool date_has_likely_year(const DateSpelling *spelling);
// The orders in which it is a day that exists.
int date_valid_orders(const DateSpelling *spelling);

// The seconds of a whole text such as 06:30, 18:30:15 or 6:30 PM, or NaN.
double date_parse_clock(const char *text);
// The number of the month that has this English name or its first three letters, or 0.
int date_parse_month(const char *text);
// "dmy", "mdy" or "ymd". Logs an error and gives 0 for any other word.
int date_parse_order(Word word, Log *log);

// True if the calendar can place a date. If not, logs what `run` lacks for the one written here,
// or with no text for dates that are made of several columns.
bool date_check_calendar(const Calendar *calendar, Word written, Log *log);
// For what may be a date, but is read as arithmetic since time has no unit.
void date_warn_of_arithmetic(Location at, Log *log);

#endif
