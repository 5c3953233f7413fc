// Removes an unfinished file if the program is interrupted, terminated or hung up on.
// A thread waits for those signals, since a handler could reach the path only through a global.
#ifndef CLI_OUTPUT_SIGNAL_CLEANUP_H
#define CLI_OUTPUT_SIGNAL_CLEANUP_H

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>

// A zeroed SignalCleanup is off. It must not move while it is on.
typedef struct {
    const char *path;
    sigset_t awaited, former_mask;
    pthread_t thread;
    atomic_bool is_on;
} SignalCleanup;

// Holds the signals back, so that none falls between making the file and starting the cleanup.
void signal_cleanup_prepare(SignalCleanup *cleanup);
// Follows signal_cleanup_prepare. If `path` is NULL, or no thread can be had, signals act as
// before.
void signal_cleanup_start(SignalCleanup *cleanup, const char *path);
void signal_cleanup_stop(SignalCleanup *cleanup);

// For a caller that cleans up by itself: adds the three signals to the set, and blocks that.
void signal_cleanup_hold(sigset_t *held);
bool signal_cleanup_is_pending(const sigset_t *held);

#endif
