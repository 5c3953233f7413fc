#include "draw/plot/orbits.h"

#include "base/random.h"
#include "draw/plot/sampling.h"
#include "ode/prepare.h"
#include "read/source.h"

#include <math.h>

enum {
    MOST_POINTS = 40000,
    OTHER_ORBITS = 5,
    OTHER_STEPS = 20000, // after which another orbit is cut short
    CANDIDATES = 12,     // starts along each axis
    POINTS_COMPARED = 2000,
};

static const double ROWS = 20000;
static const double LONG_STEP = 0.08; // as a share of the panel

// Which of `count` rows to keep. At a fixed place, a cycle of two steps would look like a point.
static long pick(long window, long count) {
    return (long)(random_bits((uint64_t)count, (uint64_t)window) % (uint64_t)count);
}

static void thin_out(Track *track) {
    track->points.count /= 2;
    for (int i = 1; i < track->points.count; i++)
        track->points.items[i] = track->points.items[2 * i + pick(i, 2)];
    track->stride *= 2;
}

static bool take_row(void *context, double time, const double *row) {
    Track *track = context;
    extent_add(&track->x, row[0]);
    extent_add(&track->y, row[1]);
    track->reached = time;
    long index = track->rows++;
    if (index % track->stride != pick(index / track->stride, track->stride))
        return true;
    if (track->points.count == MOST_POINTS)
        thin_out(track);
    return LIST_PUSH(track->arena, &track->points, ((Xy){row[0], row[1]}));
}

pf_status orbit_follow(AnalysisContext analysis, Instance axes[2], Track *track) {
    const System *system = analysis.kernel->system;
    double rows = fmin(ROWS, fmax(1000, 1e7 / system->slot_count));
    *track = (Track){.stride = 1, .arena = analysis.arena};
    return sampling_run(analysis,
                        (Sampling){sampling_spacing(&system->run, rows), axes, 2, take_row, track});
}

static Xy share_of(const Chart *chart, const Panel *panel, Xy point) {
    return (Xy){ruler_share(&chart->figure.x, point.x), ruler_share(&panel->y, point.y)};
}

static double distance(Xy a, Xy b) {
    return hypot(a.x - b.x, a.y - b.y);
}

static bool is_inside(Xy share) {
    return share.x >= 0 && share.x <= 1 && share.y >= 0 && share.y <= 1;
}

// Lines between such points would cut across the plane where the model never goes.
static bool leaps(const Chart *chart, const Panel *panel, XyList points) {
    int long_steps = 0;
    for (int i = 1; i < points.count; i++) {
        Xy from = share_of(chart, panel, points.items[i - 1]);
        Xy to = share_of(chart, panel, points.items[i]);
        long_steps += is_inside(from) && is_inside(to) && distance(from, to) > LONG_STEP;
    }
    return long_steps > points.count / 10;
}

Mark orbit_mark(const Chart *chart, const Panel *panel, const Track *track, Pen pen) {
    if (!leaps(chart, panel, track->points))
        return (Mark){.kind = MARK_ORBIT, .pen = pen, .points = track->points};
    pen.width = 2 + pen.width;
    return (Mark){.kind = track->points.count > POINTS_COMPARED ? MARK_CLOUD : MARK_DOTS,
                  .pen = pen,
                  .points = track->points};
}

static Word word_of(const char *name, const char *suffix, Arena *arena, Log *log) {
    const char *text = arena_printf(arena, "%s%s", name, suffix);
    const Source *source = text ? source_from_argument("--phase", text, arena, log) : NULL;
    return (Word){source ? source->text : "", {source, 0}};
}

// The model again, with the two starting values as its inputs. NULL if it cannot be had.
static const Kernel *free_the_start(Chart *chart, const Instance axes[2], Log *log) {
    Arena *arena = &chart->arena;
    Overrides overrides = {.run = chart->overrides->run,
                           .has_method = chart->overrides->has_method};
    for (int i = 0; i < chart->overrides->assignments.count; i++)
        (void)LIST_PUSH(arena, &overrides.assignments, chart->overrides->assignments.items[i]);
    for (int i = 0; i < 2; i++) {
        const char *name = chart_name(chart, axes[i]);
        Assignment unsteady = {word_of(name, ".steady", arena, log),
                               word_of("false", "", arena, log)};
        InputSpec start = {word_of(name, ".initial", arena, log), 1};
        (void)(LIST_PUSH(arena, &overrides.assignments, unsteady) &&
               LIST_PUSH(arena, &overrides.inputs, start));
    }
    const Kernel *kernel = NULL;
    const Component *top = chart->analysis.kernel->system->top;
    return prepare_kernel(top, &overrides, 0, arena, log, &kernel) == PF_OK ? kernel : NULL;
}

// For each possible start, how far it is from every orbit so far.
typedef struct {
    double room[CANDIDATES * CANDIDATES];
} Vacancy;

static Xy candidate(int index) {
    int row = index / CANDIDATES;
    return (Xy){(index % CANDIDATES + 0.5) / CANDIDATES, (row + 0.5) / CANDIDATES};
}

static void occupy(Vacancy *vacancy, const Chart *chart, const Panel *panel, XyList points) {
    Xy last = {INFINITY, INFINITY};
    for (int i = 0; i < points.count; i++) {
        Xy share = share_of(chart, panel, points.items[i]);
        if (!is_inside(share) || distance(share, last) < 0.02)
            continue;
        last = share;
        for (int j = 0; j < COUNT_OF(vacancy->room); j++)
            vacancy->room[j] = fmin(vacancy->room[j], distance(share, candidate(j)));
    }
}

static Xy take_roomiest(Vacancy *vacancy) {
    int best = 0;
    for (int i = 1; i < COUNT_OF(vacancy->room); i++)
        best = vacancy->room[i] > vacancy->room[best] ? i : best;
    vacancy->room[best] = 0;
    return candidate(best);
}

static bool count_step(void *context, double done) {
    (void)done;
    int *steps = context;
    return ++*steps < OTHER_STEPS;
}

static void scatter(Chart *chart, Panel *panel, Instance axes[2], AnalysisContext analysis,
                    Vacancy *vacancy) {
    for (int i = 0; i < OTHER_ORBITS; i++) {
        Xy share = take_roomiest(vacancy);
        double start[] = {ruler_value(&chart->figure.x, share.x), ruler_value(&panel->y, share.y)};
        int steps = 0;
        Track track;
        analysis.inputs = start;
        analysis.context = &steps;
        chart->arena.failed |= orbit_follow(analysis, axes, &track) == PF_ERROR_MEMORY;
        Mark mark = orbit_mark(chart, panel, &track, (Pen){.colour = COLOUR_FRAME, .width = 1});
        mark.label = "other starts";
        figure_add_mark(&chart->figure, panel, mark);
        occupy(vacancy, chart, panel, track.points);
    }
}

void orbits_scatter(Chart *chart, Panel *panel, Instance axes[2], const Track *own) {
    Log *quiet = log_new();
    const Kernel *kernel = quiet ? free_the_start(chart, axes, quiet) : NULL;
    chart->arena.failed |= !quiet;
    // A start near an edge soon leaves the picture, so the edges count as half taken.
    Vacancy vacancy;
    for (int i = 0; i < COUNT_OF(vacancy.room); i++) {
        Xy at = candidate(i);
        vacancy.room[i] = 2 * fmin(fmin(at.x, 1 - at.x), fmin(at.y, 1 - at.y));
    }
    occupy(&vacancy, chart, panel, own->points);
    if (kernel)
        scatter(
            chart, panel, axes,
            (AnalysisContext){kernel, .arena = &chart->arena, .log = quiet, .progress = count_step},
            &vacancy);
    log_free(quiet);
}
