// What `run` says about the meaning of time.
#ifndef MODEL_TIMING_H
#define MODEL_TIMING_H

#include "model/component.h"

// Logs an error and gives TIME_UNITLESS for an unknown word.
TimeUnit timing_parse_unit(Word word, Log *log);
// Logs an error and gives NULL unless the expression is just a date.
const Expr *timing_check_origin(const Expr *origin, Log *log);

// `flags` is what the command line or a study changes. No parameter that is set from outside has a
// bearing on it, so all the scenarios of a study share one calendar.
Calendar timing_calendar(const Component *top, const RunSpec *flags);

#endif
