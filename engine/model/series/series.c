#include "model/series/series.h"

#include "model/table/values.h"
#include "read/date.h"

#include <math.h>

// Of the points of a file, the share that have their x in common with another if it holds two
// series.
static const double LEAST_PAIRED_SHARE = 0.75;

typedef struct {
    const SeriesSpec *spec;
    const Calendar *calendar;
    Arena *arena;
    Log *log;
    DataSeries *series;
    double *x, *y;
    int count;
    Location last_y_at;
    bool is_dated;
    bool is_in_gap; // the last of the gaps is still open
    bool is_halted; // by a fault that would have an error on every line
} SeriesReader;

static DateText x_text(const SeriesReader *reader, double x) {
    Calendar shown = *reader->calendar;
    shown.shows_dates = reader->is_dated;
    return calendar_text(&shown, x, NUMBER_EXACT_DIGITS);
}

static void help_with_rows(const SeriesReader *reader, const char *otherwise) {
    if (reader->spec->table && table_column_count(reader->spec->table) > 2)
        log_help(reader->log,
                 "%s; choose one series of the file with 'where', or give 'x' several columns, as "
                 "in x: [year, month]",
                 otherwise);
    else
        log_help(reader->log, "%s", otherwise);
}

static bool check_order(SeriesReader *reader, double x, Location at) {
    const double *end = reader->x + reader->count;
    if (reader->count > 0 && x < end[-1]) {
        log_error(reader->log, at, "x falls from %s to %s", x_text(reader, end[-1]).text,
                  x_text(reader, x).text);
        help_with_rows(reader, "sort the points of a lookup by x, lowest first");
        reader->is_halted = true;
    } else if (reader->count > 1 && x == end[-2]) {
        log_error(reader->log, at, "more than two points have the x %s", x_text(reader, x).text);
        help_with_rows(reader, "two make a jump, and a further one could never be read");
        reader->is_halted = true;
    }
    return !reader->is_halted;
}

static bool add_point(SeriesReader *reader, double x, double y, Location x_at, Location y_at) {
    if (isnan(x) || isnan(y) || !check_order(reader, x, x_at))
        return false;
    if (reader->is_in_gap)
        reader->series->gaps.items[reader->series->gaps.count - 1].high = x;
    reader->is_in_gap = false;
    reader->x[reader->count] = x;
    reader->y[reader->count++] = y;
    reader->last_y_at = y_at;
    return true;
}

// A step holds up to the point that is missing, but a line to it starts at the point before.
static bool add_gap(SeriesReader *reader, double x, Location at) {
    if (reader->is_in_gap)
        return true;
    bool starts_here = reader->count == 0 || reader->spec->between == BETWEEN_STEP;
    Gap gap = {starts_here ? x : reader->x[reader->count - 1], INFINITY, at};
    return reader->is_in_gap = LIST_PUSH(reader->arena, &reader->series->gaps, gap);
}

// ---- From a list

static double read_number(const YamlNode *node, Log *log) {
    double number;
    if (number_parse(node->text, &number))
        return number;
    log_error(log, node->at, "'%s' is not a number", node->text);
    log_help(log, "points are plain numbers; to scale a lookup, multiply it where it is called");
    return NAN;
}

static double read_listed_x(SeriesReader *reader, const YamlNode *node) {
    if (date_spelling(node->text).length == 0)
        return read_number(node, reader->log);
    Word word = {node->text, node->at};
    double date = date_check_calendar(reader->calendar, word, reader->log)
                      ? date_read_iso(word, reader->log)
                      : NAN;
    reader->is_dated = true;
    reader->is_halted = isnan(date);
    return calendar_time(reader->calendar, date);
}

static bool read_pair(SeriesReader *reader, const YamlNode *pair) {
    const YamlNode *x = pair->items[0], *y = pair->items[1];
    double time = read_listed_x(reader, x);
    return add_point(reader, time, read_number(y, reader->log), x->at, y->at);
}

// ---- From a file

static int first_x_column(const SeriesSpec *spec) {
    return spec->x != NONE ? spec->x : spec->date_parts[DATE_PART_YEAR];
}

static bool has_date(const SeriesSpec *spec, int row) {
    return spec->x == NONE || table_has_date(spec->table, row, spec->x) ||
           !isnan(table_compact_date(spec->table, row, spec->x));
}

// Of a row that has one. NaN after an error.
static double row_date(const SeriesSpec *spec, int row, Log *log) {
    if (spec->x == NONE)
        return series_join_date(spec, row, log);
    double date = table_compact_date(spec->table, row, spec->x);
    return isnan(date) ? table_date(spec->table, row, spec->x, log) : date;
}

static double read_x(SeriesReader *reader, int row, Location at) {
    const SeriesSpec *spec = reader->spec;
    bool is_date = has_date(spec, row);
    Word written = spec->x == NONE ? (Word){NULL, spec->at}
                                   : (Word){table_cell(spec->table, row, spec->x).text, at};
    double x = NAN;
    if (!is_date) {
        x = table_time(spec->table, row, spec->x, reader->calendar, at, reader->log);
    } else if (date_check_calendar(reader->calendar, written, reader->log)) {
        x = calendar_time(reader->calendar, row_date(spec, row, reader->log));
    }
    reader->is_dated |= is_date;
    reader->is_halted = is_date && isnan(x);
    return x;
}

static bool read_row(SeriesReader *reader, int row) {
    const SeriesSpec *spec = reader->spec;
    Location x_at = table_cell_location(spec->table, row, first_x_column(spec));
    Location y_at = table_cell_location(spec->table, row, spec->y);
    bool is_gap = table_is_gap(spec->table, row, spec->y);
    if (is_gap && table_is_gap(spec->table, row, first_x_column(spec)))
        return true;
    double x = read_x(reader, row, x_at), y = NAN;
    if (is_gap)
        return !isnan(x) && add_gap(reader, x, y_at);
    if (table_read_number(spec->table, row, spec->y, &y, y_at, reader->log))
        table_warn_of_code(spec->table, row, spec->y, reader->log);
    return add_point(reader, x, y, x_at, y_at);
}

// ---- The whole

bool series_has_dates(const SeriesSpec *spec) {
    int count = spec->points ? spec->points->count : table_row_count(spec->table);
    for (int i = 0; i < count; i++)
        if (spec->points ? date_spelling(spec->points->items[i]->items[0]->text).length > 0
                         : has_date(spec, i))
            return true;
    return false;
}

static int row_at(const RowSet *rows, int place) {
    return rows ? rows->rows[place] : place;
}

// Many agencies list the latest date first.
static bool runs_backwards(const SeriesReader *reader, const RowSet *rows, int count) {
    const SeriesSpec *spec = reader->spec;
    if (spec->points || count < 2)
        return false;
    int first = row_at(rows, 0), last = row_at(rows, count - 1);
    if (!has_date(spec, first) || !has_date(spec, last))
        return false;
    Log *silent = log_new();
    reader->arena->failed |= !silent;
    bool is_backwards = silent && row_date(spec, first, silent) > row_date(spec, last, silent);
    log_free(silent);
    return is_backwards;
}

static bool read_points(SeriesReader *reader, const RowSet *rows, int count) {
    const SeriesSpec *spec = reader->spec;
    bool ok = true, is_backwards = runs_backwards(reader, rows, count);
    for (int i = 0; i < count && !reader->is_halted && (ok || !log_is_full(reader->log)); i++)
        ok &= spec->points ? read_pair(reader, spec->points->items[i])
                           : read_row(reader, row_at(rows, is_backwards ? count - 1 - i : i));
    if (ok && reader->count == 0) {
        log_error(reader->log,
                  reader->series->gaps.count ? reader->series->gaps.items[0].at : spec->at,
                  "the lookup has no points%s", count ? ": all its values are missing" : "");
    }
    return ok && reader->count > 0;
}

static bool check_period(const SeriesReader *reader) {
    int last = reader->count - 1;
    double period = reader->x[last] - reader->x[0], last_y = reader->y[last];
    if (period == 0 || isinf(period)) {
        log_error(reader->log, reader->spec->repeat_at, "a lookup that repeats needs a period");
        log_help(reader->log, "the period is from the first x to the last, so they must differ");
        return false;
    }
    const DataSeries *series = reader->series;
    if (reader->is_in_gap || (series->gaps.count > 0 && series->gaps.items[0].low < reader->x[0])) {
        log_error(reader->log,
                  series->gaps.items[reader->is_in_gap ? series->gaps.count - 1 : 0].at,
                  "a lookup that repeats needs a value at each end of its period");
        log_help(reader->log, "fill it in: without it the period would be shorter");
        return false;
    }
    if (reader->spec->between == BETWEEN_STEP && last_y != reader->y[0] &&
        last_y != reader->y[last - 1]) {
        log_warning(reader->log, reader->last_y_at,
                    "this value is never used, since the period ends at the last point");
        log_help(reader->log, "add a point where the period ends, with the value of the first");
    }
    return true;
}

// Two sites in one file give each x twice. So does a staircase, but its pieces are flat.
static void warn_of_two_series(const SeriesReader *reader) {
    int jumps = 0, slopes = 0;
    for (int i = 1; i < reader->count; i++) {
        jumps += reader->x[i] == reader->x[i - 1];
        slopes += reader->x[i] != reader->x[i - 1] && reader->y[i] != reader->y[i - 1];
    }
    if (!reader->spec->table || table_column_count(reader->spec->table) <= 2 || slopes == 0 ||
        jumps < 2 || 2 * jumps < reader->count * LEAST_PAIRED_SHARE)
        return;
    log_warning(reader->log, reader->spec->at,
                "the lookup jumps at %d of its points, since the file has two rows for each",
                jumps);
    log_help(reader->log, "if these are two series, choose one with 'where'");
}

// The calendar's years are equally long only where the year is the unit.
static void warn_of_drift(const SeriesReader *reader) {
    const Calendar *calendar = reader->calendar;
    double first = calendar_date(calendar, reader->x[0]);
    double last = calendar_date(calendar, reader->x[reader->count - 1]);
    if (!time_unit_is_fixed(calendar->unit) || last != date_add_months(first, MONTHS_PER_YEAR))
        return;
    log_warning(reader->log, reader->spec->repeat_at,
                "the lookup repeats every %s days, and so drifts through the calendar",
                number_text((last - first) / SECONDS_PER_DAY).text);
    log_help(reader->log, "for a season, give x as the day of the year, and call the lookup with "
                          "day_of_year");
}

const DataSeries *series_read(const SeriesSpec *spec, const RowSet *rows, const Calendar *calendar,
                              Arena *arena, Log *log) {
    int count = spec->points ? spec->points->count
                : rows       ? rows->count
                             : table_row_count(spec->table);
    SeriesReader reader = {spec,
                           calendar,
                           arena,
                           log,
                           NEW(arena, DataSeries),
                           .x = NEW_ARRAY(arena, double, count),
                           .y = NEW_ARRAY(arena, double, count)};
    if (arena->failed || !read_points(&reader, rows, count) ||
        (spec->repeats && !check_period(&reader)))
        return NULL;
    if (spec->repeats && reader.is_dated)
        warn_of_drift(&reader);
    if (reader.is_dated && spec->table && spec->x != NONE)
        table_warn_of_mixture(spec->table, spec->x, log);
    warn_of_two_series(&reader);
    reader.series->is_dated = reader.is_dated;
    Lookup *lookup = &reader.series->lookup;
    *lookup = (Lookup){reader.x, reader.y, reader.count, .is_step = spec->between == BETWEEN_STEP,
                       .repeats = spec->repeats};
    if (spec->between == BETWEEN_SMOOTH)
        lookup_smooth(lookup, arena);
    return arena->failed ? NULL : reader.series;
}
