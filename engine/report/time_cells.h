// The cells that say when a row of a CSV file is: its time, and in a dated run its date.
#ifndef REPORT_TIME_CELLS_H
#define REPORT_TIME_CELLS_H

#include "assemble/system.h"

typedef struct {
    Calendar calendar;
    bool with_clock; // all the dates of a column have one form, which is what R and pandas expect
} TimeCells;

TimeCells time_cells_of(const RunSettings *run);
// "time" or "time,date".
const char *time_cells_heading(const Calendar *calendar);
void time_cells_append(const TimeCells *cells, double time, Text *line);
// The heading of a column of the model's own: its name, unless the dates have taken that.
const char *time_cells_free_heading(const Calendar *calendar, const char *name);

#endif
