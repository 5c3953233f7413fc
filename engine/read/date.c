#include "read/date.h"

#include "base/number.h"
#include "read/date_tidy.h"

#include <math.h>
#include <string.h>

enum { FIRST_SHORT_YEAR = 1950 }; // two digits stand for the hundred years from this one
enum { FIRST_LIKELY_YEAR = 1600, LAST_LIKELY_YEAR = 2199 };

// ---- Pieces. Each moves the text past what it reads, and leaves it alone if it gives 0 or false.

static bool skip(const char **text, char sign) {
    bool is_there = **text == sign;
    *text += is_there;
    return is_there;
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static int count_letters(const char *text) {
    int count = 0;
    while (lower(text[count]) >= 'a' && lower(text[count]) <= 'z')
        count++;
    return count;
}

// Gives the number of digits, of which there may be up to four.
static int scan_digits(const char **text, int *value) {
    size_t count = strspn(*text, "0123456789");
    *value = 0;
    for (size_t i = 0; count <= 4 && i < count; i++)
        *value = 10 * *value + *(*text)++ - '0';
    return count <= 4 ? (int)count : 0;
}

static int scan_month(const char **text) {
    static const char *const MONTHS[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    int length = count_letters(*text);
    for (int month = 0; length >= 3 && month < MONTHS_PER_YEAR; month++) {
        int same = 0;
        while (same < length && lower((*text)[same]) == MONTHS[month][same])
            same++;
        if (same == length) {
            *text += length;
            return month + 1;
        }
    }
    return 0;
}

// ---- The time of day

static void scan_half_day(const char **text, int *hour) {
    const char *c = *text + (**text == ' ');
    if (count_letters(c) != 2 || !strchr("ap", lower(c[0])) || lower(c[1]) != 'm' || *hour > 12)
        return;
    *hour = *hour % 12 + (lower(c[0]) == 'p' ? 12 : 0);
    *text = c + 2;
}

// Z, UTC, GMT, +02:00, +0200 or +02, in seconds.
static int scan_offset(const char **text) {
    const char *c = *text;
    if (skip(text, 'Z'))
        return 0;
    if (strncmp(c, " UTC", 4) == 0 || strncmp(c, " GMT", 4) == 0)
        *text = c += 4;
    int sign = skip(&c, '+') ? 1 : skip(&c, '-') ? -1 : 0, hours, minutes = 0;
    int digits = sign ? scan_digits(&c, &hours) : 0;
    bool is_whole_hours = digits == 2 && *c == '\0' && **text == '+';
    if (digits != 4 && !is_whole_hours &&
        !(digits == 2 && skip(&c, ':') && scan_digits(&c, &minutes) == 2))
        return 0;
    *text = c;
    return sign * 60 * (digits == 4 ? hours / 100 * 60 + hours % 100 : hours * 60 + minutes);
}

// `second` is NaN for a time such as 25:00.
static bool scan_clock(const char **text, double *second) {
    const char *c = *text;
    int hour, minute, digits = scan_digits(&c, &hour);
    if (digits < 1 || digits > 2 || !skip(&c, ':') || scan_digits(&c, &minute) != 2)
        return false;
    double seconds = 0;
    if (c[0] == ':' && strspn(c + 1, "0123456789") == 2)
        c += 1 + number_scan(c + 1, &seconds);
    scan_half_day(&c, &hour);
    seconds += 60.0 * minute;
    bool exists = minute < 60 && seconds <= 60.0 * (minute + 1) &&
                  hour * SECONDS_PER_HOUR + seconds <= SECONDS_PER_DAY;
    int offset = scan_offset(&c);
    *second = exists ? hour * SECONDS_PER_HOUR + seconds - offset : NAN;
    *text = c;
    return true;
}

// ---- The day

typedef struct {
    int value;
    int digits; // 0 for the name of a month
} DateField;

static bool scan_field(const char **text, DateField *field, DateSpelling *spelling) {
    bool starts_with_zero = **text == '0';
    field->digits = scan_digits(text, &field->value);
    spelling->is_padded |= starts_with_zero && field->digits == 2;
    if (field->digits == 0)
        field->value = scan_month(text);
    return field->digits > 0 || field->value > 0;
}

static bool is_small(DateField field) {
    return field.digits == 1 || field.digits == 2;
}

static bool is_year(DateField field) {
    return field.digits == 2 || field.digits == 4;
}

// The orders that three fields allow. Spreadsheets put a short year last, but 20-03-23 may also be
// an ISO date cut short.
static int orders_of_day(const DateField field[3], char mark) {
    if (field[1].digits == 0 && field[0].digits == 4)
        return is_small(field[2]) ? DATE_YMD : 0;
    if (field[1].digits == 0)
        return is_small(field[0]) && is_year(field[2]) ? DATE_DMY : 0;
    if (!is_small(field[1]))
        return 0;
    if (field[0].digits == 0)
        return is_year(field[2]) ? DATE_MDY : 0;
    if (mark == ' ')
        return 0;
    if (field[0].digits == 4)
        return is_small(field[2]) ? DATE_YMD : 0;
    if (!is_small(field[0]) || !is_year(field[2]))
        return 0;
    bool may_be_iso = mark == '-' && field[0].digits == 2 && field[2].digits == 2;
    return DATE_DMY | DATE_MDY | (may_be_iso ? DATE_YMD : 0);
}

// 2020-03, 03/2020, Mar 2020 or Mar-20. Puts the year first.
static bool arrange_month(DateField field[3], char mark) {
    bool is_year_first = field[0].digits == 4;
    DateField year = field[!is_year_first], month = field[is_year_first];
    field[0] = year;
    field[1] = month;
    field[2] = (DateField){1, 1};
    if (month.digits == 0)
        return year.digits == 4 || (year.digits == 2 && mark == '-');
    if (month.digits == 1) // 1/2000 is a fraction
        return is_year_first && mark == '-';
    return year.digits == 4 && month.digits == 2 && (mark == '-' || mark == '/');
}

static bool scan_third(const char **text, DateField field[3], DateSpelling *spelling) {
    const char *c = *text;
    if (spelling->mark == ' ')
        skip(&c, ',');
    if (!skip(&c, spelling->mark) || !scan_field(&c, &field[2], spelling))
        return false;
    *text = c;
    return true;
}

DateSpelling date_scan(const char *text) {
    DateSpelling spelling = {0};
    DateField field[3];
    const char *c = text;
    if (!scan_field(&c, &field[0], &spelling) || !*c || !strchr("-/. ", *c))
        return spelling;
    spelling.mark = *c++;
    if (!scan_field(&c, &field[1], &spelling))
        return spelling;
    spelling.has_day = scan_third(&c, field, &spelling);
    spelling.orders = spelling.has_day                      ? orders_of_day(field, spelling.mark)
                      : arrange_month(field, spelling.mark) ? DATE_YMD
                                                            : 0;
    if (!spelling.orders)
        return spelling;
    for (int i = 0; i < 3; i++)
        spelling.fields[i] = field[i].value;
    spelling.has_month_name = field[0].digits == 0 || field[1].digits == 0;
    spelling.has_short_year = field[0].digits != 4 && field[2].digits != 4;
    const char *clock = c + (*c == 'T' || *c == ' ');
    if (spelling.has_day && clock > c && scan_clock(&clock, &spelling.second))
        c = clock;
    spelling.length = (int)(c - text);
    return spelling;
}

DateSpelling date_spelling(const char *text) {
    DateSpelling spelling = date_scan(text);
    if (text[spelling.length] == '\0')
        return spelling;
    TidyDate tidy = date_tidy(text);
    spelling = date_scan(tidy.text);
    if (spelling.length == 0 || tidy.text[spelling.length] != '\0' || !spelling.has_day)
        return (DateSpelling){0};
    spelling.length = (int)strlen(text);
    return spelling;
}

static double value_in_order(const DateSpelling *spelling, int order) {
    const int *field = spelling->fields;
    CivilDate civil = order == DATE_YMD   ? (CivilDate){field[0], field[1], field[2], 0}
                      : order == DATE_DMY ? (CivilDate){field[2], field[1], field[0], 0}
                                          : (CivilDate){field[2], field[0], field[1], 0};
    if (spelling->has_short_year)
        civil.year = FIRST_SHORT_YEAR + (civil.year + 100 - FIRST_SHORT_YEAR % 100) % 100;
    return date_from_civil(civil) + spelling->second;
}

static bool has_one_order(int orders) {
    return (orders & (orders - 1)) == 0;
}

double date_value(const DateSpelling *spelling, int orders) {
    orders = has_one_order(spelling->orders) ? spelling->orders : spelling->orders & orders;
    double date = NAN;
    for (int order = DATE_DMY; order <= DATE_YMD; order *= 2) {
        if (!(orders & order))
            continue;
        double value = value_in_order(spelling, order);
        if (isnan(value) || (!isnan(date) && value != date))
            return NAN;
        date = value;
    }
    return date;
}

int date_valid_orders(const DateSpelling *spelling) {
    int valid = 0;
    for (int order = DATE_DMY; order <= DATE_YMD; order *= 2)
        if (spelling->orders & order && !isnan(value_in_order(spelling, order)))
            valid |= order;
    return valid;
}

int date_orders_allowed(const char *text) {
    DateSpelling spelling = text ? date_spelling(text) : (DateSpelling){0};
    int valid = has_one_order(spelling.orders) ? 0 : date_valid_orders(&spelling);
    return valid ? valid : DATE_ANY_ORDER;
}

static void explain_cell(Word cell, const DateSpelling *spelling, int orders, Log *log) {
    int valid = date_valid_orders(spelling);
    if (!valid) {
        log_error(log, cell.at, "there is no such date as '%s'", cell.text);
    } else if (!(valid & orders)) {
        log_error(log, cell.at, "'%s' cannot be read, since %s", cell.text,
                  orders ? "it does not have the order that 'dates' gives"
                         : "its column has the day first in some dates and the month in others");
        log_help(log, "write all the dates of a column in one way, at best as 2020-03-23");
    } else {
        log_error(log, cell.at,
                  "'%s' is ambiguous: no date of its column shows which number is the day",
                  cell.text);
        log_help(log,
                 "add 'dates: dmy' if the day comes first, or 'dates: mdy' if the month does%s",
                 valid & orders & DATE_YMD ? ", or 'dates: ymd'" : "");
    }
}

double date_read_cell(Word cell, int orders, Log *log) {
    DateSpelling spelling = date_spelling(cell.text);
    double date = date_value(&spelling, orders);
    if (isnan(date) && log)
        explain_cell(cell, &spelling, orders, log);
    return date;
}

double date_read_iso(Word word, Log *log) {
    if (strspn(word.text, "0123456789") == 4)
        return date_read_cell(word, DATE_YMD, log);
    log_error(log, word.at, "'%s' looks like a date, but is not in the ISO form", word.text);
    log_help(log, "write a date as year-month-day, 2024-03-23");
    return NAN;
}

double date_parse_iso(const char *text) {
    return strspn(text, "0123456789") == 4 ? date_read_cell((Word){.text = text}, DATE_YMD, NULL)
                                           : NAN;
}

bool date_has_likely_year(const DateSpelling *spelling) {
    int year = spelling->fields[spelling->orders == DATE_YMD ? 0 : 2];
    return year >= FIRST_LIKELY_YEAR && year <= LAST_LIKELY_YEAR;
}

double date_parse_clock(const char *text) {
    double second;
    return scan_clock(&text, &second) && *text == '\0' ? second : NAN;
}

int date_parse_month(const char *text) {
    int month = scan_month(&text);
    return *text == '\0' ? month : 0;
}

int date_parse_order(Word word, Log *log) {
    static const char *const NAMES[] = {"dmy", "mdy", "ymd"};
    for (int i = 0; i < 3; i++)
        if (strcmp(word.text, NAMES[i]) == 0)
            return 1 << i;
    log_error(log, word.at, "'dates' cannot be '%s'", word.text);
    log_help(log, "write dmy for 23/03/2020, mdy for 03/23/2020, or ymd for 20-03-23");
    return 0;
}

bool date_check_calendar(const Calendar *calendar, Word written, Log *log) {
    if (calendar->has_dates)
        return true;
    bool has_unit = calendar->unit != TIME_UNITLESS;
    const char *lack = has_unit ? "does not say on which date time is 0" : "has no unit of time";
    if (written.text)
        log_error(log, written.at, "'%s' is a date, but the run %s", written.text, lack);
    else
        log_error(log, written.at, "the columns of 'x' make up dates, but the run %s", lack);
    log_help(log, "%s",
             has_unit ? "write 'start' in 'run' as a date, or give 'run' an 'origin'"
                      : "give 'run' a 'unit': hour, day, week, month or year");
    return false;
}

void date_warn_of_arithmetic(Location at, Log *log) {
    log_warning(log, at, "this is read as arithmetic, though it looks like a date");
    log_help(log, "for a date, give 'run' a 'unit'; for arithmetic, put spaces round the signs");
}
