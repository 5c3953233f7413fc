// The messages of the steady start. `statuses` has an entry for each stock.
#ifndef STEADY_REPORT_H
#define STEADY_REPORT_H

#include "steady/search.h"

// Warns of extinct stocks and of a continuum, if there are any.
void steady_report_doubts(const System *system, const SteadyStatus *statuses, Log *log);
// Names the unconverged stocks. With `is_partial`, others may be so too.
void steady_report_no_root(const System *system, const SteadyStatus *statuses, bool is_partial,
                           Log *log);
// The unconverged stocks are those that are not steady, but whose initial values keep changing.
void steady_report_endless(const System *system, const SteadyStatus *statuses, Log *log);

#endif
