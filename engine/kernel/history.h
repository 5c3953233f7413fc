// The past of the values that `delay` reads, as polynomials on segments of time.
#ifndef KERNEL_HISTORY_H
#define KERNEL_HISTORY_H

#include <stdbool.h>

enum { HISTORY_TERMS = 8 }; // Chebyshev coefficients for each channel and segment

#define HISTORY_SLACK 1e-6 // of a fixed step: times this near to it are taken to be on it

// An epoch is a run of segments without a jump. Epoch 0 is all the time before the start.
typedef struct {
    double from, to;
    int epoch;
} Segment;

// A zeroed History is empty.
typedef struct {
    int channel_count;
    double start;
    bool is_stepped; // a segment is then a straight line, and its first two terms are its ends
    double *before;  // for each channel its value before the start
    bool *is_signed; // and whether it has been negative; if not, no reading of it is
    Segment *segments;
    double *terms;
    int first, end, capacity; // the segments from `first` to `end` are in use
    int epoch;                // of the next segment
} History;

bool history_open(History *history, int channel_count, double start);
void history_free(History *history);
// Makes the next segment the first of an epoch.
void history_break(History *history);
// Gives the terms to fill in, HISTORY_TERMS for each channel. NULL when memory ran out.
double *history_append(History *history, double from, double to);
void history_forget_before(History *history, double time);
// Takes back the segments that begin at this time or later.
void history_forget_from(History *history, double time);

// The segment that holds the time, or the nearest. There must be one.
int history_find(const History *history, double time);
double history_epoch(const History *history, double time);
// A time outside the epoch is continued from its nearest segment, so that the result has no jump.
double history_recall(const History *history, int channel, double epoch, double time);
double history_trend(const History *history, int channel, double epoch, double time);
// The change from `now` back to `then` along the latest segment, continued as far as need be.
double history_change(const History *history, int channel, double then, double now);
// The value at a time past the end of the history: the present one plus that change. Its error
// vanishes with the lag, which continuing the segment alone would not do.
double history_recent(const History *history, int channel, double then, double now, double present);

#endif
