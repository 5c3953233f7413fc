// A file that is written under a temporary name and takes its real one only when it is whole.
// The functions that can fail set errno.
#ifndef CLI_OUTPUT_ATOMIC_FILE_H
#define CLI_OUTPUT_ATOMIC_FILE_H

#include "cli/output/signal_cleanup.h"

#include <limits.h>
#include <stdbool.h>

// A zeroed AtomicFile is closed. It must not move while it is open.
typedef struct {
    char target[PATH_MAX];    // with symbolic links followed
    char temporary[PATH_MAX]; // beside the target; empty unless the file exists
    SignalCleanup cleanup;
} AtomicFile;

// Returns a descriptor, to be closed before the file is, or -1. If there is a file at `path`, the
// file gets its permissions.
int atomic_file_open(AtomicFile *file, const char *path);
// Replaces the target.
bool atomic_file_publish(AtomicFile *file);
// Replaces nothing: takes the first free name of out.csv, out.partial.csv, out.partial2.csv...
// and makes that the target.
bool atomic_file_publish_partial(AtomicFile *file);
// Removes the file, unless it was published.
void atomic_file_close(AtomicFile *file);

#endif
