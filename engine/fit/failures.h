// Why the starts of a search failed.
#ifndef FIT_FAILURES_H
#define FIT_FAILURES_H

#include "base/log.h"

// The log's first error as it is shown, or NULL. Free it.
char *failures_keep_cause(const Log *log);
// Logs that every start failed, with the commonest cause. Causes that differ only in their numbers
// are one. Any may be NULL.
void failures_report(char *const *causes, int count, Location at, Log *log);

#endif
