#include "draw/plot/band.h"

#include <math.h>
#include <stdint.h>

const double BAND_SHARES[BAND_LEVELS] = {0, 0.05, 0.25, 0.5, 0.75, 0.95, 1};

enum { MEDIAN = BAND_LEVELS / 2 };

bool band_init(Band *band, int capacity, Arena *arena) {
    *band = (Band){0};
    for (int i = 0; i < BAND_LEVELS; i++)
        if (!trace_init(&band->traces[i], capacity, false, arena))
            return false;
    return true;
}

void band_add(Band *band, double time, const double levels[BAND_LEVELS]) {
    for (int i = 0; i < BAND_LEVELS; i++)
        trace_add(&band->traces[i], time, levels[i]);
}

void band_draw(const Band *band, Figure *figure, Panel *panel) {
    static const char *const LABELS[MEDIAN] = {"range", "middle 90%", "middle 50%"};
    static const double TINTS[MEDIAN] = {0.86, 0.7, 0.5};
    Arena *arena = figure->arena;
    for (int i = 0; i < MEDIAN; i++) {
        Mark area = {MARK_AREA,
                     {.colour = colour_tint(colour_nth(band->hue), TINTS[i])},
                     band->is_unlabelled ? NULL : LABELS[i],
                     trace_points(&band->traces[i], TRACE_LOWS, arena)};
        XyList top = trace_points(&band->traces[BAND_LEVELS - 1 - i], TRACE_HIGHS, arena);
        for (int j = top.count - 1; j >= 0; j--)
            figure_add_point(figure, &area, top.items[j].x, top.items[j].y);
        figure_add_mark(figure, panel, area);
    }
    figure_add_mark(figure, panel,
                    (Mark){MARK_LINE,
                           {.colour = colour_nth(band->hue), .width = 1.6},
                           band->is_unlabelled ? NULL : "median",
                           trace_points(&band->traces[MEDIAN], TRACE_BOTH, arena)});
}

// Quickselect (Hoare 1961, CACM 4:321): puts the value of that rank in its place, with none greater
// before it and none less after it. The pivots jump about, since values along a grid come in
// regular patterns.
static void select_rank(double *values, int first, int last, int rank) {
    for (uint32_t jump = 1; first < last; jump = jump * 1664525U + 1013904223U) {
        double pivot = values[first + (int)(((uint64_t)jump * (uint64_t)(last - first)) >> 32)];
        int i = first, j = last;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (values[j] > pivot)
                j--;
            if (i > j)
                break;
            double kept = values[i];
            values[i++] = values[j];
            values[j--] = kept;
        }
        first = j < rank ? i : first;
        last = rank < i ? j : last;
    }
}

static double quantile(double *values, int count, double share, int *settled) {
    double place = share * (count - 1);
    int rank = (int)place;
    select_rank(values, *settled, count - 1, rank);
    *settled = rank;
    if (place == rank)
        return values[rank];
    double next = values[rank + 1];
    for (int i = rank + 2; i < count; i++)
        next = values[i] < next ? values[i] : next;
    return values[rank] + (place - rank) * (next - values[rank]);
}

void band_levels(double *values, int count, double levels[BAND_LEVELS]) {
    int kept = 0, settled = 0;
    for (int i = 0; i < count; i++)
        if (isfinite(values[i]))
            values[kept++] = values[i];
    for (int i = 0; i < BAND_LEVELS; i++)
        levels[i] = kept ? quantile(values, kept, BAND_SHARES[i], &settled) : NAN;
}
