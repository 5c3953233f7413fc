// day_of_year and month_of_year. Each is a lookup of time that repeats as the Gregorian calendar
// does, so its jumps are located like those of any other.
#include "assemble/lookup/lookups.h"

#include <math.h>
#include <string.h>

// The cycle that is listed is free of rounding, so it is laid round the origin.
enum { CYCLE_YEARS = 400, YEARS_BEFORE_ORIGIN = 150 };

static const char DAY_OF_YEAR[] = "day_of_year", MONTH_OF_YEAR[] = "month_of_year";

bool lookups_is_season(const char *name) {
    return strcmp(name, DAY_OF_YEAR) == 0 || strcmp(name, MONTH_OF_YEAR) == 0;
}

typedef struct {
    Arena *arena;
    const Calendar *calendar;
    LIST(double) x, y;
} SeasonPoints;

static void add(SeasonPoints *points, double date, double value) {
    (void)LIST_PUSH(points->arena, &points->x, calendar_time(points->calendar, date));
    (void)LIST_PUSH(points->arena, &points->y, value);
}

static double month_start(int year, int month) {
    return date_from_civil((CivilDate){year, month, 1, 0});
}

static void add_months(SeasonPoints *points, int year) {
    for (int month = 1; month <= MONTHS_PER_YEAR; month++)
        add(points, month_start(year, month), month);
}

// Where time is in months, the days go by at another pace in each.
static void add_days(SeasonPoints *points, int year) {
    const Calendar *calendar = points->calendar;
    double first = month_start(year, 1), end = month_start(year + 1, 1);
    add(points, first, 1);
    for (int i = 1; calendar->unit == TIME_MONTH && i <= MONTHS_PER_YEAR; i++) {
        double date = calendar_date(calendar, floor(calendar_time(calendar, first)) + i);
        if (date < end)
            add(points, date, 1 + (date - first) / SECONDS_PER_DAY);
    }
    add(points, end, 1 + (end - first) / SECONDS_PER_DAY);
}

static int add_season(Assembler *assembler, const char *name) {
    SeasonPoints points = {assembler->arena, .calendar = &assembler->system->run.calendar};
    bool is_month = name == MONTH_OF_YEAR;
    int first = date_to_civil(points.calendar->origin).year - YEARS_BEFORE_ORIGIN;
    for (int year = first; year < first + CYCLE_YEARS; year++)
        (is_month ? add_months : add_days)(&points, year);
    if (is_month)
        add(&points, month_start(first + CYCLE_YEARS, 1), 1);
    Lookup lookup = {points.x.items, points.y.items, points.x.count, .is_step = is_month,
                     .repeats = true};
    return lookups_add(assembler, arena_copy(assembler->arena, &lookup, 1, sizeof lookup),
                       (LookupSource){NULL, name}, (LookupUse){0});
}

static int find_season(Assembler *assembler, const char *name) {
    const System *system = assembler->system;
    for (int i = 0; i < system->lookup_sources.count; i++)
        if (system->lookup_sources.items[i].built_in == name)
            return i;
    return add_season(assembler, name);
}

Term *lookups_season(Assembler *assembler, Word name) {
    const System *system = assembler->system;
    if (!system->run.calendar.has_dates) {
        if (!system->top->run.is_doubtful &&
            assembler_error(assembler, name.at, "'%s' needs a run with dates", name.text))
            log_help(assembler->log, "give 'run' a 'unit' and a date to start at, as in "
                                     "{unit: day, start: 2020-01-01}");
        return NULL;
    }
    int index =
        find_season(assembler, strcmp(name.text, DAY_OF_YEAR) == 0 ? DAY_OF_YEAR : MONTH_OF_YEAR);
    Term *call = term_new(assembler, (Term){TERM_LOOKUP, name.at, .index = index});
    if (assembler->arena->failed ||
        !term_adopt(call, 0, term_new(assembler, (Term){.kind = TERM_TIME, .at = name.at})))
        return NULL;
    return lookups_call(assembler, call, NULL);
}
