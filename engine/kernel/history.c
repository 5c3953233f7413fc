#include "kernel/history.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// How far a segment may be continued, where it reaches from -1 to 1.
static const double FARTHEST = 3;

bool history_open(History *history, int channel_count, double start) {
    history_free(history);
    *history = (History){.channel_count = channel_count,
                         .start = start,
                         .epoch = 1,
                         .before = calloc((size_t)channel_count, sizeof(double))};
    return history->before != NULL;
}

void history_free(History *history) {
    free(history->before);
    free(history->segments);
    free(history->terms);
    *history = (History){0};
}

void history_break(History *history) {
    if (history->end > history->first)
        history->epoch = history->segments[history->end - 1].epoch + 1;
}

static size_t terms_before(const History *history, int segment) {
    return (size_t)segment * (size_t)history->channel_count * HISTORY_TERMS;
}

static void move_to_front(History *history) {
    int count = history->end - history->first;
    memmove(history->segments, history->segments + history->first, (size_t)count * sizeof(Segment));
    memmove(history->terms, history->terms + terms_before(history, history->first),
            terms_before(history, count) * sizeof(double));
    history->first = 0;
    history->end = count;
}

static bool grow(History *history) {
    if (history->capacity > INT_MAX / 4)
        return false;
    int capacity = 2 * history->capacity + 16;
    Segment *segments = realloc(history->segments, (size_t)capacity * sizeof *segments);
    if (segments)
        history->segments = segments;
    double *terms =
        segments ? realloc(history->terms, terms_before(history, capacity) * sizeof *terms) : NULL;
    if (terms) {
        history->terms = terms;
        history->capacity = capacity;
    }
    return terms != NULL;
}

double *history_append(History *history, double from, double to) {
    if (history->end == history->capacity && history->first > history->capacity / 4)
        move_to_front(history);
    if (history->end == history->capacity && !grow(history))
        return NULL;
    history->segments[history->end] = (Segment){from, to, history->epoch};
    return history->terms + terms_before(history, history->end++);
}

void history_forget_before(History *history, double time) {
    while (history->first + 2 < history->end && history->segments[history->first + 1].to < time)
        history->first++;
}

int history_find(const History *history, double time) {
    int low = history->first, high = history->end - 1;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (time < history->segments[middle].to)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

double history_epoch(const History *history, double time) {
    if (history->end == 0 || !(time >= history->start))
        return 0;
    return history->segments[history_find(history, time)].epoch;
}

// Clenshaw's recurrence.
static double chebyshev_sum(const double *terms, double x) {
    double next = 0, after = 0;
    for (int k = HISTORY_TERMS - 1; k > 0; k--) {
        double current = 2 * x * next - after + terms[k];
        after = next;
        next = current;
    }
    return x * next - after + terms[0];
}

// A delay of whole steps gives exactly what was there, whatever rounding does to the time.
static double along_line(const double *ends, double share) {
    return fabs(share) < HISTORY_SLACK       ? ends[0]
           : fabs(share - 1) < HISTORY_SLACK ? ends[1]
                                             : ends[0] + share * (ends[1] - ends[0]);
}

double history_recall(const History *history, int channel, double epoch, double time) {
    if (!history->before || isnan(time))
        return NAN;
    if (epoch == 0 || history->end == 0)
        return history->before[channel];
    int index = history_find(history, time);
    while (index > history->first && history->segments[index].epoch > epoch)
        index--;
    while (index < history->end - 1 && history->segments[index].epoch < epoch)
        index++;
    const Segment *segment = &history->segments[index];
    double x = 2 * (time - segment->from) / (segment->to - segment->from) - 1;
    const double *terms =
        history->terms + terms_before(history, index) + (size_t)channel * HISTORY_TERMS;
    x = fmax(-FARTHEST, fmin(FARTHEST, x));
    return history->is_stepped ? along_line(terms, (x + 1) / 2) : chebyshev_sum(terms, x);
}
