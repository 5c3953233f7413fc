#include "api/model.h"
#include "read/date.h"

#include <math.h>
#include <stdio.h>

const char *pf_model_time_unit(const pf_model *model) {
    return time_unit_name(model->system->run.calendar.unit);
}

size_t pf_model_date(const pf_model *model, double time, char *buffer, size_t size) {
    const Calendar *calendar = &model->system->run.calendar;
    double date = calendar->shows_dates ? calendar_date(calendar, time) : NAN;
    return (size_t)snprintf(buffer, size, "%s", date_text(date, false).text);
}

double pf_model_time(const pf_model *model, const char *date) {
    const Calendar *calendar = &model->system->run.calendar;
    return calendar->has_dates && date ? calendar_time(calendar, date_parse_iso(date)) : NAN;
}
