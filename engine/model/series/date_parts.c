// A date that is spread over several columns: [Year, Month, Day], [Year, DOY] or [Date, Time].
#include "model/choice.h"
#include "model/series/series.h"
#include "model/table/values.h"
#include "read/date.h"

#include <math.h>

enum { LARGEST_YEAR = 9999 };

static const char *const *const HEADINGS[DATE_PART_COUNT] = {
    [DATE_PART_YEAR] = (const char *const[]){"year", "yr", "yyyy", "y", "date", NULL},
    [DATE_PART_MONTH] = (const char *const[]){"month", "mon", "mo", "mth", NULL},
    [DATE_PART_DAY] = (const char *const[]){"day", "dd", "dy", "d", "doy", "yday", "jday", "julian",
                                            "julian_day", "day_of_year", "dayofyear", NULL},
    [DATE_PART_HOUR] = (const char *const[]){"hour", "hr", "hh", "h", "time", NULL},
    [DATE_PART_MINUTE] = (const char *const[]){"minute", "min", NULL},
    [DATE_PART_SECOND] = (const char *const[]){"second", "sec", "ss", NULL},
};
static const char *const OTHER_HEADINGS[] = {"week", "wk", "epiweek", "quarter", "season", NULL};

static int part_by_heading(const char *heading) {
    for (int part = 0; part < DATE_PART_COUNT; part++)
        if (choice_find(heading, HEADINGS[part]) != NONE)
            return part;
    return NONE;
}

static bool starts_with_day(const SeriesSpec *spec) {
    int column = spec->date_parts[DATE_PART_YEAR];
    return column != NONE && table_row_count(spec->table) > 0 &&
           table_has_date(spec->table, 0, column);
}

// A column whose heading says nothing holds the part after that of the column before it.
bool series_assign_parts(SeriesSpec *spec, const int *columns, int count, Location at, Log *log) {
    int *parts = spec->date_parts, next = DATE_PART_YEAR;
    bool ok = true;
    for (int part = 0; part < DATE_PART_COUNT; part++)
        parts[part] = NONE;
    for (int i = 0; ok && i < count; i++) {
        const char *heading = table_column_name(spec->table, columns[i]);
        int part = part_by_heading(heading) != NONE ? part_by_heading(heading) : next;
        if (i == 0 && table_row_count(spec->table) > 0 &&
            table_has_date(spec->table, 0, columns[0]))
            part = DATE_PART_YEAR;
        ok = part < DATE_PART_COUNT && parts[part] == NONE &&
             choice_find(heading, OTHER_HEADINGS) == NONE;
        if (ok)
            parts[part] = columns[i];
        next = part == DATE_PART_YEAR && starts_with_day(spec) ? DATE_PART_HOUR : part + 1;
    }
    bool has_month_or_day = parts[DATE_PART_MONTH] != NONE || parts[DATE_PART_DAY] != NONE;
    if (ok && parts[DATE_PART_YEAR] != NONE && has_month_or_day != starts_with_day(spec))
        return true;
    log_error(log, at, "these columns do not make up a date");
    log_help(log, "write [year, month], [year, month, day], [year, day_of_year] or [date, time]; "
                  "the hour, minute and second may follow the day");
    return false;
}

// `absent` if there is no such column, and NaN after an error.
static double read_part(const SeriesSpec *spec, int row, DatePart part, double absent, Log *log) {
    static const struct {
        const char *name;
        double least, most;
    } PARTS[] = {{"a year of four digits", 100, LARGEST_YEAR},
                 {"a month", 1, MONTHS_PER_YEAR},
                 {"a day", 1, 366},
                 {"an hour", 0, 24},
                 {"a minute", 0, 60},
                 {"a second", 0, 60}};
    int column = spec->date_parts[part];
    if (column == NONE)
        return absent;
    Cell cell = table_cell(spec->table, row, column);
    double value = cell.number;
    if (isnan(value) && part == DATE_PART_MONTH)
        value = date_parse_month(cell.text);
    if (value >= PARTS[part].least && value <= PARTS[part].most &&
        (part > DATE_PART_DAY || value == floor(value)))
        return value;
    log_error(log, table_cell_location(spec->table, row, column), "'%s' in column '%s' is not %s",
              cell.text, table_column_name(spec->table, column), PARTS[part].name);
    return NAN;
}

static double join_day(const SeriesSpec *spec, int row, Log *log) {
    if (starts_with_day(spec))
        return table_date(spec->table, row, spec->date_parts[DATE_PART_YEAR], log);
    double year = read_part(spec, row, DATE_PART_YEAR, NAN, log);
    double month = read_part(spec, row, DATE_PART_MONTH, 1, log);
    double day = read_part(spec, row, DATE_PART_DAY, 1, log);
    if (isnan(year + month + day))
        return NAN;
    double first = date_from_civil((CivilDate){(int)year, (int)month, 1, 0});
    double date = first + (day - 1) * SECONDS_PER_DAY;
    bool has_month = spec->date_parts[DATE_PART_MONTH] != NONE;
    if (date < date_add_months(first, has_month ? 1 : MONTHS_PER_YEAR))
        return date;
    log_error(log, table_cell_location(spec->table, row, spec->date_parts[DATE_PART_DAY]),
              "this %s has no day %d", has_month ? "month" : "year", (int)day);
    return NAN;
}

static double join_clock(const SeriesSpec *spec, int row, Log *log) {
    int column = spec->date_parts[DATE_PART_HOUR];
    double clock =
        column == NONE ? NAN : date_parse_clock(table_cell(spec->table, row, column).text);
    if (isnan(clock))
        clock = SECONDS_PER_HOUR * read_part(spec, row, DATE_PART_HOUR, 0, log);
    clock += 60 * read_part(spec, row, DATE_PART_MINUTE, 0, log);
    return clock + read_part(spec, row, DATE_PART_SECOND, 0, log);
}

double series_join_date(const SeriesSpec *spec, int row, Log *log) {
    double day = join_day(spec, row, log);
    return isnan(day) ? NAN : day + join_clock(spec, row, log);
}
