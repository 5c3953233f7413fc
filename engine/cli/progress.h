// One line on the terminal that says how far a long task has come, and how much time is left.
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>

// A zeroed ProgressBar shows nothing.
typedef struct {
    bool is_on, is_shown;
    double started, due; // in seconds
} ProgressBar;

// Stays off unless standard error is a terminal that can erase a line.
void progress_start(ProgressBar *progress);
// `done` is from 0 to 1. Cheap enough to call at every step.
void progress_update(ProgressBar *progress, double done);
// Leaves the line blank for other text. A later update draws it again.
void progress_erase(ProgressBar *progress);

#endif
