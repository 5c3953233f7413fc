// Errors and warnings, collected as a compiler would print them.
#ifndef BASE_LOG_H
#define BASE_LOG_H

#include "patchflow.h"

#include <stdbool.h>
#include <stddef.h>

// A file after decoding (UTF-8, lines ended by \n, a NUL at the end), or a command-line value.
typedef struct {
    const char *name;
    const char *text;
    size_t length;
    bool is_argument; // shown as its name and text, without a line and column
} Source;

// A zeroed Location is nowhere.
typedef struct {
    const Source *source;
    int offset; // in bytes
} Location;

// Something the user wrote, and where. `text` is NULL when it was left out.
typedef struct {
    const char *text;
    Location at;
} Word;

typedef struct pf_log Log;

Log *log_new(void);
void log_free(Log *log);
void log_clear(Log *log);

// The format is not for doubles: see number_text. A message given twice at one location is kept
// once, so a fault in a component is reported once however many parts use it. The source line is
// copied, so the log may outlive the source.
void log_error(Log *log, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void log_warning(Log *log, Location at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// A choice that was made for the user, with nothing wrong.
void log_inform(Log *log, const char *format, ...) __attribute__((format(printf, 2, 3)));

// These add a line to the latest message, and nothing if that message was not kept.
void log_help(Log *log, const char *format, ...) __attribute__((format(printf, 2, 3)));
void log_note(Log *log, Location at, const char *format, ...) __attribute__((format(printf, 3, 4)));

// From now on, messages are shown at the places that `move` gives. NULL ends that.
typedef Location LocationMover(const void *context, Location at);
void log_relocate(Log *log, LocationMover *move, const void *context);

// Counts every call of log_error, kept or not: compare before and after to see if a step failed.
int log_error_count(const Log *log);
// Starts a piece of work that the errors so far have no bearing on.
void log_begin_work(Log *log);
// True once this work has failed and further errors would be dropped: a pass may then stop early.
bool log_is_full(const Log *log);
// Every message, in order of file and line. Never NULL. Valid until the log changes.
const char *log_text(Log *log);
// One of them, in that order. False past the last.
bool log_message(const Log *log, size_t index, pf_message *message);

// The line, from 1. Costs the length of the source up to there.
int location_line(Location at);

#endif
