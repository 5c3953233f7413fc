// The points of a lookup, from a list or from some rows of a file.
#ifndef MODEL_SERIES_SERIES_H
#define MODEL_SERIES_SERIES_H

#include "base/calendar.h"
#include "model/lookup.h"
#include "model/table/table.h"
#include "read/yaml/yaml.h"

typedef enum { BETWEEN_LINEAR, BETWEEN_STEP, BETWEEN_SMOOTH } Interpolation;

// What a column holds, where several make up a date.
typedef enum {
    DATE_PART_YEAR, // or the whole day
    DATE_PART_MONTH,
    DATE_PART_DAY,  // of the month, or without one of the year
    DATE_PART_HOUR, // or the whole time of day
    DATE_PART_MINUTE,
    DATE_PART_SECOND,
    DATE_PART_COUNT,
} DatePart;

// A stretch of x over which values are made up, since the file has none.
typedef struct {
    double low, high;
    Location at; // of the first cell that is missing
} Gap;

typedef struct {
    Lookup lookup;
    LIST(Gap) gaps;
    bool is_dated; // some x was written as a date
} DataSeries;

// One entry of `where`.
typedef struct {
    int column;
    Word value;
} RowCondition;

// A lookup as it is declared.
typedef struct {
    Location at;            // of its list or the name of its file
    const YamlNode *points; // pairs of single values; NULL for a file
    Table *table;
    int x, y;                        // columns; `x` is NONE if it is in several
    int date_parts[DATE_PART_COUNT]; // those columns, or NONE
    LIST(RowCondition) where;
    Interpolation between;
    bool repeats;
    Location repeat_at;
    const DataSeries *fixed; // if it depends on neither the calendar nor `where`
} SeriesSpec;

// True if some x is a date.
bool series_has_dates(const SeriesSpec *spec);
// `rows` are those of the file to take, or NULL for all. Gives NULL after an error.
const DataSeries *series_read(const SeriesSpec *spec, const RowSet *rows, const Calendar *calendar,
                              Arena *arena, Log *log);

// ---- date_parts.c

// Decides which part of a date each of the columns holds. False after an error.
bool series_assign_parts(SeriesSpec *spec, const int *columns, int count, Location at, Log *log);
// NaN after an error.
double series_join_date(const SeriesSpec *spec, int row, Log *log);

#endif
