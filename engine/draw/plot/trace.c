#include "draw/plot/trace.h"

#include <math.h>

bool trace_init(Trace *trace, int capacity, bool is_log, Arena *arena) {
    *trace = (Trace){.buckets = NEW_ARRAY(arena, Bucket, capacity),
                     .capacity = capacity,
                     .stride = 1,
                     .is_log = is_log};
    return trace->buckets != NULL;
}

int trace_capacity(int panel_count) {
    return panel_count <= 3 ? 1200 : panel_count <= 8 ? 600 : 400;
}

static Bucket joined(Bucket a, Bucket b) {
    return (Bucket){isnan(a.low.y) || b.low.y < a.low.y ? b.low : a.low,
                    isnan(a.high.y) || b.high.y > a.high.y ? b.high : a.high};
}

static void halve(Trace *trace) {
    trace->count /= 2;
    for (int i = 0; i < trace->count; i++)
        trace->buckets[i] = joined(trace->buckets[2 * i], trace->buckets[2 * i + 1]);
    trace->stride *= 2;
}

void trace_add(Trace *trace, double x, double y) {
    extent_add(&trace->extent, y);
    Xy point = {x, isfinite(y) && (y > 0 || !trace->is_log) ? y : NAN};
    Bucket alone = {point, point};
    trace->first = trace->count == 0 ? point : trace->first;
    trace->last = point;
    if (trace->count > 0 && trace->filled < trace->stride) {
        trace->buckets[trace->count - 1] = joined(trace->buckets[trace->count - 1], alone);
        trace->filled++;
        return;
    }
    if (trace->count == trace->capacity)
        halve(trace);
    trace->buckets[trace->count++] = alone;
    trace->filled = 1;
}

static void extend(XyList *points, Xy point, Arena *arena) {
    if (points->count == 0 || points->items[points->count - 1].x != point.x)
        (void)LIST_PUSH(arena, points, point);
}

XyList trace_points(const Trace *trace, TraceSide side, Arena *arena) {
    XyList points = {0};
    if (trace->count == 0)
        return points;
    extend(&points, trace->first, arena);
    for (int i = 0; i < trace->count; i++) {
        Bucket bucket = trace->buckets[i];
        Xy a = side == TRACE_HIGHS ? bucket.high : bucket.low;
        Xy b = side == TRACE_LOWS ? bucket.low : bucket.high;
        extend(&points, a.x <= b.x ? a : b, arena);
        extend(&points, a.x <= b.x ? b : a, arena);
    }
    extend(&points, trace->last, arena);
    return points;
}
