#include "cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define ERASE_TO_END "\033[K"

static const double FIRST_WAIT = 0.5, REDRAW_WAIT = 0.1; // seconds
static const char BAR[] = "################";
enum { BAR_WIDTH = sizeof BAR - 1, MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

static double now(void) {
    struct timespec moment = {0};
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return (double)moment.tv_sec + 1e-9 * (double)moment.tv_nsec;
}

void progress_start(ProgressBar *progress) {
    const char *terminal = getenv("TERM");
    progress->is_on = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    progress->started = now();
    progress->due = progress->started + FIRST_WAIT;
}

// A job in the background must not draw over what the user is typing.
static bool is_in_background(void) {
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void describe_time_left(char *text, size_t size, double seconds) {
    if (seconds <= 100)
        (void)snprintf(text, size, "about %.0f s", fmax(1, seconds));
    else if (seconds <= 100 * MINUTE)
        (void)snprintf(text, size, "about %.0f min", seconds / MINUTE);
    else if (seconds <= 2 * DAY)
        (void)snprintf(text, size, "about %.0f h", seconds / HOUR);
    else
        (void)snprintf(text, size, "over 2 days");
}

static void draw(ProgressBar *progress, double done, double elapsed) {
    char left[32] = "unknown time";
    if (done > 0)
        describe_time_left(left, sizeof left, elapsed * (1 - done) / done);
    (void)fprintf(stderr, "\r[%-*.*s] %3d%%, %s left" ERASE_TO_END, BAR_WIDTH,
                  (int)(done * BAR_WIDTH), BAR, (int)(done * 100), left);
    progress->is_shown = true;
}

void progress_update(ProgressBar *progress, double done) {
    if (!progress->is_on)
        return;
    double moment = now();
    if (moment < progress->due)
        return;
    progress->due = moment + REDRAW_WAIT;
    if (!is_in_background())
        draw(progress, done, moment - progress->started);
}

void progress_erase(ProgressBar *progress) {
    if (progress->is_shown && !is_in_background())
        (void)fputs("\r" ERASE_TO_END, stderr);
    progress->is_shown = false;
}
