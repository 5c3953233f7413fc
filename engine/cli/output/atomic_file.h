// A file that is written under a temporary name and takes its real one only when it is whole.
// The functions that can fail set errno.
#ifndef CLI_OUTPUT_ATOMIC_FILE_H
#define CLI_OUTPUT_ATOMIC_FILE_H

#include "cli/output/signal_cleanup.h"

#include <limits.h>
#include <stdbool.h>

// A zeroed Draft is closed. It must not move while it is open.
typedef struct {
    char target[PATH_MAX];    // with symbolic links followed
    char temporary[PATH_MAX]; // beside the target; empty unless the file exists
    Guard guard;
} Draft;

// Returns a descriptor, to be closed before the draft is, or -1. If there is a file at `path`, the
// draft gets its permissions.
int draft_open(Draft *draft, const char *path);
// Replaces the target.
bool draft_publish(Draft *draft);
// Replaces nothing: takes the first free name of out.csv, out.partial.csv, out.partial2.csv...
// and makes that the target.
bool draft_publish_partial(Draft *draft);
// Removes the file, unless it was published.
void draft_close(Draft *draft);

#endif
