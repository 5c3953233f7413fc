// A series of any length in a fixed amount of memory. It is divided into buckets of equally many
// points, and keeps the lowest and the highest of each, so no peak or trough is lost.
#ifndef DRAW_PLOT_TRACE_H
#define DRAW_PLOT_TRACE_H

#include "draw/figure/figure.h"

typedef struct {
    Xy low, high; // y is NaN while the bucket has no value
} Bucket;

typedef struct {
    Bucket *buckets;
    int count, capacity;
    long stride, filled; // the points in each bucket, and so far in the last
    Xy first, last;
    bool is_log; // values of zero or less are gaps
    Extent extent;
} Trace;

typedef enum { TRACE_BOTH, TRACE_LOWS, TRACE_HIGHS } TraceSide;

// `capacity` is even. False when memory ran out.
bool trace_init(Trace *trace, int capacity, bool is_log, Arena *arena);
// In order of x.
void trace_add(Trace *trace, double x, double y);
// The first and the last point are always among them. A bucket without a value gives a NaN.
XyList trace_points(const Trace *trace, TraceSide side, Arena *arena);
// A capacity that has a bucket for about every pixel, in a figure with that many panels.
int trace_capacity(int panel_count);

#endif
