// The messages of the steady start. `findings` has an entry for each stock.
#ifndef STEADY_REPORT_H
#define STEADY_REPORT_H

#include "assemble/system.h"

// Warns of extinct stocks and of a continuum, if there are any.
void steady_report_doubts(const System *system, const unsigned char *findings, Log *log);
// Names the unconverged stocks. With `is_partial`, others may be so too.
void steady_report_no_root(const System *system, const unsigned char *findings, bool is_partial,
                           Log *log);
// The unconverged stocks are those that are not steady, but whose initial values keep changing.
void steady_report_endless(const System *system, const unsigned char *findings, Log *log);

#endif
