#include "report/time_cells.h"

#include "ode/times.h"

#include <string.h>

TimeCells time_cells_of(const RunSettings *run) {
    return (TimeCells){run->calendar, run->calendar.shows_dates && times_need_clock(run)};
}

const char *time_cells_heading(const Calendar *calendar) {
    return calendar->shows_dates ? "time,date" : "time";
}

void time_cells_append(const TimeCells *cells, double time, Text *line) {
    text_append(line, number_text_digits(time, NUMBER_EXACT_DIGITS).text);
    if (!cells->calendar.shows_dates)
        return;
    text_append_char(line, ',');
    text_append(line, date_text(calendar_date(&cells->calendar, time), cells->with_clock).text);
}

const char *time_cells_free_heading(const Calendar *calendar, const char *name) {
    return calendar->shows_dates && strcmp(name, "date") == 0 ? "date.value" : name;
}
