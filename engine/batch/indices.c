#include "batch/indices.h"

#include <math.h>
#include <string.h>

static const double NORMAL_975 = 1.959963984540054;

// What is averaged over the points. With a and b the metric at a point's own and second
// coordinates, and d its change from a when one factor is swapped, they are b d, d, d^2 / 2, and
// the means of a and b and of their squares.
enum { PRODUCT, CHANGE, HALF_SQUARE, LEVEL, LEVEL_SQUARE, TERM_COUNT };

typedef struct {
    double means[TERM_COUNT];
    double comoments[TERM_COUNT][TERM_COUNT];
} Moments;

typedef struct {
    int points;
    double origin;    // its first value, from which the others are measured to keep their digits
    Moments *moments; // for each factor
} Track;

struct Indices {
    int metric_count, factor_count;
    double noise;
    Track *tracks;   // for each metric
    double *pending; // the metrics of the current point's scenarios so far
    int pending_count;
};

Indices *indices_new(int metric_count, int factor_count, double noise, Arena *arena) {
    Indices indices = {.metric_count = metric_count,
                       .factor_count = factor_count,
                       .noise = noise,
                       .tracks = NEW_ARRAY(arena, Track, metric_count),
                       .pending =
                           arena_alloc(arena, factor_count + 2, metric_count * sizeof(double))};
    for (int i = 0; i < metric_count && !arena->failed; i++)
        indices.tracks[i].moments = NEW_ARRAY(arena, Moments, factor_count);
    return arena->failed ? NULL : arena_copy(arena, &indices, 1, sizeof indices);
}

// The online update of Welford (1962). `count` includes these terms.
static void add_terms(Moments *moments, const double *terms, int count) {
    double distances[TERM_COUNT];
    for (int i = 0; i < TERM_COUNT; i++) {
        distances[i] = terms[i] - moments->means[i];
        moments->means[i] += distances[i] / count;
    }
    for (int i = 0; i < TERM_COUNT; i++)
        for (int j = 0; j < TERM_COUNT; j++)
            moments->comoments[i][j] += distances[i] * (terms[j] - moments->means[j]);
}

static void add_point(Indices *indices, int metric) {
    const double *values = indices->pending + metric;
    size_t stride = indices->metric_count;
    for (int k = 0; k < indices->pending_count; k++)
        if (!isfinite(values[k * stride]))
            return;
    Track *track = &indices->tracks[metric];
    if (track->points++ == 0)
        track->origin = values[0];
    double a = values[0] - track->origin, b = values[stride] - track->origin;
    for (int i = 0; i < indices->factor_count; i++) {
        double d = values[(i + 2) * stride] - values[0];
        double terms[TERM_COUNT] = {b * d, d, d * d / 2, (a + b) / 2, (a * a + b * b) / 2};
        add_terms(&track->moments[i], terms, track->points);
    }
}

void indices_add(Indices *indices, const double *metrics) {
    size_t count = indices->metric_count;
    memcpy(indices->pending + indices->pending_count++ * count, metrics, count * sizeof *metrics);
    if (indices->pending_count < indices->factor_count + 2)
        return;
    for (int metric = 0; metric < indices->metric_count; metric++)
        add_point(indices, metric);
    indices->pending_count = 0;
}

static double variance_of(const Moments *moments) {
    return fmax(0, moments->means[LEVEL_SQUARE] - moments->means[LEVEL] * moments->means[LEVEL]);
}

Spread indices_spread(const Indices *indices, int metric) {
    const Track *track = &indices->tracks[metric];
    if (track->points == 0)
        return (Spread){0, NAN, NAN};
    return (Spread){track->points, track->origin + track->moments[0].means[LEVEL],
                    sqrt(variance_of(&track->moments[0]))};
}

// An index is a part of the variance over all of it. `slopes` has the part's derivative by each
// mean.
static Estimate estimate(const Moments *moments, int points, double part, double *slopes) {
    double variance = variance_of(moments), value = part / variance, scatter = 0;
    slopes[LEVEL] += 2 * value * moments->means[LEVEL];
    slopes[LEVEL_SQUARE] -= value;
    for (int i = 0; i < TERM_COUNT; i++)
        for (int j = 0; j < TERM_COUNT; j++)
            scatter += slopes[i] * moments->comoments[i][j] * slopes[j];
    double margin = NORMAL_975 * sqrt(fabs(scatter) / points / (points - 1)) / variance;
    return (Estimate){value, value - margin, value + margin};
}

SobolIndices indices_of_factor(const Indices *indices, int metric, int factor) {
    Spread spread = indices_spread(indices, metric);
    if (spread.points < 2 || !(spread.sd > indices->noise * fabs(spread.mean)))
        return (SobolIndices){{NAN, NAN, NAN}, {NAN, NAN, NAN}};
    const Moments *moments = &indices->tracks[metric].moments[factor];
    const double *means = moments->means;
    double first[TERM_COUNT] = {[PRODUCT] = 1, [CHANGE] = -means[LEVEL], [LEVEL] = -means[CHANGE]};
    double total[TERM_COUNT] = {[HALF_SQUARE] = 1};
    return (SobolIndices){
        estimate(moments, spread.points, means[PRODUCT] - means[LEVEL] * means[CHANGE], first),
        estimate(moments, spread.points, means[HALF_SQUARE], total)};
}
