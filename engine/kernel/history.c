#include "kernel/history.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// How far a segment may be continued, where it reaches from -1 to 1.
static const double FARTHEST = 3, FARTHEST_FOR_CHANGE = 9;
static const double ROUNDING = 8 * DBL_EPSILON; // of a segment's terms, by its values and its times

bool history_open(History *history, int channel_count, double start) {
    history_free(history);
    *history = (History){.channel_count = channel_count,
                         .start = start,
                         .epoch = 1,
                         .before = calloc((size_t)channel_count, sizeof(double)),
                         .is_signed = calloc((size_t)channel_count, sizeof(bool))};
    return history->before && history->is_signed;
}

void history_free(History *history) {
    free(history->before);
    free(history->is_signed);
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

void history_forget_from(History *history, double time) {
    while (history->end > history->first && history->segments[history->end - 1].from >= time)
        history->end--;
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

// The derivative of T(k) is k U(k - 1), and the same recurrence sums the second kind.
static double chebyshev_slope(const double *terms, double x) {
    double next = 0, after = 0;
    for (int k = HISTORY_TERMS - 1; k > 0; k--) {
        double current = 2 * x * next - after + k * terms[k];
        after = next;
        next = current;
    }
    return next;
}

// A delay of whole steps gives exactly what was there, whatever rounding does to the time.
static double along_line(const double *ends, double share) {
    return fabs(share) < HISTORY_SLACK       ? ends[0]
           : fabs(share - 1) < HISTORY_SLACK ? ends[1]
                                             : ends[0] + share * (ends[1] - ends[0]);
}

static int find_in_epoch(const History *history, double epoch, double time) {
    int index = history_find(history, time);
    while (index > history->first && history->segments[index].epoch > epoch)
        index--;
    while (index < history->end - 1 && history->segments[index].epoch < epoch)
        index++;
    return index;
}

static const double *terms_of(const History *history, int index, int channel) {
    return history->terms + terms_before(history, index) + (size_t)channel * HISTORY_TERMS;
}

static double place_in(const Segment *segment, double time, double farthest) {
    double x = 2 * (time - segment->from) / (segment->to - segment->from) - 1;
    return x < -farthest ? -farthest : x > farthest ? farthest : x;
}

double history_recall(const History *history, int channel, double epoch, double time) {
    if (!history->before || isnan(time))
        return NAN;
    if (epoch == 0 || history->end == 0)
        return history->before[channel];
    int index = find_in_epoch(history, epoch, time);
    const double *terms = terms_of(history, index, channel);
    double x = place_in(&history->segments[index], time, FARTHEST);
    double value = history->is_stepped ? along_line(terms, (x + 1) / 2) : chebyshev_sum(terms, x);
    return value < 0 && !history->is_signed[channel] ? 0 : value;
}

double history_trend(const History *history, int channel, double epoch, double time) {
    if (epoch == 0 || history->end == 0 || history->is_stepped || isnan(time))
        return 0;
    int index = find_in_epoch(history, epoch, time);
    const Segment *segment = &history->segments[index];
    return chebyshev_slope(terms_of(history, index, channel), place_in(segment, time, FARTHEST)) *
           2 / (segment->to - segment->from);
}

double history_change(const History *history, int channel, double then, double now) {
    if (history->end == 0 || then == now)
        return 0;
    const Segment *latest = &history->segments[history->end - 1];
    double terms[HISTORY_TERMS];
    memcpy(terms, terms_of(history, history->end - 1, channel), sizeof terms);
    // Continuing a polynomial magnifies its high terms most, so those that are rounding must go.
    double slope = 2 * terms[1] / (latest->to - latest->from);
    double noise = ROUNDING * (fabs(terms[0]) + fabs(terms[1]) + fabs(slope * latest->to));
    for (int k = 2; k < HISTORY_TERMS; k++)
        if (fabs(terms[k]) <= noise || (k > 3 && fabs(terms[k]) > fabs(terms[k - 2])))
            terms[k] = 0;
    terms[1] = fabs(terms[1]) <= noise ? 0 : terms[1];
    return chebyshev_sum(terms, place_in(latest, then, FARTHEST_FOR_CHANGE)) -
           chebyshev_sum(terms, place_in(latest, now, FARTHEST_FOR_CHANGE));
}

double history_recent(const History *history, int channel, double then, double now,
                      double present) {
    if (history->end == 0 || then < history->segments[history->end - 1].to)
        return present;
    double value = present + history_change(history, channel, then, now);
    return value < 0 && present >= 0 && !history->is_signed[channel] ? 0 : value;
}
